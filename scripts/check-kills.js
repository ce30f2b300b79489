// Kills phplift at random moments of a run on a codebase, and checks what is left. The usage is in docs/testing.md.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, watch } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";

const [codebase, count = "100"] = process.argv.slice(2);
const home = mkdtempSync(join(tmpdir(), "phplift-kills-"));
const folder = join(home, "project");
const settings = { cwd: folder, stdio: "ignore", env: { ...process.env, PHPLIFT_CACHE_DIR: join(home, "cache") } };
const command = [fileURLToPath(new URL("../bin/phplift.js", import.meta.url)), ".", "--php", "8.5", "--app"];

function reset() {
  rmSync(folder, { recursive: true, force: true });
  cpSync(realpathSync(codebase), folder, { recursive: true, verbatimSymlinks: true });
}

function snapshot() {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(
    files.map(({ parentPath, name }) => join(parentPath, name)).map((path) => [path, readFileSync(path, "latin1")]),
  );
}

/** Runs the command; `onWriting` is called when its first work file appears. Gives the times of that and of its end. */
async function run(onStart = () => {}, onWriting = () => {}) {
  const started = performance.now();
  const child = spawn(process.execPath, command, settings);
  let writing;
  const watchers = folders.map((path) =>
    watch(path, () => {
      if (writing === undefined) onWriting(child);
      writing ??= performance.now() - started;
    }),
  );
  onStart(child);
  await once(child, "exit");
  for (const watcher of watchers) watcher.close();
  return { writing, total: performance.now() - started };
}

reset();
const old = snapshot();
const folders = [...new Set([...old.keys()].map((path) => join(path, "..")))];
await run();
const upgraded = snapshot();
reset();
const { writing, total } = await run();
const changing = [...old.keys()].filter((path) => old.get(path) !== upgraded.get(path));
const states = { untouched: 0, "work files only": 0, "some files new": 0, "all files new": 0 };

// Writing is a small part of a run, so three kills in four are aimed at it.
for (const [index, share] of fc.sample(fc.noBias(fc.nat(1000)), { seed: 1, numRuns: Number(count) }).entries()) {
  reset();
  const killAfter = (span) => (child) =>
    setTimeout(() => child.kill(index % 5 === 0 ? "SIGINT" : "SIGKILL"), (span * share) / 1000);
  await (index % 4 === 0 ? run(killAfter(total)) : run(undefined, killAfter(total - writing)));
  const left = snapshot();
  for (const [path, text] of old)
    assert.ok([text, upgraded.get(path)].includes(left.get(path)), `${path} is neither old nor new`);
  const done = changing.filter((path) => left.get(path) === upgraded.get(path)).length;
  states[
    done === changing.length
      ? "all files new"
      : done > 0
        ? "some files new"
        : left.size > old.size
          ? "work files only"
          : "untouched"
  ]++;
  assert.equal(spawnSync(process.execPath, command, settings).status, 0);
  assert.deepEqual(snapshot(), upgraded, "the next run did not end where an undisturbed one does");
}
console.log(
  `${count} kills on a run that changes ${changing.length} files; every file was whole, and the next run finished cleanly.`,
  states,
);
rmSync(home, { recursive: true });
