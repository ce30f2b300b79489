import { readFileSync } from "node:fs";
import { join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { foldersUpFrom, relativePath } from "./paths.js";
import { nearestFolderWith } from "./root.js";

/** Patterns from the configuration, in .gitignore's syntax. An accent matches whether or not it is composed. */
export function patternsOf(patterns: readonly string[]): Pick<Ignore, "ignores"> {
  const compiled = compile(patterns.map((pattern) => pattern.normalize()));
  return { ignores: (path) => compiled.ignores(path.normalize()) };
}

function compile(patterns: string | readonly string[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

interface Level {
  patterns: Ignore;
  /** Turns a path from the project's root into one from the folder that the patterns belong to. */
  localPath: (path: string) => string;
}

/** The .gitignore files that govern one folder. */
export class IgnoreRules {
  static readonly NONE: IgnoreRules = new IgnoreRules([]);

  private constructor(private readonly levels: readonly Level[]) {}

  /** The rules from the git root down to just above the project's root, unless they ignore that root whole. */
  static above(root: string): IgnoreRules {
    const top = nearestFolderWith(".git", root);
    if (top === undefined) return IgnoreRules.NONE;
    const folders = foldersUpFrom(root);
    const sources = folders.slice(1, folders.indexOf(top) + 1).map((folder) => [folder, ".gitignore"] as const);
    let rules = IgnoreRules.NONE;
    for (const [folder, name] of [[top, ".git/info/exclude"] as const, ...sources.reverse()]) {
      const prefix = folder === root ? "" : `${relativePath(folder, root)}/`;
      rules = rules.with(join(folder, name), (path) => prefix + path);
    }
    return top !== root && rules.ignores("") ? IgnoreRules.NONE : rules;
  }

  with(file: string, localPath: Level["localPath"]): IgnoreRules {
    try {
      return new IgnoreRules([{ patterns: compile(readFileSync(file, "utf8")), localPath }, ...this.levels]);
    } catch {
      return this; // Git passes over an ignore file that it cannot read, too.
    }
  }

  /** A folder's path ends in a slash. */
  ignores(path: string): boolean {
    for (const { patterns, localPath } of this.levels) {
      const { ignored, unignored } = patterns.test(localPath(path));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
