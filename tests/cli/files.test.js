import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { ENV, NEW, OLD, Project } from "../support/project.js";

const latin1 = (text) => Buffer.from(text, "latin1");

describe("finding files", () => {
  test("takes .php, .phtml and .inc, and leaves Blade templates, vendor/ and node_modules/", () => {
    const names = [
      "a.php",
      "b.phtml",
      "c.inc",
      "d.txt",
      "e.blade.php",
      "vendor/f.php",
      "lib/vendor/g.php",
      "node_modules/h.php",
    ];
    const project = new Project(Object.fromEntries(names.map((name) => [name, OLD])));
    expect(project.changedPaths("--php 8.5")).toEqual(["a.php", "b.phtml", "c.inc"]);
    expect(project.changedPaths("--php 8.5 d.txt e.blade.php vendor/f.php vendor node_modules")).toEqual(["d.txt"]);
    expect(project.run("--php 8.5 e.blade.php").stderr).toContain("e.blade.php is a Blade template");
  });

  test("honours .gitignore files above, at and below the root, unless the path is named", () => {
    const project = Project.repository({
      ".gitignore": "cache/\n*.gen.php\n",
      "app/composer.json": {},
      "app/src/.gitignore": "/local.php\n!kept.gen.php\n",
      ...Object.fromEntries(
        ["cache/a.php", "b.gen.php", "src/local.php", "src/kept.gen.php", "src/deep/local.php"].map((name) => [
          `app/${name}`,
          OLD,
        ]),
      ),
    });
    expect(project.changedPaths("--php 8.5", { cwd: "app" })).toEqual(["src/deep/local.php", "src/kept.gen.php"]);
    expect(project.changedPaths("--php 8.5 cache b.gen.php", { cwd: "app" })).toEqual(["b.gen.php", "cache/a.php"]);
  });

  test("never writes in Composer's vendor folder under another name", () => {
    const project = new Project({
      "composer.json": { config: { "vendor-dir": "deps" } },
      "deps/a.php": OLD,
      "b.php": OLD,
    });
    expect(project.changedPaths("--php 8.5 . deps/a.php")).toEqual(["b.php"]);
  });

  test("reads but never writes through a link that leaves the project, and ends on loops", () => {
    const outside = new Project({ "Base.php": `${OLD}class Base { function run() {} }`, "single.php": OLD });
    const project = new Project({
      "composer.json": {},
      "Job.php": "<?php\nclass Job extends Base { function run() {} }",
      "real.php": OLD,
    });
    symlinkSync(outside.folder, project.path("shared"));
    symlinkSync(outside.path("single.php"), project.path("single.php"));
    symlinkSync(outside.folder, outside.path("again"));
    symlinkSync(".", project.path("loop"));
    symlinkSync("self.php", project.path("self.php"));
    symlinkSync("real.php", project.path("alias.php"));
    const flags = "--php 8.5 --only canonical-casts,override-attribute";
    expect(project.changedPaths(`${flags} shared single.php alias.php`)).toEqual(["real.php"]);
    expect(project.changedPaths(flags)).toEqual(["Job.php"]);
    expect([outside.read("single.php"), lstatSync(project.path("alias.php")).isSymbolicLink()]).toEqual([OLD, true]);
  });

  test("reads the whole project though only the named paths are written", () => {
    const project = new Project({
      "composer.json": {},
      "lib/Base.php": `${OLD}class Base { function run() {} }`,
      "src/Job.php": "<?php\nclass Job extends Base { function run() {} }",
    });
    expect(project.changedPaths("src --php 8.3")).toEqual(["src/Job.php"]);
    expect(project.read("src/Job.php")).toContain("#[\\Override]");
  });
});

describe("bytes", () => {
  const SAVED = {
    "latin1.php": "<?php\n// caf\xe9\necho CAST $a;\n",
    "shift-jis.php": "<?php\n// \x95\x5c\x8e\xa6\necho '\x93\xfa\x96\x7b', CAST $a;\n",
    "bom.php": "\xef\xbb\xbf<?php echo CAST $a;\n",
    "crlf.php": "<?php\r\n\techo CAST $a;\r\n",
    "mixed.php": "<?php\r\n// a\n\techo CAST $a;\r// b\r\n\n",
    "unended.php": "<?php\n\necho CAST $a;",
    "html.php": "<p  a = 'b'>\n<?= CAST $a ?>\n  </p>",
    "shebang.php": "#!/usr/bin/env php\n<?php\necho CAST $a;\n",
    "nul.php": "<?php\necho '\0', CAST $a;\n",
  };
  const filesWith = (cast) =>
    Object.fromEntries(Object.entries(SAVED).map(([name, text]) => [name, text.replace("CAST", cast)]));
  const project = () =>
    new Project(Object.fromEntries(Object.entries(filesWith("(integer)")).map(([name, text]) => [name, latin1(text)])));

  test("come back intact", () => {
    const upgraded = project();
    expect(upgraded.run("--php 8.5").code).toBe(0);
    expect(upgraded.snapshot()).toEqual(filesWith("(int)"));
  });

  test("are intact in the diff, and in the JSON report's", () => {
    const fromJson = ({ files }) => Buffer.concat(files.map(({ diff, encoding }) => Buffer.from(diff, encoding)));
    const patched = project();
    const diff = patched.run("--php 8.5 --dry-run").bytes;
    expect(fromJson(patched.report("--php 8.5 --dry-run")).equals(diff)).toBe(true);
    spawnSync("git", ["apply"], { cwd: patched.folder, input: diff, env: ENV });
    expect(patched.snapshot()).toEqual(filesWith("(int)"));
  });

  test("a file keeps its mode, and one with no change is not touched", () => {
    const upgraded = new Project({ "tool.php": OLD, "fine.php": NEW });
    chmodSync(upgraded.path("tool.php"), 0o751);
    const { ino } = statSync(upgraded.path("fine.php"));
    upgraded.run("--php 8.5");
    expect([statSync(upgraded.path("tool.php")).mode & 0o777, statSync(upgraded.path("fine.php")).ino]).toEqual([
      0o751,
      ino,
    ]);
  });
});

describe("bad input", () => {
  test("gets one line with path and cause, and the other files are still done", () => {
    const project = new Project({
      "good.php": OLD,
      "broken.php": "<?php\n\nif (",
      "wide.php": Buffer.from(`\uFEFF${OLD}`, "utf16le"),
    });
    const { code, stderr } = project.run("--php 8.5 . absent.php");
    expect(code).toBe(2);
    expect(stderr.split("\n").filter((line) => line.startsWith("error"))).toEqual([
      "error: absent.php: no such file or folder",
      "error: broken.php:3: syntax error: unexpected end of file",
      expect.stringMatching(/^error: wide.php: .*UTF-16/),
    ]);
    expect(project.read("good.php")).toBe(NEW);
  });

  test("a file that does not parse is no error outside the named paths, but casts doubt on its names", () => {
    const project = new Project({
      "composer.json": {},
      "broken.php": "<?php class Base { oops",
      "src/a.php":
        "<?php\nclass Base { function run() {} }\nclass Job extends Base { function run() {} }\necho (integer) $a;",
    });
    expect(project.run("src --php 8.3 --only canonical-casts,override-attribute").code).toBe(0);
    expect(project.read("src/a.php")).toMatch(/\{ function run\(\) \{\} \}\necho \(int\)/);
  });

  test("a broken composer.json is named, with its line", () => {
    const { code, stderr } = new Project({ "composer.json": '{\n"require": }' }).run("--php 8.5");
    expect({ code, stderr }).toEqual({ code: 2, stderr: "error: composer.json:2: not valid JSON: value expected\n" });
  });
});
