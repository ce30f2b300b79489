import { Project } from "../support/project.js";
import { HIERARCHY, HIERARCHY_FLAGS } from "../support/samples.js";

const CASTS = "<?php\necho (integer) $a;\necho (integer) $b;\n";

test.each([
  ["y\nn\nn\ny\n", [true, false, false, true]],
  ["?\nwhat\ny\nq\n", [true, false, false, false]],
  ["s\ny\ny\n", [false, false, true, true]],
  ["n\na\n", [false, true, true, true]],
  ["y\nd\n", [true, false, false, false]],
  ["", [false, false, false, false]],
])("the answers %j", (input, accepted) => {
  const project = new Project({ "a.php": CASTS, "b.php": CASTS });
  const { code, stderr } = project.run("--php 8.5 --interactive", { input });
  expect(code).toBe(0);
  expect(stderr).toMatch(/--- a\/a.php\n[^]*\+echo \(int\) \$a;\n[^]*Apply canonical-casts \(safe\)/);
  expect(`${project.read("a.php")}${project.read("b.php")}`.match(/\(\w+\)/g).map((cast) => cast === "(int)")).toEqual(
    accepted,
  );
});

test.each([
  ["y\n", true],
  ["n\n", false],
])("a change across files is one question: %j", (input, isMade) => {
  const project = new Project(HIERARCHY);
  const { stderr } = project.run(`${HIERARCHY_FLAGS} --interactive`, { input });
  expect(stderr.match(/Apply .*/g)).toEqual([expect.stringContaining("2 files together")]);
  expect(Object.keys(HIERARCHY).map((name) => project.read(name).includes("readonly class"))).toEqual([isMade, isMade]);
});

test("a change that builds on another is offered only once that is accepted", () => {
  const source = "<?php\nfinal class Id\n{\n    public function __construct(private int $n) {}\n}\n";
  const questions = (input) =>
    new Project({ "a.php": source }).run("--php 8.2 --interactive", { input }).stderr.match(/(?<=Apply )\S+/g);
  expect(questions("y\ny\n")).toEqual(["readonly-properties", "readonly-classes"]);
  expect(questions("n\ny\n")).toEqual(["readonly-properties"]);
});
