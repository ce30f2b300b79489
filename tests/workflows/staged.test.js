import { rmSync, statSync } from "node:fs";
import { NEW, OLD, Project } from "../support/project.js";

const NAME = "sub földer/a b.php";
const staged = (project, name = NAME) => project.git("show", `:${name}`);

function withStaged(text, working = text) {
  const project = Project.repository({ "composer.json": { require: { php: "^8.3" } }, "committed.php": OLD });
  project.write({ [NAME]: text });
  project.git("add", "--all");
  project.write({ [NAME]: working });
  return project;
}

describe("--staged", () => {
  test("fixes the staged files alone, in the index and in the work tree", () => {
    const project = withStaged(OLD);
    project.write({ "untracked.php": OLD });
    expect(project.run("--staged").code).toBe(0);
    expect([staged(project), project.read(NAME)]).toEqual([NEW, NEW]);
    expect([project.read("committed.php"), project.read("untracked.php")]).toEqual([OLD, OLD]);
  });

  test("with --dry-run it checks the staged text and changes nothing", () => {
    const project = withStaged(OLD, NEW);
    expect(project.run("--staged --dry-run").code).toBe(1);
    expect(staged(project)).toBe(OLD);
    expect(withStaged(NEW, OLD).run("--staged --dry-run").code).toBe(0);
  });

  test.each([
    ["next to the fix", `${OLD}echo (boolean) $unstaged;\n`, `${NEW}echo (boolean) $unstaged;\n`],
    ["on the line of the fix", OLD.replace("$a", "$a + 1"), NEW.replace("$a", "$a + 1")],
    ["that make the same fix", NEW, NEW],
    ["that replace the fixed words", OLD.replace("integer", "string"), OLD.replace("integer", "string")],
    ["that do not parse", `${OLD}if (`, `${OLD}if (`],
  ])("unstaged edits %s are neither staged nor lost", (_, working, afterwards) => {
    const project = withStaged(OLD, working);
    expect(project.run("--staged").code).toBe(0);
    expect([staged(project), project.read(NAME)]).toEqual([NEW, afterwards]);
  });

  test("a fix that unstaged code makes wrong stays out of the working file", () => {
    const source = (more) =>
      `<?php\nfinal class Count\n{\n    public function __construct(private int $n) {}\n\n\n${more}}\n`;
    const working = source("    public function bump() { $this->n++; }\n");
    const project = withStaged(source(""), working);
    expect(project.run("--staged").stderr).toContain("only the staged text is fixed");
    expect(staged(project)).toContain("readonly");
    expect(project.read(NAME)).toBe(working);
  });

  test("a staged file that is gone from the work tree stays gone", () => {
    const project = withStaged(OLD);
    rmSync(project.path(NAME));
    project.run("--staged");
    expect([staged(project), project.has(NAME)]).toEqual([NEW, false]);
  });

  test("keeps the staged mode, and git's conversion of line ends", () => {
    const project = Project.repository({ ".gitattributes": "*.php text eol=crlf\n" });
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    project.write({ "a.php": crlf(OLD) });
    project.git("add", "--chmod=+x", "a.php");
    project.write({ "a.php": crlf(`${OLD}// unstaged\n`) });
    project.run("--staged --php 8.5");
    expect([staged(project, "a.php"), project.read("a.php")]).toEqual([NEW, crlf(`${NEW}// unstaged\n`)]);
    expect(project.git("ls-files", "--stage", "a.php")).toMatch(/^100755/);
  });

  test("works before the first commit, for a project in a subfolder, and leaves vendor/", () => {
    const project = new Project({
      "api/composer.json": { require: { php: "^8.0" } },
      "api/a.php": OLD,
      "api/vendor/b.php": OLD,
      "notes.txt": OLD,
    });
    project.git("init", "--quiet");
    project.git("add", "--all");
    expect(project.changedPaths("--staged")).toEqual(["api/a.php"]);
  });
});

test("--since takes what changed since the branch left the ref", () => {
  const project = Project.repository({ "old.php": OLD, "theirs.php": OLD, "edited.php": NEW, "gone.php": OLD });
  project.git("switch", "--quiet", "--create", "topic");
  project.write({ [NAME]: OLD });
  project.commitAll();
  project.git("switch", "--quiet", "main");
  project.write({ "theirs.php": `${OLD}\n` });
  project.commitAll();
  project.git("switch", "--quiet", "topic");
  project.write({ "edited.php": OLD, "untracked.php": OLD });
  rmSync(project.path("gone.php"));
  expect(project.changedPaths("--php 8.5 --since main")).toEqual(["edited.php", NAME, "untracked.php"]);
  expect(project.run("--php 8.5 --since nowhere").stderr).toContain('git knows no commit "nowhere"');
});

describe("install-hook", () => {
  test.each([[[]], [["--all"]], [["--", NAME]]])("the hook fixes a commit made with %j", (args) => {
    const project = withStaged(OLD);
    expect(project.run("install-hook").code).toBe(0);
    project.git("commit", "--quiet", "--message", "Add", ...args);
    expect([project.git("show", `HEAD:${NAME}`), project.git("status", "--porcelain")]).toEqual([NEW, ""]);
  });

  test("honours core.hooksPath, passes flags on, and can be run again", () => {
    const project = withStaged(OLD);
    project.git("config", "core.hooksPath", "my hooks");
    project.run("install-hook --dry-run", { cwd: "sub földer" });
    expect(statSync(project.path("my hooks/pre-commit")).mode & 0o100).toBe(0o100);
    expect(() => project.git("commit", "--message", "Add")).toThrow(/Would make 1 change/);
    expect(project.run("install-hook --dry-run").code).toBe(0);
  });

  test.each([
    ["", "the hook needs a target"],
    ["--php 8.4 --commit", "--commit cannot be used with --staged"],
  ])("writes no hook that would fail every commit: %j", (flags, message) => {
    const project = Project.repository({ "a.php": OLD });
    expect(project.run(`install-hook ${flags}`).stderr).toContain(message);
    expect(project.has(".git/hooks/pre-commit")).toBe(false);
  });

  test("takes the target from a project in a subfolder, and knows its own hook", () => {
    const project = Project.repository({ "äpi/composer.json": { require: { php: "^8.3" } } });
    expect(project.run("install-hook").code).toBe(0);
    expect(project.run("install-hook --unsafe").stderr).toContain("already runs phplift");
  });

  test("never overwrites a hook", () => {
    const project = Project.repository({ "phplift.json": { php: "8.3" } });
    project.write({ ".git/hooks/pre-commit": "#!/bin/sh\nmake lint\n" });
    const { code, stderr } = project.run("install-hook");
    expect([code, project.read(".git/hooks/pre-commit")]).toEqual([2, "#!/bin/sh\nmake lint\n"]);
    expect(stderr).toContain("Add this line to it: npx phplift --staged");
  });
});
