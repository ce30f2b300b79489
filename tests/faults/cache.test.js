import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import fc from "fast-check";
import { upgradeProject } from "../support/product.js";
import { ENV, LAUNCHER, OLD, Project } from "../support/project.js";
import { SEED } from "../support/random-php.js";

const VENDOR_BASE = "vendor/a/b/src/Base.php";
const counter = (body) => `<?php\nclass Counter\n{\n    public function __construct(protected int $n) {}\n${body}}\n`;

/** For each file, the texts that it can have; null deletes it. Each choice changes what another file may become. */
const VERSIONS = {
  "Counter.php": [counter(""), counter("    public function run() {}\n")],
  "Child.php": [
    null,
    "<?php\nclass Child extends Counter { function run() {} }\n",
    "<?php\nclass Child extends Counter { function up() { $this->n++; } }\n",
  ],
  "broken.php": [null, "<?php class extends Counter { $n"],
  "Job.php": ["<?php\nclass Job extends Kit\\Base { function run() {} }\n"],
  "Twin.php": [null, "<?php\nclass Counter {}\n"],
  "casts.php": [OLD, OLD.replace("integer", "boolean"), null],
  [VENDOR_BASE]: [
    "<?php namespace Kit; class Base { function run() {} }",
    "<?php namespace Kit; class Base { function ran() {} }",
    null,
  ],
  "composer.json": [{ type: "project" }, { type: "library" }],
};

function startingProject() {
  const installed = { packages: [{ name: "a/b", autoload: { "psr-4": { "Kit\\": "src" } } }] };
  const firsts = Object.entries(VERSIONS).flatMap(([name, [first]]) => (first ? [[name, first]] : []));
  const bystanders = Array.from({ length: 40 }, (_, index) => [`other/${index}.php`, "<?php\n"]);
  return new Project({
    "vendor/composer/installed.json": installed,
    ...Object.fromEntries([...firsts, ...bystanders]),
  });
}

function withOwnCache() {
  const cache = new Project();
  const project = startingProject();
  const run = (flags = "") =>
    project.run(`--php 8.3 --dry-run --format json ${flags}`, { env: { PHPLIFT_CACHE_DIR: cache.folder } });
  return { project, cache, run, entries: () => readdirSync(cache.folder).map((name) => join(cache.folder, name)) };
}

test("after any sequence of edits, a cached run says what an uncached one does", async () => {
  const step = fc.record({
    name: fc.constantFrom(...Object.keys(VERSIONS)),
    version: fc.nat(),
    php: fc.constantFrom("8.1", "8.3", "8.3"),
    paths: fc.constantFrom([], [], ["Counter.php"]),
  });
  const project = startingProject();
  const seen = new Set();
  for (const { name, version, ...options } of fc.sample(step, { seed: SEED, numRuns: 150 })) {
    const text = VERSIONS[name][version % VERSIONS[name].length];
    if (text) project.write({ [name]: text });
    else rmSync(project.path(name), { force: true });
    const run = (cache) => upgradeProject({ ...options, cwd: project.folder, dryRun: true, cache });
    const uncached = await run(false);
    expect(await run(true)).toEqual(uncached);
    seen.add(JSON.stringify(uncached));
  }
  expect(seen.size).toBeGreaterThan(20);
});

test("once files are old enough to be known by their stamps, an edit that keeps size and time is still seen", async () => {
  const { project, run } = withOwnCache();
  const keepTime = (name) => utimesSync(project.path(name), 1e9, 1e9);
  for (const name of ["casts.php", VENDOR_BASE]) keepTime(name);
  await setTimeout(2100);
  expect(run().stdout).toMatch(/Counter.php[^]*readonly[^]*Override[^]*\(int\)/);
  for (const name of [VENDOR_BASE, "casts.php"]) {
    project.write({ [name]: VERSIONS[name][1] });
    keepTime(name);
    expect(run().stdout).toBe(run("--no-cache").stdout);
  }
  project.write({ "Child.php": VERSIONS["Child.php"][2] });
  expect(run().stdout).not.toMatch(/\+.*readonly/);
});

test("the cache lies outside the project, and --no-cache leaves it alone", () => {
  const { project, run, entries } = withOwnCache();
  const before = project.snapshot();
  run("--no-cache");
  expect(entries()).toEqual([]);
  run();
  const kinds = entries().map((path) => extname(path));
  expect([kinds.sort(), project.snapshot()]).toEqual([[".code", ".index", ".plan"], before]);
});

test.each([
  ["cut short", (path) => truncateSync(path, 200)],
  ["empty", (path) => truncateSync(path, 0)],
  ["altered", (path) => writeFileSync(path, readFileSync(path, "latin1").replaceAll("Counter", "Cuonter"), "latin1")],
])("a cache that is %s is harmless", (_, damage) => {
  const { run, entries } = withOwnCache();
  const first = run();
  entries().forEach(damage);
  expect(run()).toEqual(first);
});

test("a cache that cannot be written is harmless", () => {
  const { project, run } = withOwnCache();
  expect(
    project.run("--php 8.3 --dry-run --format json", { env: { PHPLIFT_CACHE_DIR: project.path("casts.php/cache") } }),
  ).toEqual(run());
});

test("runs at the same time agree", async () => {
  const { project, cache, run } = withOwnCache();
  const settings = { cwd: project.folder, env: { ...ENV, PHPLIFT_CACHE_DIR: cache.folder } };
  const start = () =>
    promisify(execFile)(
      process.execPath,
      [LAUNCHER, ..."--php 8.3 --dry-run --format json".split(" ")],
      settings,
    ).catch((exit) => exit);
  const outputs = (await Promise.all([start(), start(), start()])).map(({ stdout }) => stdout);
  expect(new Set([...outputs, run().stdout, run("--no-cache").stdout]).size).toBe(1);
});

test("the cache is bounded: the entries used longest ago go, and other files stay", () => {
  const { cache, run, entries } = withOwnCache();
  const old = Array.from({ length: 300 }, (_, index) => `${String(index).padStart(27, "x")}.plan`);
  cache.write({ ...Object.fromEntries(old.map((name) => [name, ""])), "notes.txt": "" });
  old.forEach((name, index) => utimesSync(cache.path(name), index, index));
  run();
  expect([entries().length, cache.has(old[0]), cache.has(old[299]), cache.has("notes.txt")]).toEqual([
    201,
    false,
    true,
    true,
  ]);
});
