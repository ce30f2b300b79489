import { setFlagsFromString } from "node:v8";

/**
 * Each thread compiles the same large program for itself. By V8's defaults that takes a third of a run's processor
 * time, mostly for inlining that a run of seconds never repays. The flags hold for the whole process, so the API
 * leaves them alone.
 */
export function tuneV8ForThreads(): void {
  setFlagsFromString("--no-turbo-inlining");
  // Otherwise V8 concludes from one large file that nodes live long, and puts all later trees in the old generation.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // On a machine with memory to spare, V8 would let a heap grow to four times what is in use.
  setFlagsFromString("--heap-growing-percent=20");
  // For Node 20's V8 alone: later ones have other flags, and a quicker compiler in between.
  if (!process.versions.v8.startsWith("11.3.")) return;
  for (const flag of ["--interrupt-budget=300000", "--no-use-osr", "--no-turbo-loop-peeling", "--no-flush-bytecode"])
    setFlagsFromString(flag);
}
