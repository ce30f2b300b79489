import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf, codeOf, type FileError } from "../project/errors.js";
import { WORK_FILE_PREFIX } from "../project/find-files.js";
import { isWithin, realPath, relativePath } from "../project/paths.js";
import type { Patch } from "./results.js";
import { readSource } from "./sources.js";
import { JOURNAL_ENDING, remove, replaceFile, type Write } from "./write.js";

/** Writing takes seconds, so a work file this old belongs to no running process, whatever has its process id now. */
const ABANDONED_MS = 600_000;

function isAbandoned(path: string): boolean {
  const owner = Number.parseInt(basename(path).slice(WORK_FILE_PREFIX.length));
  const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (!(owner > 0) || owner === process.pid || age > ABANDONED_MS) return true;
  try {
    process.kill(owner, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Whether a run was cut short between two of its renames. */
export function wasCutShort(root: string, workFiles: readonly string[]): boolean {
  return workFiles.some((path) => path.endsWith(JOURNAL_ENDING) && isAbandoned(join(root, path)));
}

/**
 * Undoes what runs that were cut short had written, and removes their work files. The run that follows makes the
 * changes again if they are still wanted, on the code as it is by then.
 */
export function recover(root: string, workFiles: readonly string[], notices: string[]): FileError[] {
  const abandoned = workFiles.map((path) => join(root, path)).filter(isAbandoned);
  for (const path of abandoned) if (!path.endsWith(JOURNAL_ENDING)) remove(path);
  return abandoned.flatMap((journal) => {
    const errors = journal.endsWith(JOURNAL_ENDING) ? undo(root, journal, notices) : [];
    if (errors.length === 0) remove(journal);
    return errors;
  });
}

function undo(root: string, journal: string, notices: string[]): FileError[] {
  let writes: { target: string; patch: Patch; hash: string | undefined }[];
  try {
    writes = (JSON.parse(readFileSync(journal, "utf8")) as Write[]).map(({ path, patch }) => {
      const target = realPath(join(dirname(journal), path));
      const isOurs = isWithin(root, target) && !relativePath(root, target).split("/").includes(".git");
      const isThere = isOurs && statSync(target, { throwIfNoEntry: false })?.isFile();
      return { target, patch, hash: isThere ? readSource(target).hash : undefined };
    });
    // If no file still has its old text, the run had finished.
    if (!writes.some(({ patch, hash }) => hash === patch.hashes[0])) return [];
  } catch (error) {
    return [
      {
        path: relativePath(root, journal),
        message: `this record of an interrupted run cannot be read (${causeOf(error)}); check your changes, then delete it`,
      },
    ];
  }
  return writes.flatMap(({ target, patch, hash }) => {
    try {
      if (hash === patch.hashes[1]) replaceFile(target, patch, "backward");
      else if (hash && hash !== patch.hashes[0])
        notices.push(
          `Check ${relativePath(root, target)}: it was edited after an interrupted run, whose other changes are now undone.`,
        );
      return [];
    } catch (error) {
      return {
        path: relativePath(root, target),
        message: `an interrupted run's change cannot be undone: ${causeOf(error)}`,
      };
    }
  });
}
