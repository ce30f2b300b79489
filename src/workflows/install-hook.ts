import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { readComposer } from "../project/composer.js";
import { CONFIG_NAME } from "../project/config.js";
import { causeOf, codeOf, UsageError } from "../project/errors.js";
import { Git } from "../project/git.js";
import { relativePath } from "../project/paths.js";
import { configFor, type UpgradeOptions } from "../run/job.js";

const HEADING = "# Upgrades the staged PHP files with phplift";

function quoted(word: string): string {
  return /^[\w.,/=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Projects in subfolders are taken to name their own. */
function hasTarget(git: Git, cwd: string, { php, config }: UpgradeOptions): boolean {
  if (php ?? configFor(git.top, cwd, config)?.values.php ?? readComposer(git.top, cwd)?.lowestPhp) return true;
  const nested = ["*/composer.json", `*/${CONFIG_NAME}`, ":!vendor/"];
  return git.fields(["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", ...nested]).length > 0;
}

/** Writes the pre-commit hook, which passes `flags` on to each run, and says what it did. */
export function installHook(cwd: string, flags: readonly string[], options: UpgradeOptions): string {
  const git = new Git(cwd, "install-hook");
  if (!hasTarget(git, cwd, options))
    throw new UsageError(
      `the hook needs a target, and neither composer.json nor ${CONFIG_NAME} names one. Run "phplift install-hook --php 8.4", with your version.`,
    );
  // This follows core.hooksPath, and finds the shared hooks of a linked work tree.
  const path = resolve(git.top, git.text(["rev-parse", "--git-path", "hooks"]), "pre-commit");
  const name = relativePath(cwd, path);
  const words = ["--staged", ...flags].map(quoted).join(" ");
  const launcher = fileURLToPath(new URL("../bin/phplift.js", import.meta.url)).replaceAll(sep, "/");
  const script = [
    "#!/bin/sh",
    `${HEADING}: the project's own, else the one on PATH, else the one that wrote this.`,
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
    const existing = textOf(path);
    if (existing === script) return `${name} is already installed.\n`;
    if (existing?.includes(HEADING))
      throw new UsageError(`${name} already runs phplift, and is left as it is. Edit it, or remove it and try again.`);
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
