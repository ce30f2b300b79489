import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { OLD, Project, ROOT } from "../support/project.js";
import { plugin } from "../support/samples.js";

const PATH = "a, b: 100%/é\n#1.php";
const MESSAGE = "50% of {0}, see [this](1):\r\n::error::no";

function output(format) {
  const project = new Project({
    "phplift.json": { php: "8.5", plugins: ["./note.mjs"] },
    "note.mjs": plugin("note", `visit: { variable(node, file) { file.report(node, ${JSON.stringify(MESSAGE)}); } }`),
    [PATH]: `${OLD}echo (integer) '1';\n`,
    "broken.php": "<?php\n(",
  });
  return project.run(`--dry-run --format ${format}`).stdout;
}

test("github: the commands are those that GitHub's own toolkit writes", () => {
  const properties = { file: PATH, startLine: 2, startColumn: 16, title: "phplift note" };
  const script = `require("@actions/core").notice(${JSON.stringify(MESSAGE)}, ${JSON.stringify(properties)})`;
  const sorted = (line) => line.trim().replace(/(?<= )(.*?)(?=::)/, (list) => list.split(",").sort().join());
  const lines = output("github").trimEnd().split("\n");
  expect(lines.map((line) => line.split(" ")[0])).toEqual(["::error", "::notice", "::warning", "::warning"]);
  expect(sorted(lines[1])).toBe(
    sorted(String(execFileSync(process.execPath, ["--input-type=commonjs", "-e", script], { cwd: ROOT }))),
  );
});

test("gitlab: each issue has the fields of a Code Quality report, and a fingerprint of its own", () => {
  const issues = JSON.parse(output("gitlab"));
  for (const issue of issues) {
    expect(issue).toEqual({
      description: expect.any(String),
      check_name: expect.any(String),
      fingerprint: expect.stringMatching(/^[\da-f]+$/),
      severity: expect.stringMatching(/^(info|minor|major|critical|blocker)$/),
      location: { path: expect.any(String), lines: { begin: expect.any(Number) } },
    });
  }
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(4);
  expect(issues[1]).toMatchObject({ description: MESSAGE, location: { path: PATH, lines: { begin: 2 } } });
});

test("sarif: the log fits the published schema, with paths as URIs and messages escaped", () => {
  const fromPackage = createRequire(createRequire(import.meta.url).resolve("@microsoft/jest-sarif"));
  const validator = new (fromPackage("ajv"))({ schemaId: "auto", format: "full" });
  validator.addMetaSchema(fromPackage("ajv/lib/refs/json-schema-draft-04.json"));
  const log = JSON.parse(output("sarif"));
  validator.validate(fromPackage("./schemas/sarif-2.1.0-rtm.5.json"), log);
  expect(validator.errors).toBeNull();
  const [{ results, tool }] = log.runs;
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(results.map(({ ruleId }) => ruleId));
  expect(results[1].message.text).toBe("50% of {{0}}, see \\[this\\](1):\r\n::error::no");
  expect(results[1].locations[0].physicalLocation.artifactLocation.uri).toBe("a%2C%20b%3A%20100%25/%C3%A9%0A%231.php");
});
