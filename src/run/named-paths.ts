import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, type FileError } from "../project/errors.js";
import { foldersUpFrom, isWithin, realPath, relativePath } from "../project/paths.js";
import { markedRoot } from "../project/root.js";

export interface NamedPath {
  /** Absolute, with links resolved. */
  path: string;
  isFolder: boolean;
}

export interface NamedPaths {
  byRoot: Map<string, NamedPath[]>;
  errors: FileError[];
  notices: string[];
}

export function folderOf({ path, isFolder }: NamedPath): string {
  return isFolder ? path : dirname(path);
}

/** Sorts the paths that a user named by the project that each belongs to. Those in `overlay` need not exist. */
export function groupByRoot(names: readonly string[], cwd: string, overlay: ReadonlyMap<string, string>): NamedPaths {
  const result: NamedPaths = { byRoot: new Map(), errors: [], notices: [] };
  const ownRoot = markedRoot(cwd) ?? cwd;
  const named = names.flatMap((name): NamedPath[] => {
    const spelled = resolve(cwd, name);
    const [path, shown] = [realPath(spelled), relativePath(cwd, spelled) || "."];
    try {
      const stats = overlay.has(path) ? undefined : statSync(spelled);
      if (stats && !stats.isFile() && !stats.isDirectory()) throw new Error("it is neither a file nor a folder");
      const refusal = refusalOf(spelled, path, cwd, ownRoot);
      if (!refusal) return [{ path, isFolder: stats?.isDirectory() ?? false }];
      result.notices.push(`${shown} is left alone: ${refusal}.`);
    } catch (error) {
      result.errors.push({ path: shown, message: causeOf(error) });
    }
    return [];
  });
  const folders = named.filter(({ isFolder }) => isFolder);
  const roots = new Map<string, string | undefined>();
  const rootOf = (entry: NamedPath): string | undefined => {
    // A path inside another named folder belongs to that folder's project.
    const start = folders.reduce((outer, { path }) => (isWithin(path, outer) ? path : outer), folderOf(entry));
    if (!roots.has(start)) roots.set(start, markedRoot(start));
    return roots.get(start);
  };
  const unmarked = named.filter((entry) => rootOf(entry) === undefined).map(folderOf);
  for (const entry of named) {
    const root = rootOf(entry) ?? sharedFolder(folderOf(entry), unmarked, cwd);
    result.byRoot.set(root, [...(result.byRoot.get(root) ?? []), entry]);
  }
  return result;
}

function refusalOf(spelled: string, path: string, cwd: string, ownRoot: string): string | undefined {
  const installed = /(?:^|\/)(vendor|node_modules)(?:\/|$)/.exec(relativePath(cwd, path));
  if (installed) return `phplift never writes in ${installed[1]}/`;
  const root = isWithin(ownRoot, spelled) ? ownRoot : markedRoot(dirname(spelled));
  return root !== undefined && spelled !== root && !isWithin(realPath(root), path)
    ? "it leads out of the project through a link"
    : undefined;
}

/** Folders that nothing marks are one project with the others that were named, if all lie in the current folder. */
function sharedFolder(own: string, all: readonly string[], cwd: string): string {
  const common = foldersUpFrom(own).find((folder) => all.every((other) => isWithin(folder, other)));
  if (common !== undefined && isWithin(cwd, common)) return common;
  return all.reduce((outer, other) => (isWithin(other, outer) ? other : outer), own);
}
