import { randomBytes } from "node:crypto";
import { accessSync, chmodSync, chownSync, constants, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { causeOf, type FileError } from "../project/errors.js";
import { WORK_FILE_PREFIX } from "../project/find-files.js";
import { relativePath } from "../project/paths.js";
import { applyPatch, editsBetween, patchOfEdits } from "../rewrite/patch.js";
import type { FileResult, Patch } from "./results.js";
import { hashOf, readSource } from "./sources.js";

export const JOURNAL_ENDING = ".journal";

export interface Write {
  /** Relative to the root. */
  path: string;
  patch: Patch;
}

type Direction = "forward" | "backward";

export function writesOf(files: readonly FileResult[]): Write[] {
  return files.flatMap(({ path, patch }) => (patch ? { path, patch } : []));
}

export function patchBetween(before: string, after: string): Patch {
  return { hunks: patchOfEdits(before, editsBetween(before, after)), hashes: [hashOf(before), hashOf(after)] };
}

function workFileIn(folder: string, ending: string): string {
  return join(folder, `${WORK_FILE_PREFIX}${process.pid}-${randomBytes(5).toString("hex")}${ending}`);
}

/** Writes a file's new text beside it. */
function stage(target: string, { hunks, hashes }: Patch, direction: Direction, temporary: string): void {
  const [from, to] = direction === "forward" ? hashes : hashes.toReversed();
  const { text, hash } = readSource(target);
  if (hash !== from) throw new Error("it changed on disk while phplift ran");
  const patched = applyPatch(text, hunks, direction);
  if (hashOf(patched) !== to) throw new Error("the patch does not give the text that was verified");
  accessSync(target, constants.W_OK);
  const { mode, uid, gid } = statSync(target);
  writeFileSync(temporary, patched, { encoding: "latin1", flag: "wx", mode: 0o600 });
  try {
    chownSync(temporary, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  chmodSync(temporary, mode);
}

export function replaceFile(target: string, patch: Patch, direction: Direction): void {
  const temporary = workFileIn(dirname(target), ".tmp");
  try {
    stage(target, patch, direction, temporary);
    renameSync(temporary, target);
  } finally {
    remove(temporary);
  }
}

export function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The next run tries again.
  }
}

/**
 * Writes all the files or none, and returns what stood in the way. Every new text is first written beside its file;
 * then a journal records the patches, the texts are renamed into place, and the journal goes.
 */
export function writeFiles(root: string, writes: readonly Write[]): FileError[] {
  const staged = writes.map((write) => ({
    ...write,
    target: join(root, write.path),
    temporary: workFileIn(dirname(join(root, write.path)), ".tmp"),
  }));
  const attempt = (some: typeof staged, work: (write: (typeof staged)[0]) => void): FileError[] =>
    some.flatMap((write) => {
      try {
        work(write);
        return [];
      } catch (error) {
        return { path: write.path, message: `cannot be written: ${causeOf(error)}` };
      }
    });
  let journal: string | undefined;
  let errors = attempt(staged, ({ target, patch, temporary }) => stage(target, patch, "forward", temporary));
  if (errors.length === 0 && staged.length > 1) {
    try {
      journal = writeJournal(root, writes);
    } catch (error) {
      errors = writes.map(({ path }) => ({ path, message: `cannot be written: ${causeOf(error)}` }));
    }
  }
  let done = 0;
  while (errors.length === 0 && done < staged.length) {
    errors = attempt([staged[done]!], ({ target, patch, temporary }) => {
      if (readSource(target).hash !== patch.hashes[0]) throw new Error("it changed on disk while phplift ran");
      renameSync(temporary, target);
      done++;
    });
  }
  for (const { temporary } of staged.slice(done)) remove(temporary);
  const notUndone =
    errors.length > 0
      ? attempt(staged.slice(0, done), ({ target, patch }) => replaceFile(target, patch, "backward"))
      : [];
  if (journal && notUndone.length === 0) remove(journal);
  return [...errors, ...notUndone];
}

/** It goes in the root, or if that is read-only, beside a file that is written. Its paths start from its own folder. */
function writeJournal(root: string, writes: readonly Write[]): string {
  const writeIn = (folder: string): string => {
    const [temporary, journal] = [workFileIn(folder, ".tmp"), workFileIn(folder, JOURNAL_ENDING)];
    try {
      writeFileSync(
        temporary,
        JSON.stringify(writes.map(({ path, patch }) => ({ path: relativePath(folder, join(root, path)), patch }))),
      );
      renameSync(temporary, journal);
      return journal;
    } finally {
      remove(temporary);
    }
  };
  try {
    return writeIn(root);
  } catch {
    return writeIn(dirname(join(root, writes[0]!.path)));
  }
}
