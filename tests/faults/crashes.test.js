import { NEW, OLD, Project } from "../support/project.js";
import { HIERARCHY, plugin } from "../support/samples.js";

function withPlugin(action, files) {
  return new Project({
    "phplift.json": { php: "8.5", plugins: ["./bad.mjs"] },
    "bad.mjs": plugin(
      "acme/bad",
      `visit: { program(node, file) { if (/trigger/.test(file.text(node))) { ${action} } } }`,
    ),
    ...files,
  });
}

test.each([
  ["throws", "throw new Error('oops');", /acme\/bad failed: oops/],
  [
    "writes broken code",
    "file.replaceText({ start: node.end, end: node.end }, '(');",
    /acme\/bad wrote code that does not parse/,
  ],
  ["never settles", "file.replaceText({ start: node.end, end: node.end }, ';');", /acme\/bad never stopped/],
  ["recurses for ever", "(function again() { again(); })();", /acme\/bad failed/],
  ["ends its worker", "process.exit(3);", /acme\/bad ended its thread/],
  ["uses up the memory", "for (const all = []; ; ) all.push(new Array(1e5).fill(0));", /acme\/bad ran out of memory/],
])("a transform that %s costs that file alone, and is named", (_, action, message) => {
  const bad = `${OLD}trigger();\n`;
  const project = withPlugin(action, { "a.php": OLD, "b.php": bad, "c.php": OLD });
  const { code, stdout, stderr } = project.run("--format json", { node: ["--max-old-space-size=200"] });
  expect(JSON.parse(stdout).errors).toMatchObject([{ path: "b.php", message: expect.stringMatching(message) }]);
  expect([code, ...["a.php", "b.php", "c.php"].map((name) => project.read(name))]).toEqual([2, NEW, bad, NEW]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("if a file fails after its part of a change across files, the other parts are taken back", () => {
  const files = { ...HIERARCHY, "Admin.php": `${HIERARCHY["Admin.php"]}// trigger\n` };
  const project = withPlugin("if (/readonly/.test(file.text(node))) throw new Error('late');", files);
  expect(project.report("--app")).toMatchObject({ files: [], errors: [{ path: "Admin.php" }] });
});

describe("under a 1 GB heap", () => {
  const run = (source) => {
    const project = new Project({ "big.php": `${OLD}${source}`, "small.php": OLD });
    const { code, stderr } = project.run("--php 8.5", { node: ["--max-old-space-size=1024"] });
    expect([project.read("small.php"), /^\s+at /m.test(stderr)]).toEqual([NEW, false]);
    return { code, stderr, isUpgraded: project.read("big.php").startsWith(NEW) };
  };
  const chain = (term, glue, count) => Array(count).fill(term).join(glue);

  test.each([
    ["a 20,000-term concatenation", `function f(string $a) { return ${chain("$a", " . ", 20_000)}; }`],
    ["20,000 conditions", `function f(?int $a) { return ${chain("$a !== null", " && ", 20_000)}; }`],
    ["20,000 chained calls", `function f(DateTime $a) { return $a${"->modify('+1 day')".repeat(20_000)}; }`],
    ["5,000 elseif branches", `function f(int $a) { ${chain("if ($a === 1) { echo 1; }", " else", 5000)} }`],
    ["a 10 MB data array", `return [\n${"    'key' => ['name' => 'value', 'size' => 12345],\n".repeat(200_000)}];`],
    [
      "inheritance cycles",
      "class A extends B { function f() { $this->g(); } } class B extends A { use T; } trait T { use T; } interface I extends I {}",
    ],
  ])("%s works", (_, source) => {
    expect(run(source)).toMatchObject({ code: 0, isUpgraded: true });
  });

  test.each([
    ["too large", `// ${"x".repeat(21_000_000)}`, "larger than 20 MB"],
    ["too dense", `return [${"1,".repeat(4_000_000)}];`, "syntax nodes"],
    ["nested too deeply", `${"(".repeat(100_000)}1${")".repeat(100_000)};`, "nested more than 1000 levels"],
  ])("a file that is %s is refused in one line", (_, source, cause) => {
    expect(run(source)).toEqual({
      code: 2,
      isUpgraded: false,
      stderr: expect.stringMatching(`^error: big.php[:\\d]* .*${cause}`),
    });
  });
});
