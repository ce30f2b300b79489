import { NEW, OLD, Project } from "../support/project.js";

const project = () =>
  new Project({
    "composer.json": { require: { php: "^8.3" } },
    "Base.php": "<?php class Base { function run() {} }",
    "a.php": "on disk",
  });

test("prints the upgraded text, in the light of its project, and writes nothing", () => {
  const home = project();
  const before = home.snapshot();
  const input = Buffer.from("<?php // caf\xe9\nclass Job extends Base { function run() {} }", "latin1");
  const { code, bytes, stderr } = home.run(["--stdin-filename", "new földer/Job.php", "--only", "override-attribute"], {
    input,
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(bytes.toString("latin1")).toBe("<?php // caf\xe9\nclass Job extends Base { #[\\Override] function run() {} }");
  expect(home.snapshot()).toEqual(before);
});

test.each([
  ["a.php", NEW, 0],
  ["a.php", "", 0],
  ["vendor/a.php", OLD, 0],
  ["a.php", `${OLD}if (`, 2],
  ["a.php --only nothing", OLD, 2],
])("gives the text back as it was for %s, %j", (args, input, code) => {
  expect(project().run(`--stdin-filename ${args}`, { input })).toMatchObject({ code, stdout: input });
});

test("gives the text back when the configuration is wrong", () => {
  const home = new Project({ "phplift.json": { phpp: "8.4" } });
  expect(home.run("--stdin-filename a.php", { input: OLD })).toMatchObject({ code: 2, stdout: OLD });
});

test("with --dry-run it prints the diff", () => {
  const { code, stdout } = project().run("--stdin-filename a.php --dry-run", { input: OLD });
  expect([code, stdout]).toEqual([
    1,
    "--- a/a.php\n+++ b/a.php\n@@ -1,2 +1,2 @@\n <?php\n-echo (integer) $a;\n+echo (int) $a;\n",
  ]);
});
