import { builtinCalling, isCallLike, isSameName, type Expression, type TransformFile } from "phplift/transform";

/**
 * What is done with a value that may be a callable.
 * - `called`: a builtin calls or wraps it, and nothing else can see it.
 * - `tested`: by `is_callable`.
 * - `kept`: a builtin resolves it here and keeps it, so that it may be compared later.
 * - `passed`: it goes to a `callable` parameter of the user's, where `self` means the callee's class.
 * - `data`: anything else.
 */
export type Consumer = "called" | "tested" | "kept" | "passed" | "data";

export function consumerOf(use: Expression, file: TransformFile): Consumer {
  if (builtinCalling(use, file)) return "called";
  const argument = use.parent;
  const call = argument?.parent;
  if (argument?.kind !== "argument" || !call || !isCallLike(call)) return "data";
  const name = file.builtinName(call);
  const isFirst = call.args[0] === argument;
  // The third argument receives the callable's name as it is written.
  if (name === "is_callable" && isFirst) return call.args.length < 3 ? "tested" : "passed";
  if (isFirst && name?.startsWith("forward_static_call")) return "called";
  if (isFirst && name === "ob_start") return "kept";
  if (!/\bcallable\b/.test(file.parameterFor(argument)?.type ?? "")) return "data";
  if (call.kind === "staticCall" && isSameName(file.resolveClass(call.class) ?? "", "Closure")) return "called";
  return name === undefined ? "passed" : "kept";
}
