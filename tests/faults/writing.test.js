import { join } from "node:path";
import { NEW, OLD, Project, ROOT } from "../support/project.js";
import { HIERARCHY } from "../support/samples.js";

const FILES = { "a/Admin.php": HIERARCHY["Admin.php"], "b/cast.php": OLD, "c/Person.php": HIERARCHY["Person.php"] };
const FLAGS = "--php 8.2 --app";
const CALLS = ["writeFileSync", "chmodSync", "renameSync", "rmSync"];

function sabotaged(project, sabotage) {
  return project.run(FLAGS, {
    node: ["--require", join(ROOT, "tests/support/sabotage.cjs")],
    env: { SABOTAGE: JSON.stringify(sabotage) },
  });
}

let upgraded;
beforeAll(() => {
  const project = new Project(FILES);
  project.run(FLAGS);
  upgraded = project.snapshot();
  expect(Object.keys(FILES).filter((name) => upgraded[name] === FILES[name])).toEqual([]);
});

test("killed before any one of its writes, each file is wholly old or new, and the next run leaves all or none", () => {
  let halfDone = 0;
  for (let nth = 1; ; nth++) {
    const project = new Project(FILES);
    if (sabotaged(project, { calls: CALLS, nth, action: "SIGKILL" }).code === 0) break;
    for (const name of Object.keys(FILES)) expect([FILES[name], upgraded[name]]).toContain(project.read(name));
    if (project.read("a/Admin.php") !== FILES["a/Admin.php"] && project.read("c/Person.php") === FILES["c/Person.php"])
      halfDone++;
    // This run has nothing of its own to change.
    expect(project.run("--php 8.2 --only string-interpolation").code).toBe(0);
    expect([FILES, upgraded]).toContainEqual(project.snapshot());
  }
  expect(halfDone).toBeGreaterThan(0);
});

test("a dry run after an interrupted one says so, and writes nothing", () => {
  const project = new Project(FILES);
  sabotaged(project, { calls: ["renameSync"], nth: 3, action: "SIGKILL" });
  const before = project.snapshot();
  expect(project.run(`${FLAGS} --dry-run`).stderr).toContain("An earlier run was cut short");
  expect(project.snapshot()).toEqual(before);
});

test("a file that was edited after the interruption is kept, and named", () => {
  const project = new Project(FILES);
  sabotaged(project, { calls: ["renameSync"], nth: 3, action: "SIGKILL" });
  const edited = `${project.read("a/Admin.php")}// mine\n`;
  project.write({ "a/Admin.php": edited });
  expect(project.run("--php 8.2 --only string-interpolation").stderr).toMatch(/a\/Admin.php.*interrupted/);
  expect(project.snapshot()).toEqual({ ...FILES, "a/Admin.php": edited });
});

test("SIGINT waits until every file is in place", () => {
  const project = new Project(FILES);
  sabotaged(project, { calls: ["renameSync"], nth: 3, action: "SIGINT" });
  expect(project.snapshot()).toEqual(upgraded);
});

test("on a full disk nothing changes and nothing stays behind", () => {
  const project = new Project(FILES);
  const { code, stderr } = sabotaged(project, { calls: ["writeFileSync"], action: "ENOSPC" });
  expect([code, project.snapshot()]).toEqual([2, FILES]);
  expect(stderr).toContain("error: b/cast.php: cannot be written: the disk is full");
});

test.each(["writeFileSync", "renameSync"])(
  "a folder that refuses %s holds back its file and what depends on it",
  (call) => {
    const project = new Project(FILES);
    const { code, stderr } = sabotaged(project, { calls: [call], folder: project.path("c"), action: "EACCES" });
    expect([code, project.snapshot()]).toEqual([2, { ...FILES, "b/cast.php": NEW }]);
    expect(stderr).toContain("error: c/Person.php: cannot be written: permission denied");
  },
);

test.each([1, 4])("a file that changes on disk before write %i is not overwritten", (nth) => {
  const project = new Project(FILES);
  const text = `${FILES["c/Person.php"]}// mine\n`;
  const { code, stderr } = sabotaged(project, {
    calls: ["writeFileSync"],
    nth,
    action: "edit",
    path: project.path("c/Person.php"),
    text,
  });
  expect([code, project.snapshot()]).toEqual([2, { ...FILES, "b/cast.php": NEW, "c/Person.php": text }]);
  expect(stderr).toContain("c/Person.php: cannot be written: it changed on disk");
});
