// Random code prints, returns and writes the same after an upgrade. PHPLIFT_BATCHES=100 makes a long run of it.
import fc from "fast-check";
import { runPhp, upgradeProject } from "../support/product.js";
import { Project } from "../support/project.js";
import { SEED } from "../support/random-php.js";
import { EXPRESSIONS, STATEMENTS } from "./patterns.js";
import { programOf, sample, samplesIn } from "./samples.js";

const BATCHES = Number(process.env.PHPLIFT_BATCHES ?? 1);
const SAMPLES_PER_BATCH = 1500;
const [OLD, TARGET] = ["7.4", "8.5"];

async function outcomesOf(version, program, count) {
  const { output } = await runPhp(version, program);
  const lines = output.split("\n").slice(0, -1);
  if (lines.length !== count) throw new Error(`on PHP ${version} the program stopped at: ${output.slice(-500)}`);
  return lines;
}

async function upgrade(program) {
  const project = new Project({ "main.php": program });
  const { files, errors } = await upgradeProject({ cwd: project.folder, php: TARGET, cache: false });
  expect(errors).toEqual([]);
  return { upgraded: project.read("main.php"), changes: files[0].changes };
}

test.each(Array.from({ length: BATCHES }, (_, batch) => SEED + batch))(
  "rewrites keep behaviour, seed %i",
  async (seed) => {
    const samples = fc.sample(sample, { seed, numRuns: SAMPLES_PER_BATCH, unbiased: true });
    const calls = samples.flatMap(({ calls }, index) => calls.map((values) => ({ index, values })));
    const program = programOf(samples);
    const { upgraded, changes } = await upgrade(program);
    const [originals, results] = [samplesIn(program), samplesIn(upgraded)];

    const old = await outcomesOf(OLD, program, calls.length);
    const before = await outcomesOf(TARGET, program, calls.length);
    const after = await outcomesOf(TARGET, upgraded, calls.length);

    // Where the two versions of PHP disagree on the original code, the upgrade may side with either.
    const clean = calls.map((call, at) => ({ ...call, at })).filter(({ at }) => !before[at].startsWith("!"));
    const differing = clean.filter(({ at }) => after[at] !== before[at] && after[at] !== old[at]);
    const faults = [...new Map(differing.map((call) => [call.index, call])).values()].map(({ index, values, at }) => ({
      original: originals[index].text,
      upgraded: results[index].text,
      values,
      before: before[at],
      after: after[at],
    }));
    expect(faults).toEqual([]);

    const rewritten = samples.filter(({ id }, index) => {
      const { firstLine, lastLine } = results[index];
      return changes.some((change) => change.id === id && change.line >= firstLine && change.line <= lastLine);
    });
    const idle = [...EXPRESSIONS, ...STATEMENTS].filter((pattern) => !rewritten.some(({ id }) => id === pattern.id));
    expect([...new Set(idle.map(({ id }) => id))]).toEqual([]);
    expect(rewritten.length / samples.length).toBeGreaterThan(0.5);
    expect(clean.length / calls.length).toBeGreaterThan(0.5);
  },
);
