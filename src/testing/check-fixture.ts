import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { createTwoFilesPatch } from "diff";
import { parseArguments } from "../cli/arguments.js";
import { causeOf } from "../project/errors.js";
import type { UpgradeOptions } from "../run/job.js";
import type { RunResult } from "../run/run-result.js";
import { runUpgrade } from "../run/upgrade.js";
import { Fixture, type Files } from "./fixture.js";
import { executePhp, type Execution } from "./php-runner.js";

const FAILS = /(Fatal|Parse) error/;
/** The fixtures in a folder of this name run every default transform. */
const COMBINED = "combined";

export interface FixtureOptions {
  /** Modules that export the transforms under test. */
  plugins?: readonly string[];
  /** Write what the transform gives into the fixture as what it expects. The other checks still apply. */
  update?: boolean;
}

interface Upgraded {
  files: Files;
  result: RunResult;
  faults: string[];
}

/**
 * Runs the transform that the fixture's folder is named for, and gives each thing that is wrong. It compares the
 * text, executes both sides on real PHP, and upgrades again; then does the same together with the default transforms.
 */
export async function checkFixture(
  path: string,
  { plugins = [], update = false }: FixtureOptions = {},
): Promise<string[]> {
  try {
    const fixture = new Fixture(readFileSync(path, "utf8"));
    const folder = basename(dirname(resolve(path)));
    const only = fixture.values("only")[0]?.split(/[\s,]+/) ?? (folder === COMBINED ? undefined : [folder]);
    const { options: given } = parseArguments(fixture.values("args").flatMap((line) => line.split(" ")));
    const options = { ...given, php: fixture.target, plugins: plugins.map((plugin) => resolve(plugin)), cache: false };

    const before = await executePhp(fixture.oldPhp, fixture.input);
    if (before.output === "" || FAILS.test(before.output))
      return [`the input must print something and not fail; it printed: ${before.output}`];
    const alone = await upgradeTwice(fixture.input, { ...options, only });
    if (update) writeFileSync(path, fixture.expecting(alone.files));
    const faults = [
      ...alone.faults,
      ...(update ? [] : differences(fixture.expected, alone.files)),
      ...reportFaults(fixture, alone.result),
      ...behaviourFaults(fixture, before, await executePhp(fixture.target, alone.files)),
    ];
    if (faults.length > 0 || !only || fixture.values("after").length > 0) return faults;

    const together = await upgradeTwice(fixture.input, { ...options, with: only });
    const changes = differences(alone.files, together.files);
    const { output } = changes.length > 0 ? await executePhp(fixture.target, together.files) : before;
    if (output !== before.output)
      together.faults.push(`${printedDifferently(before.output, output)}\n${changes.join("\n")}`);
    return together.faults.map((fault) => `with all default transforms: ${fault}`);
  } catch (error) {
    return [causeOf(error)];
  }
}

async function upgradeTwice(input: Files, options: UpgradeOptions): Promise<Upgraded> {
  const cwd = mkdtempSync(join(tmpdir(), "phplift-fixture-"));
  const read = (): Files => new Map([...input.keys()].map((path) => [path, readFileSync(join(cwd, path))]));
  try {
    for (const [path, bytes] of input) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), bytes);
    }
    const result = await runUpgrade({ ...options, cwd });
    const files = read();
    if (result.files.length > 0) await runUpgrade({ ...options, cwd });
    const errors = result.errors.map(({ path, line = 0, message }) => `${path}:${line}: ${message}`);
    return {
      files,
      result,
      faults: [...errors, ...differences(files, read()).map((diff) => `a second run changed it again\n${diff}`)],
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function differences(expected: Files, actual: Files): string[] {
  return [...expected].flatMap(([path, bytes]) =>
    actual.get(path)?.equals(bytes)
      ? []
      : createTwoFilesPatch(`${path} (expected)`, `${path} (actual)`, String(bytes), String(actual.get(path))),
  );
}

/** Findings must be just those listed, as `path:line` and any words of the message. Skips may be more. */
function reportFaults(fixture: Fixture, { findings, skipped }: RunResult): string[] {
  const listed = fixture.values("finding");
  const fits = (header: string, { path, line, message }: RunResult["findings"][0]): boolean => {
    const [place, ...words] = header.split(" ");
    return place === `${path}:${line}` && message.includes(words.join(" "));
  };
  const reasons = skipped.map(({ reason }) => reason);
  return [
    ...listed
      .filter((header) => !findings.some((finding) => fits(header, finding)))
      .map((header) => `no finding at ${header}`),
    ...findings
      .filter((finding) => !listed.some((header) => fits(header, finding)))
      .map(({ path, line, message }) => `unlisted finding: ${path}:${line} ${message}`),
    ...fixture
      .values("skipped")
      .filter((words) => !reasons.some((reason) => reason.includes(words)))
      .map((words) => `no skip says "${words}"; the reasons are ${JSON.stringify(reasons)}`),
  ];
}

function behaviourFaults(fixture: Fixture, before: Execution, after: Execution): string[] {
  switch (fixture.values("after")[0]) {
    case "fails":
      return FAILS.test(after.output) ? [] : [`it should fail on the target, but printed: ${after.output}`];
    case "differs":
      return after.output !== before.output && !FAILS.test(after.output)
        ? []
        : [`it should run and print something else on the target, but printed: ${after.output}`];
  }
  const faults = after.output === before.output ? [] : [printedDifferently(before.output, after.output)];
  if (fixture.values("deprecations").length === 0)
    return [...faults, ...after.deprecations.map((message) => `still deprecated: ${message}`)];
  return after.deprecations.length > 0 ? faults : [...faults, "deprecations should remain, but the target raises none"];
}

function printedDifferently(before: string, after: string): string {
  return `BEHAVIOUR: it printed ${JSON.stringify(before)}, and now prints ${JSON.stringify(after)}`;
}
