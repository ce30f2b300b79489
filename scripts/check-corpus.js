// Checks phplift on a real codebase, which it leaves untouched. The usage is in docs/testing.md.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const dashes = process.argv.includes("--") ? process.argv.indexOf("--") : process.argv.length;
const { values: options, positionals } = parseArgs({
  args: process.argv.slice(2, dashes),
  allowPositionals: true,
  options: { quick: { type: "boolean" }, php: { type: "string", default: process.env.PHP ?? "php" } },
});
if (positionals.length !== 2) {
  console.error(
    "usage: node scripts/check-corpus.js CODEBASE OUTPUT-FOLDER [--quick] [--php BINARY] [-- phplift's flags]",
  );
  process.exit(2);
}
const [corpus, output] = [realpathSync(positionals[0]), resolve(positionals[1])];
const product = fileURLToPath(new URL("../bin/phplift.js", import.meta.url));
const run = (command, args, cwd) => spawnSync(command, args, { cwd, maxBuffer: 2 ** 30, encoding: "utf8" });

function phplift(cwd, ...flags) {
  const { stdout, stderr } = run(
    process.execPath,
    [product, ".", "--php", "8.5", "--format", "json", ...process.argv.slice(dashes + 1), ...flags],
    cwd,
  );
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

function printTally(title, keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const rows = [...counts].sort((a, b) => a[0].split(" ")[0].localeCompare(b[0].split(" ")[0]) || b[1] - a[1]);
  console.log(
    [`${title}: ${keys.length}`, ...rows.map(([key, count]) => `${String(count).padStart(8)}  ${key}`)].join("\n"),
  );
}

function copyOfCorpus(name) {
  const copy = join(output, name);
  rmSync(copy, { recursive: true, force: true });
  const isCode = (path) => /(\.(php|phtml|inc)|(composer|installed|phplift)\.json|\.gitignore)$/.test(path);
  const filter = (path) =>
    !path.endsWith(".git") && (isCode(path) || (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false));
  cpSync(corpus, copy, { recursive: true, verbatimSymlinks: true, filter });
  run("git", ["init", "--quiet"], copy);
  return copy;
}

/** What PHP 8.3 or later says against compiling each file. It checks many in one process, and goes on after a failure. */
function compileErrors(folder, paths) {
  const { stdout, error } = run(options.php, ["-d", "display_errors=1", "-d", "log_errors=0", "-l", ...paths], folder);
  if (error) throw error;
  const passed = new Set([...stdout.matchAll(/^No syntax errors detected in (.*)$/gm)].map(([, path]) => path));
  const alone = (path) => run(options.php, ["-d", "display_errors=1", "-l", path], folder);
  // Two files that declare one function clash in one process, so each failure is confirmed alone.
  return paths
    .filter((path) => !passed.has(path) && alone(path).status !== 0)
    .map((path) => [path, alone(path).stdout.trim()]);
}

mkdirSync(output, { recursive: true });
const planned = phplift(corpus, "--dry-run");
const diff = join(output, "changes.diff");
writeFileSync(diff, Buffer.concat(planned.files.map((file) => Buffer.from(file.diff, file.encoding ?? "utf8"))));
writeFileSync(
  join(output, "skips.txt"),
  planned.skipped.map(({ id, path, line, reason }) => `${id} ${path}:${line} ${reason}\n`).join(""),
);
writeFileSync(
  join(output, "findings.txt"),
  planned.findings.map(({ id, path, line, message }) => `${id} ${path}:${line} ${message}\n`).join(""),
);
printTally(
  "changes",
  planned.files.flatMap(({ changes }) => changes.map(({ id, tier }) => `${id} (${tier})`)),
);
printTally(
  "skips",
  planned.skipped.map(({ id, reason }) => `${id} ${reason}`),
);
printTally(
  "findings",
  planned.findings.map(({ id }) => id),
);

const faults = planned.errors.map(({ path, line, message }) => `${path}:${line}: ${message}`);
if (!options.quick && planned.files.length > 0) {
  const [patched, upgraded] = [copyOfCorpus("patched"), copyOfCorpus("upgraded")];
  const applied = run("git", ["apply", "--whitespace=nowarn", diff], patched);
  if (applied.status !== 0) faults.push(`git apply refuses the diff: ${applied.stderr}`);
  const written = phplift(upgraded).files.map(({ path }) => path);
  for (const path of new Set([...written, ...planned.files.map((file) => file.path)])) {
    if (!readFileSync(join(patched, path)).equals(readFileSync(join(upgraded, path))))
      faults.push(`${path}: the dry run and the real run differ`);
  }
  for (const [path, message] of compileErrors(upgraded, written)) faults.push(`${path} does not compile: ${message}`);
  for (const { path, changes } of phplift(upgraded, "--dry-run").files)
    faults.push(`${path}: a second run makes ${changes[0].id}`);
}
console.log(
  [
    ...faults,
    `${planned.files.length} files changed, ${faults.length} faults; the diff, skips and findings are in ${output}`,
  ].join("\n"),
);
process.exitCode = faults.length > 0 ? 1 : 0;
