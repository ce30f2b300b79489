import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkFixture, upgradeProject, upgradeSource } from "../support/product.js";
import { ENV, NEW, OLD, Project, ROOT } from "../support/project.js";
import { plugin } from "../support/samples.js";

test("upgradeProject gives the command's report", async () => {
  const project = new Project({ "a.php": OLD });
  expect(await upgradeProject({ cwd: project.folder, php: "8.5", dryRun: true })).toEqual(
    project.report("--php 8.5 --dry-run"),
  );
  await upgradeProject({ cwd: project.folder, paths: ["a.php"], php: "8.5" });
  expect(project.read("a.php")).toBe(NEW);
  await expect(upgradeProject({ cwd: project.folder, php: "8.5", only: ["nothing"] })).rejects.toThrow(
    'unknown transform "nothing"',
  );
});

test("upgradeSource upgrades a string, alone or as a file of a project", async () => {
  expect(await upgradeSource(`${OLD}// 日本 😀`, { php: "8.5" })).toMatchObject({
    code: `${NEW}// 日本 😀`,
    errors: [],
  });
  expect(await upgradeSource("<?php\nif (", { php: "8.5" })).toMatchObject({
    code: "<?php\nif (",
    errors: [{ line: 2 }],
  });
  const project = new Project({
    "composer.json": { require: { php: "^8.3" } },
    "Base.php": "<?php class Base { function run() {} }",
  });
  const job = "<?php class Job extends Base { function run() {} }";
  expect((await upgradeSource(job, { cwd: project.folder, path: "Job.php" })).code).toContain("#[\\Override]");
});

test("a plugin runs on the workers, in a project that has not installed phplift", () => {
  const rule = plugin(
    "acme/thread",
    "visit: { integer(node, file) { if (node.value === 0) file.replace(node, php`${threadId}`); } }",
  );
  const project = new Project({
    "phplift.json": { php: "8.5", plugins: ["./rules/thread.mjs"] },
    "rules/thread.mjs": `import { threadId } from "node:worker_threads";\n${rule}`,
    "a.php": "<?php echo 0;",
    "b.php": "<?php echo 0;",
  });
  expect(project.run("--jobs 2").code).toBe(0);
  expect(new Set(["<?php echo 0;", project.read("a.php"), project.read("b.php")]).size).toBe(3);
  expect(project.run("list").stdout).toMatch(/^acme\/thread /m);
});

describe("the manual's plugin", () => {
  const folder = join(ROOT, "examples", "plugin");

  test("is the one in examples/", () => {
    const page = readFileSync(join(ROOT, "docs", "writing-a-transform.md"), "utf8");
    expect(page).toContain(readFileSync(join(folder, "power-operator.js"), "utf8"));
    expect(page).toContain(readFileSync(join(folder, "test-fixtures/power-operator/negative-base.fixture"), "utf8"));
  });

  test("upgrades its project and passes its fixtures", async () => {
    expect((await upgradeProject({ cwd: folder, dryRun: true })).files[0].diff).toContain(
      "+    return M_PI * ($radius + 1) ** 2;",
    );
    const { status, stdout } = spawnSync(process.execPath, ["check.js"], { cwd: folder, env: ENV, encoding: "utf8" });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^ok /)]);
  });
});

test.each([
  ["replace(node, '2')", "+++ main.php\n<?php echo 2;\n", "BEHAVIOUR"],
  ["replace(node, '0 + 1')", "", "never stopped"],
  ["replace(node, '01')", "", "(expected)"],
  ["report(node, 'Look.')", "", "unlisted finding: main.php:1"],
])("the fixture tester catches a transform that does %s", async (action, expected, fault) => {
  const project = new Project({
    "bad.mjs": plugin("bad", `visit: { integer(node, file) { if (file.text(node) === "1") file.${action}; } }`),
    "bad/case.fixture": `--- main.php\n<?php echo 1;\n${expected}`,
  });
  expect(
    (await checkFixture(project.path("bad/case.fixture"), { plugins: [project.path("bad.mjs")] })).join(),
  ).toContain(fault);
});
