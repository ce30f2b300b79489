import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { causeOf, codeOf, UsageError } from "../project/errors.js";
import { Git } from "../project/git.js";
import { relativePath } from "../project/paths.js";

function quoted(word: string): string {
  return /^[\w.,/=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Writes the pre-commit hook, which passes `flags` on to each run, and says what it did. */
export function installHook(cwd: string, flags: readonly string[]): string {
  const git = new Git(cwd, "install-hook");
  // This follows core.hooksPath, and finds the shared hooks of a linked work tree.
  const path = resolve(git.top, git.text(["rev-parse", "--git-path", "hooks"]), "pre-commit");
  const name = relativePath(cwd, path);
  const words = ["--staged", ...flags].map(quoted).join(" ");
  const launcher = fileURLToPath(new URL("../bin/phplift.js", import.meta.url)).replaceAll(sep, "/");
  const script = [
    "#!/bin/sh",
    "# Upgrades the staged PHP files with phplift: the project's own, else the one on PATH, else the one that wrote this.",
    `if [ -x node_modules/.bin/phplift ]; then exec node_modules/.bin/phplift ${words}; fi`,
    `if command -v phplift >/dev/null 2>&1; then exec phplift ${words}; fi`,
    `exec node ${quoted(launcher)} ${words}\n`,
  ].join("\n");
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, script, { flag: "wx", mode: 0o755 });
    return `Installed ${name}.\n`;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw new UsageError(`${name}: cannot be written: ${causeOf(error)}`);
    if (textOf(path) === script) return `${name} is already installed.\n`;
    throw new UsageError(
      `${name} already exists, and is left as it is. Add this line to it: npx phplift ${words} || exit`,
    );
  }
}

function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
