import { join } from "node:path";
import { summariseHeirs } from "../analysis/index/summarise-heirs.js";
import { summarise, summariseDoubt, type Fact } from "../analysis/index/summarise.js";
import { SourceFile } from "../analysis/source-file.js";
import { causeOf, type FileError } from "../project/errors.js";
import { isBladeTemplate } from "../project/find-files.js";
import { InstalledPackages, isMetadata } from "../project/installed-packages.js";
import { TransformError } from "../rewrite/outcome.js";
import { fromBytes, LineMap, parse, PhpSyntaxError, toBytes, type Tree } from "../syntax/index.js";
import type { Profile } from "./profiles.js";
import { NeedsWorker, type ShardSetup, type Unread } from "./protocol.js";
import { sourceOf } from "./sources.js";

/** The index key under which a file that cannot be parsed says why. Being in the summary, it is cached with it. */
export const FAILURE_KEY = "failure";

export type Failure = Omit<FileError, "path">;

export function dialectOf({ from }: Profile): { legacyConcat: boolean } {
  return { legacyConcat: from !== undefined && from < "8.0" };
}

/** `lineAt` turns the error's offset into a line of the file on disk. */
export function describeFailure(error: unknown, isLocal: boolean, lineAt: (offset: number) => number): Failure {
  const isTooDeep = /nested too deeply|Maximum call stack/.test(causeOf(error));
  if (isTooDeep && isLocal) throw new NeedsWorker();
  if (error instanceof PhpSyntaxError) {
    const line = error.isPastLimit && error.offset === 0 ? undefined : lineAt(error.offset);
    return { line, message: `${error.isPastLimit ? "" : "syntax error: "}${fromBytes(error.message)}` };
  }
  if (error instanceof TransformError) return { line: lineAt(error.offset), message: fromBytes(error.message) };
  return { message: isTooDeep ? "the code is nested too deeply" : causeOf(error) };
}

/** Reads, parses and summarises one file. The hash is empty if the summary must not be cached. */
export function readFile(
  setup: ShardSetup,
  facts: readonly Fact[],
  { path, profile, failure }: Unread,
): { summary: string; hash: string; tree?: Tree } {
  const failed = (text: string, { line, message }: Failure): string =>
    `${summariseDoubt(text)}${FAILURE_KEY}\t${JSON.stringify({ line, message: toBytes(message) })}\n`;
  let source;
  try {
    source = sourceOf(setup, path);
  } catch (error) {
    return { summary: failed("", { message: `cannot be read: ${causeOf(error)}` }), hash: "" };
  }
  const { text, hash } = source;
  if (failure !== undefined) return { summary: failed(text, { message: failure }), hash: "" };
  if (isMetadata(path)) {
    return { summary: summariseHeirs(new InstalledPackages([join(setup.root, path, "../..")]).allSources()), hash };
  }
  if (isBladeTemplate(path)) return { summary: summariseDoubt(text), hash };
  try {
    const tree = parse(text, dialectOf(setup.profiles[profile ?? 0]!));
    return { summary: summarise(new SourceFile(path, tree), facts), hash, tree };
  } catch (error) {
    return {
      summary: failed(
        text,
        describeFailure(error, setup.isLocal, (offset) => new LineMap(text).lineOf(offset)),
      ),
      hash,
    };
  }
}
