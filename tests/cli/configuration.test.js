import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { NEW, OLD, Project, ROOT } from "../support/project.js";

const BAG = "<?php\nclass Bag implements Countable { public function count(): int { return 1; } }\n";
const fitsSchema = new Ajv().compile(JSON.parse(readFileSync(join(ROOT, "phplift.schema.json"), "utf8")));

test("paths, exclusions and extensions, with a byte-order mark and comments", () => {
  const project = new Project({
    "phplift.json":
      '\uFEFF{\n// the target\n"php": "8.5", "paths": ["src"], "exclude": ["legacy/"], "extensions": ["php", "module"],\n}',
    ...Object.fromEntries(
      ["src/a.php", "src/b.module", "src/c.inc", "src/legacy/d.php", "other/e.php"].map((name) => [name, OLD]),
    ),
  });
  expect(project.changedPaths("--dry-run")).toEqual(["src/a.php", "src/b.module"]);
  expect(project.changedPaths("--dry-run other src/legacy/d.php")).toEqual(["other/e.php"]);
  expect(project.changedPaths("--dry-run --no-config --php 8.5")).toHaveLength(4);
});

test("overrides apply by path, and flags win over both", () => {
  const project = new Project({
    "phplift.json": {
      php: "8.3",
      skip: ["canonical-casts"],
      dryRun: true,
      overrides: [{ paths: ["old/"], php: "8.0" }],
    },
    "new/Bag.php": BAG,
    "old/Sack.php": BAG.replace("Bag", "Sack"),
    "cast.php": OLD,
  });
  expect(project.changedPaths("")).toEqual(["new/Bag.php"]);
  expect(project.changedPaths("--php 8.4")).toEqual(["new/Bag.php", "old/Sack.php"]);
  expect(project.read("cast.php")).toBe(OLD);
  project.run("--only canonical-casts --no-dry-run");
  expect(project.read("cast.php")).toBe(NEW);
});

test("the report's format and a transform's own options come from the file", () => {
  const project = new Project({
    "phplift.json": {
      php: "8.2",
      format: "json",
      only: ["sensitive-parameters"],
      options: { "sensitive-parameters": { names: ["pin"] } },
    },
    "a.php": "<?php\nfunction open($pin, $password) {}\n",
  });
  expect(JSON.parse(project.run().stdout).files).toHaveLength(1);
  expect(project.read("a.php")).toMatch(/SensitiveParameter\]\s+\$pin,\s+\$password/);
});

test.each([
  ['{\n"exlude": []}', 'phplift.json:2: unknown key "exlude". Did you mean "exclude"?'],
  ['{"overrides": [{"paths": [], "unsave": true}]}', 'Did you mean "unsafe"?'],
  ['{"overrides": [{}]}', '"overrides.0" needs "paths"'],
  ['{"php": 8.4}', '"php" must be one of "5.3"'],
  ['{"jobs": 0}', '"jobs" must be at least 1'],
  ['{"skip": "enums"}', '"skip" must be a list'],
  ['{"version": 2}', '"version" must be one of 1'],
  ["[]", "it must hold a JSON object"],
])("refuses %j, as the schema does", (text, message) => {
  const { code, stderr } = new Project({ "phplift.json": text }).run("--php 8.5");
  expect(code).toBe(2);
  expect(stderr).toContain(message);
  expect(fitsSchema(JSON.parse(text))).toBe(false);
});

test.each([
  [{ skip: ["enum"] }, 'phplift.json: unknown transform "enum". Did you mean "enums"?'],
  [{ options: { "sensitive-parameters": { name: [] } } }, 'has no option "name". Did you mean "names"?'],
  [{ options: { "sensitive-parameters": { names: "pin" } } }, "must be a list of strings"],
  [{ plugins: ["./absent.js"] }, "absent.js: the plugin cannot be loaded"],
])("refuses %j", (config, message) => {
  const { code, stderr } = new Project({ "phplift.json": config }).run("--php 8.5");
  expect(code).toBe(2);
  expect(stderr).toContain(message);
});

test("a file of format 1 with every key opens whole", () => {
  const rules = {
    php: "8.4",
    from: "7.4",
    only: ["canonical-casts"],
    skip: ["enums"],
    with: ["strict-types"],
    unsafe: true,
    print: "changed",
    options: {},
  };
  const run = {
    app: true,
    dryRun: true,
    format: "json",
    verbose: true,
    failOnFindings: true,
    updateComposer: false,
    cache: false,
    jobs: 1,
  };
  const files = { paths: ["."], exclude: ["b.php"], extensions: ["php"], plugins: [] };
  const config = { $schema: "", version: 1, ...rules, ...run, ...files, overrides: [{ paths: ["a.php"], ...rules }] };
  expect(fitsSchema(config)).toBe(true);
  const { code, stdout } = new Project({ "phplift.json": config, "a.php": OLD, "b.php": OLD }).run();
  expect([code, JSON.parse(stdout).files.map(({ path }) => path)]).toEqual([1, ["a.php"]]);
});

test("init writes what it detects, and never overwrites", () => {
  const project = new Project({
    "composer.json": { type: "project", require: { php: ">=8.1" } },
    ...Object.fromEntries(["src/a.php", "index.php", "var/cache/b.php", "vendor/c.php"].map((name) => [name, OLD])),
  });
  expect(project.run("init", { cwd: "src" }).code).toBe(0);
  const config = JSON.parse(project.read("phplift.json"));
  expect(config).toMatchObject({ php: "8.1", app: true, paths: ["index.php", "src"], exclude: ["var/cache/"] });
  expect(fitsSchema(config)).toBe(true);
  expect(project.changedPaths("")).toEqual(["index.php", "src/a.php"]);
  expect(project.run("init --php 8.5").code).toBe(2);
  expect(JSON.parse(project.read("phplift.json"))).toEqual(config);
});

test("comments put code out of bounds", () => {
  const source = (second) => `<?php
// phplift-ignore
echo (integer) $a;
echo (${second}) $b;
// phplift-ignore string-interpolation -- a reason
echo (${second}) "\${c}";
class A {
    /* phplift-ignore canonical-casts, enums */
    function f($d) { return (integer) $d; }
}
`;
  const project = new Project({
    "a.php": source("integer"),
    "b.php": `${OLD}// phplift-ignore-file\n`,
    "c.php": OLD.replace("\n", "\n/** @generated */\n"),
  });
  expect(project.changedPaths("--php 8.5 --only canonical-casts,string-interpolation")).toEqual(["a.php"]);
  expect(project.read("a.php")).toBe(source("int"));
});
