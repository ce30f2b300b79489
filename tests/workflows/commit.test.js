import { runPhp } from "../support/product.js";
import { OLD, Project } from "../support/project.js";

const FILES = {
  "composer.json": { require: { php: "^7.4" } },
  "ä b/main.php": `<?php
final class Money implements Countable
{
    private int $cents;

    public function __construct(int $cents)
    {
        $this->cents = $cents;
    }

    public function count(): int
    {
        return (integer) (real) $this->cents;
    }
}
echo count(new Money(7));
`,
};
const FLAGS = "--php 8.3 --update-composer";

test("makes one working commit a transform, and ends where a plain run does", async () => {
  const [project, plain] = [Project.repository(FILES), new Project(FILES)];
  project.run("install-hook --php 8.3");
  expect(project.run(`${FLAGS} --commit`).code).toBe(0);
  plain.run(FLAGS);
  expect(project.snapshot()).toEqual(plain.snapshot());
  expect(project.git("status", "--porcelain")).toBe("");
  const commits = project.git("log", "--reverse", "--format=%H %s").trim().split("\n").slice(1);
  expect(commits.map((line) => line.slice(41))).toEqual([
    "Require PHP 8.3",
    "Apply canonical-casts",
    "Apply promote-constructor-properties",
    "Apply override-attribute",
    "Apply readonly-properties",
    "Apply readonly-classes",
  ]);
  for (const commit of commits.slice(1)) {
    expect((await runPhp("8.3", project.git("show", `${commit.slice(0, 40)}:ä b/main.php`))).output).toBe("7");
  }
});

test.each([["a.php"], ["untracked.php"]])("refuses a work tree in which %s is not committed", (name) => {
  const project = Project.repository({ "a.php": OLD });
  project.write({ [name]: `${OLD}// edited\n` });
  const before = project.snapshot();
  const { code, stderr } = project.run("--php 8.5 --commit");
  expect([code, project.snapshot()]).toEqual([2, before]);
  expect(stderr).toContain(`${name} is not committed`);
});

test("refuses an untracked folder of PHP files", () => {
  const project = Project.repository({ "a.php": OLD });
  project.write({ "new földer/b.php": OLD });
  expect(project.run("--php 8.5 --commit").stderr).toContain("new földer/ is not committed");
});

test("leaves other untracked files, such as a report, out of the commits", () => {
  const project = Project.repository({ "a.php": OLD });
  project.write({ "upgrade.html": "", "node_modules/b.php": OLD });
  expect(project.run("--php 8.5 --commit").code).toBe(0);
  expect(project.git("status", "--porcelain")).toBe("?? node_modules/\n?? upgrade.html\n");
});

test("says why git could not commit, and what is left", () => {
  const project = Project.repository({ "a.php": OLD });
  project.git("config", "commit.gpgsign", "true");
  project.git("config", "gpg.program", "false");
  expect(project.run("--php 8.5 --commit").stderr).toMatch(/gpg.*The changes of canonical-casts are in the work tree/);
});

test("makes no commit when there is nothing to change", () => {
  const project = Project.repository({ "a.php": "<?php\n" });
  expect(project.run("--php 8.5 --commit").code).toBe(0);
  expect(project.git("rev-list", "--count", "HEAD")).toBe("1\n");
});
