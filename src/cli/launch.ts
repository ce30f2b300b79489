// Starts the bundled command line with V8's compiled code from an earlier run. Compiling it anew would take a third
// of the time of a commit's run.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { readEntry, writeEntry } from "../run/cache-folder.js";
import { hashOf } from "../run/sources.js";
import type * as Program from "./main.js";

export async function launch(argv: readonly string[]): Promise<void> {
  const url = new URL("./cli.cjs", import.meta.url);
  const tag = cachedDataVersionTag();
  const bytes = readFileSync(url);
  // V8 itself would take code that was compiled from any source of the same length.
  const name = `${hashOf(`${hashOf(bytes)} ${url} ${process.version} ${tag}`)}.code`;
  const reading = argv.includes("--no-cache") ? undefined : readEntry(name);
  const source = bytes.toString("latin1");
  const stored = (await reading)?.blocks[0];
  const script = new Script(source, { filename: fileURLToPath(url), cachedData: stored && Buffer.from(stored) });
  // scripts/build.js wraps the bundle in a function that takes these.
  const program: typeof Program = script.runInThisContext()(createRequire(url), url.href, (id: string) => import(id));
  await program.main(argv);
  const isWanted = !stored || script.cachedDataRejected;
  if (isWanted && program.hasRunCachedJobHere() && cachedDataVersionTag() === tag)
    writeEntry(name, { header: null, blocks: [script.createCachedData()] });
}
