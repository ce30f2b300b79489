import { OLD, Project } from "../support/project.js";

test.each([
  [["--dry-run=yes"], "--dry-run takes no value"],
  [[""], "a path is empty"],
  [["lsit"], 'Did you mean "list"?'],
])("%j is refused, and nothing is written", (words, message) => {
  const project = new Project({ "a.php": OLD });
  const { code, stderr } = project.run([...words, "--php", "8.5"]);
  expect([code, project.read("a.php")]).toEqual([2, OLD]);
  expect(stderr).toContain(message);
});

test("help is a command, unless a folder has that name", () => {
  expect(new Project().run("help").stdout).toContain("Examples:");
  expect(new Project({ "help/a.php": OLD }).changedPaths("help --php 8.5")).toEqual(["help/a.php"]);
});

test("a run without PHP files does not claim that all is well", () => {
  expect(new Project({ "a.txt": OLD }).run("--php 8.5").stderr).toBe("No PHP file was checked.\n");
});

test.each([
  ["NFC", "NFD"],
  ["NFD", "NFC"],
])("an exclusion in %s matches a folder in %s", (written, onDisk) => {
  const project = new Project({
    "phplift.json": { php: "8.5", exclude: ["größe/".normalize(written)] },
    ["größe/a.php".normalize(onDisk)]: OLD,
  });
  expect(project.changedPaths("")).toEqual([]);
});

test("a configuration in Latin-1 is refused, since its exclusions would not match", () => {
  const project = new Project({
    "phplift.json": Buffer.from('{ "php": "8.5",\n"exclude": ["größe/"] }', "latin1"),
    "größe/a.php": OLD,
  });
  expect(project.run().stderr).toBe("error: phplift.json:2: this is not UTF-8; save it as UTF-8\n");
});
