import { OLD, Project } from "../support/project.js";

test.each([
  [
    '{\r\n\t"name": "é/x",\r\n\t"require" : { "php":"^7.4 || ^8.0" }\r\n}',
    '{\r\n\t"name": "é/x",\r\n\t"require" : { "php":"^8.4" }\r\n}',
  ],
  ['\uFEFF{"require": {"php": ">=7.4.3"}}\n', '\uFEFF{"require": {"php": ">=8.4"}}\n'],
  ['{\n  "require": {\n    "a/b": "*"\n  }\n}\n', '{\n  "require": {\n    "php": "^8.4",\n    "a/b": "*"\n  }\n}\n'],
  ['{\n  "name": "a/b"\n}\n', '{\n  "name": "a/b",\n  "require": { "php": "^8.4" }\n}\n'],
  ['{"require": {}}', '{"require": { "php": "^8.4" }}'],
  ['{"require": {"php": "^8.5"}}', '{"require": {"php": "^8.5"}}'],
])("--update-composer on %j", (before, after) => {
  const project = new Project({ "composer.json": before, "a.php": OLD });
  expect(project.run("--php 8.4 --update-composer").code).toBe(0);
  expect(project.read("composer.json")).toBe(after);
});

test("a dry run shows the new requirement in its diff, and without the flag there is a notice", () => {
  const project = new Project({ "composer.json": { require: { php: "^7.4" } } });
  expect(project.run("--php 8.4 --update-composer --dry-run").stdout).toContain('+{"require":{"php":"^8.4"}}');
  expect(project.run("--php 8.4").stderr).toContain("--update-composer raises it");
  expect(project.run("--php 7.4").stderr).not.toContain("--update-composer");
  expect(project.read("composer.json")).toContain("^7.4");
});

test("installed packages that exclude the target are findings", () => {
  const packages = Object.entries({ "a/old": "^7.2 || ~8.0.0", "a/open": ">=7.1", "a/any": undefined }).map(
    ([name, php]) => ({ name, require: { php } }),
  );
  const project = new Project({
    "composer.json": '{"require": {\n"php": "^8.4",\n"a/old": "^1"}}',
    "vendor/composer/installed.json": { packages },
  });
  expect(project.report("").findings).toEqual([
    { id: "composer-packages", path: "composer.json", line: 3, column: 1, message: expect.stringContaining("a/old") },
  ]);
});
