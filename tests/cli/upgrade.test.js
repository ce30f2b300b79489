import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { ENV, isInstalled, LAUNCHER, NEW, OLD, Project } from "../support/project.js";
import { WITH_FINDING } from "../support/samples.js";

const COUNTABLE =
  "<?php\nclass Bag implements Countable\n{\n    public function count(): int { return (integer) '1'; }\n}\n";

test("upgrades in place, sums up on standard error, and finds nothing the second time", () => {
  const project = new Project({ "a.php": OLD, "b.php": NEW });
  const first = project.run("--php 8.5");
  expect(first).toMatchObject({ code: 0, stdout: "" });
  expect(first.stderr).toMatch(/Made 1 change in 1 file \(2 files checked for PHP 8.5\)\.\n +1 {2}canonical-casts/);
  expect(project.read("a.php")).toBe(NEW);
  expect(project.run("--php 8.5 --dry-run")).toMatchObject({ code: 0, stdout: "" });
});

test("a dry run writes nothing, exits 1, and prints a diff that git applies", () => {
  const files = { "a b/é.php": OLD, 'q"uote.php': OLD, "bare.php": OLD.trimEnd(), "finding.php": WITH_FINDING };
  const [project, real] = [Project.repository(files), new Project(files)];
  const { code, bytes } = project.run("--php 8.5 --dry-run");
  expect(code).toBe(1);
  expect(project.git("status", "--porcelain")).toBe("");
  expect(spawnSync("git", ["apply"], { cwd: project.folder, input: bytes, env: ENV }).status).toBe(0);
  real.run("--php 8.5");
  expect(project.snapshot()).toEqual(real.snapshot());
});

test("the JSON report has the documented shape, with lines as the file is on disk afterwards", () => {
  const project = new Project({ "src/Bag.php": COUNTABLE });
  const flags = "--php 8.3 --only canonical-casts,override-attribute";
  const lineOfCast = ({ files }) => files[0].changes.find(({ id }) => id === "canonical-casts").line;
  const planned = project.report(`${flags} --dry-run`);
  expect(planned).toEqual({
    version: 1,
    files: [{ path: "src/Bag.php", diff: expect.stringMatching(/^--- a\/src\/Bag.php\n/), changes: expect.any(Array) }],
    findings: [],
    skipped: [],
    errors: [],
  });
  expect(planned.files[0].changes).toContainEqual({ id: "override-attribute", line: 4, tier: "safe" });
  expect(lineOfCast(planned)).toBe(4);
  expect(lineOfCast(project.report(flags))).toBe(5);
});

test("paths in the report are relative to the current folder", () => {
  const project = new Project({ "composer.json": { require: { php: "^8.1" } }, "src/a.php": OLD, "lib/b.php": OLD });
  expect(project.changedPaths(". ../lib --dry-run", { cwd: "src" })).toEqual(["../lib/b.php", "a.php"]);
});

test("the target defaults to the lowest version that composer.json allows", () => {
  const project = new Project({ "composer.json": { require: { php: "~8.2.0 || ^8.3" } }, "Bag.php": COUNTABLE });
  expect(project.run().stderr).toContain("for PHP 8.2");
  expect(project.read("Bag.php")).not.toContain("Override");
});

test("--only and --skip choose transforms", () => {
  const project = new Project({ "Bag.php": COUNTABLE });
  const ids = (flags) => project.report(`--php 8.3 --dry-run ${flags}`).files[0].changes.map(({ id }) => id);
  expect(ids("--only canonical-casts")).toEqual(["canonical-casts"]);
  expect(ids("--skip canonical-casts")).not.toContain("canonical-casts");
  expect(project.run("--php 8.0 --only override-attribute").stderr).toContain("needs a target of PHP 8.3");
});

test("findings leave the exit status alone, unless --fail-on-findings is given", () => {
  const project = new Project({ "a.php": WITH_FINDING });
  const { code, stdout, stderr } = project.run("--php 8.5");
  expect(code).toBe(0);
  expect(stdout).toMatch(/^a\.php:2:6: Fatal since PHP 7\.0: /);
  expect(stderr).toContain("1 finding needs a person");
  expect(project.run("--php 8.5 --fail-on-findings").code).toBe(1);
});

test("--verbose lists what was left alone, and the summary says what other flags would add", () => {
  const project = new Project({
    "a.php":
      "<?php\nclass A extends Missing { function f() {} }\nclass B { function __construct(public int $id) {} }\n",
    "b.php": "<?php\n/** @param int $n */\nfunction twice($n) { return $n * 2; }\n",
  });
  expect(project.run("--php 8.3 --verbose").stdout).toContain("a.php:2: left alone: an ancestor is unknown");
  const { stdout, stderr } = project.run("--php 8.3");
  expect(stdout).toBe("");
  expect(stderr).toMatch(/--unsafe would .*\n--app would add up to .*readonly/);
});

test.each([
  ["", "name the target with --php"],
  ["--php 9.0", '"9.0" is not a PHP version'],
  ["--php 8.10", '"8.10" is not a PHP version'],
  ["--php", "--php needs a value"],
  ["--php 8.0 --from 8.2", "is older than"],
  ["--php 8.5 --dryrun", 'Did you mean "--dry-run"?'],
  ["--php 8.5 --only canonical-cast", 'Did you mean "canonical-casts"?'],
  ["--php 8.5 --format jsno", 'Did you mean "json"?'],
  ["--php 8.5 --jobs 0", "--jobs takes a number"],
  ["--php 8.5 --shard 3/2", "--shard takes i/n"],
  ["--php 8.5 --commit --dry-run", "--commit cannot be used with --dry-run"],
  ["--php 8.5 --staged", "--staged needs a git repository"],
  ["explain overide-attribute", 'Did you mean "override-attribute"?'],
])("wrong usage: phplift %s", (args, message) => {
  const project = new Project({ "a.php": OLD });
  const { code, stdout, stderr } = project.run(args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  expect(stderr).toContain(message);
  expect(project.read("a.php")).toBe(OLD);
});

test("list, explain, --version and --help", () => {
  const project = new Project();
  expect(project.run("list").stdout).toMatch(/^override-attribute +8\.3 {2}safe +Mark /m);
  expect(project.run("explain override-attribute").stdout).toMatch(/\/\/ Before[^]*\/\/ After[^]*It holds back when/);
  expect(project.run("--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(project.run("--help").stdout).toMatch(/--dry-run[^]*Examples:/);
});

(isInstalled("bash") ? test : test.skip)("the bash completion completes flags, values and ids", () => {
  const script = new Project().run("completion bash").stdout;
  const complete = (line) => {
    const call = `COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _phplift; echo "\${COMPREPLY[@]}"`;
    const phplift = `phplift() { "${process.execPath}" "${LAUNCHER}" "$@"; }`;
    return spawnSync("bash", ["-c", `${phplift}\n${script}\n${call}`], { encoding: "utf8" }).stdout.trim();
  };
  expect(complete("phplift --dry")).toBe("--dry-run");
  expect(complete("phplift --format sa")).toBe("sarif");
  expect(complete("phplift --only enums,canonical-")).toBe("enums,canonical-casts");
  expect(complete("phplift --format = sa")).toBe("sarif");
  expect(complete("phplift completion z")).toBe("zsh");
  expect(complete("phplift insta")).toBe("install-hook");
});

(process.platform === "linux" && isInstalled("script") ? test : test.skip)(
  "a terminal gets colours, unless NO_COLOR is set",
  () => {
    const project = new Project({ "a.php": OLD });
    const atTerminal = (env) => {
      const command = `"${process.execPath}" "${LAUNCHER}" --php 8.5 --dry-run`;
      return String(
        spawnSync("script", ["-qec", command, "/dev/null"], {
          cwd: project.folder,
          env: { ...ENV, TERM: "xterm", ...env },
        }).stdout,
      );
    };
    expect(atTerminal({})).toContain("\x1b[32m+echo (int) $a;");
    expect(atTerminal({ NO_COLOR: "1" })).toMatch(/^\+echo \(int\)/m);
  },
);

test("a closed pipe ends the run quietly", async () => {
  const project = new Project({ "a.php": `<?php\n${"echo (integer) $a;\n".repeat(20_000)}` });
  const child = spawn(process.execPath, [LAUNCHER, "--php", "8.5", "--dry-run"], { cwd: project.folder, env: ENV });
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  child.stdout.destroy();
  expect(await once(child, "close")).toEqual([1, null]);
  expect(stderr).not.toMatch(/EPIPE|error/);
});
