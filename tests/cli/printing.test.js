import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { Project, ROOT } from "../support/project.js";

const CRAMPED = "<?php\nif($raw){$total=(integer)$raw+1;}\n";
const FLAGS = "--php 8.5 --only canonical-casts";

test("by default only the changed code is printed", () => {
  const project = new Project({ "a.php": CRAMPED, ".prettierrc": { tabWidth: 2 } });
  project.run(FLAGS);
  expect(project.read("a.php")).toBe(CRAMPED.replace("integer", "int"));
});

test("--print file reprints the changed files alone, with the project's options", () => {
  const project = new Project({ "a.php": CRAMPED, "b.php": "<?php\n$a=1;", ".prettierrc": { tabWidth: 2 } });
  project.run(`${FLAGS} --print file`);
  expect(project.read("a.php")).toBe("<?php\nif ($raw) {\n  $total = (int) $raw + 1;\n}\n");
  expect(project.read("b.php")).toBe("<?php\n$a=1;");
});

test("it is the default where Prettier's configuration loads the PHP plugin", () => {
  const project = new Project({ "a.php": CRAMPED, ".prettierrc": { plugins: ["@prettier/plugin-php"] } });
  symlinkSync(join(ROOT, "node_modules"), project.path("node_modules"), "junction");
  expect(project.run(`${FLAGS} --dry-run`).stdout).toContain("+    $total = (int) $raw + 1;");
  expect(project.run(`${FLAGS} --dry-run --print changed`).stdout).toContain("+if($raw){$total=(int)$raw+1;}");
});

test("where Prettier would change the meaning, the unformatted text is kept, with a warning", () => {
  const project = new Project({ "a.php": "<?php\necho ($a.$b)+(integer)'9';\n" });
  const { code, stderr } = project.run(`${FLAGS} --print file`);
  expect([code, project.read("a.php")]).toEqual([0, "<?php\necho ($a.$b)+(int)'9';\n"]);
  expect(stderr).toContain("Warning: a.php: Prettier's output means something else");
});
