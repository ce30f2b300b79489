import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { FileError } from "../project/errors.js";
import { DEFAULT_EXTENSIONS, extensionTest } from "../project/find-files.js";
import { compareText, isWithin, realPath } from "../project/paths.js";
import { checkComposer } from "./composer-checks.js";
import { configFor, prepareJob, type Job, type Scope, type UpgradeOptions } from "./job.js";
import { groupByRoot } from "./named-paths.js";
import { Planner, type Observers } from "./planner.js";
import type { Plan } from "./results.js";
import { RunResult } from "./run-result.js";
import { planShard } from "./sharding.js";
import { recover, wasCutShort } from "./recovery.js";
import { writeFiles, writesOf } from "./write.js";

/** A job for each project that the paths belong to, and the result so far. Wrong usage throws here, before any work. */
export async function prepareJobs(
  options: UpgradeOptions,
  scope: Scope = {},
): Promise<{ jobs: Job[]; result: RunResult }> {
  const cwd = realPath(resolve(options.cwd ?? "."));
  const config = options.paths?.length ? undefined : configFor(cwd, cwd, options.config);
  const configured = config?.values.paths?.map((path) => resolve(config.folder, path));
  const paths = options.paths?.length ? options.paths : (configured ?? ["."]);
  const { byRoot, errors, notices } = groupByRoot(
    scope.limitTo ? limited(paths, scope.limitTo, { ...options, cwd }) : paths,
    cwd,
    scope.overlay ?? new Map(),
  );
  const result = new RunResult(cwd);
  result.isDryRun = options.dryRun ?? false;
  result.errors.push(...errors);
  result.notices.push(...notices);
  const jobs: Job[] = [];
  for (const [root, named] of byRoot) jobs.push(await prepareJob(root, named, { ...options, cwd }, scope));
  return { jobs, result };
}

/** The files that have one of the extensions configured where they lie. */
export function phpFilesAmong(paths: Iterable<string>, { cwd = ".", config, extensions }: UpgradeOptions): string[] {
  const tests = new Map<string, (path: string) => boolean>();
  return [...paths].filter((path) => {
    const folder = dirname(path);
    if (!tests.has(folder))
      tests.set(
        folder,
        extensionTest(extensions ?? configFor(folder, cwd, config)?.values.extensions ?? DEFAULT_EXTENSIONS),
      );
    return tests.get(folder)!(path);
  });
}

/** The listed PHP files that lie in the paths. A path that does not exist stays, so that it is reported. */
function limited(
  paths: readonly string[],
  listed: ReadonlySet<string>,
  options: UpgradeOptions & { cwd: string },
): string[] {
  const places = paths.map((path) => realPath(resolve(options.cwd, path)));
  const within = [...listed].filter((path) => places.some((place) => isWithin(place, path)));
  return [...phpFilesAmong(within, options), ...places.filter((place) => !listed.has(place) && !existsSync(place))];
}

export async function runUpgrade(
  options: UpgradeOptions,
  scope: Scope = {},
  observers: Observers = {},
): Promise<RunResult> {
  const { jobs, result } = await prepareJobs(options, scope);
  for (const job of jobs) result.add(job, await carryOut(job, options.shard, observers), !job.dryRun);
  return result;
}

/** Clears up after a run that was cut short, unless this one may not write. False if the project must be left alone. */
export function clearUp(job: Job): boolean {
  if (!job.dryRun) {
    const errors = recover(job.root, job.workFiles, job.notices);
    job.errors.push(...errors);
    return errors.length === 0;
  }
  if (wasCutShort(job.root, job.workFiles))
    job.notices.push("An earlier run was cut short while it wrote. The next run without --dry-run puts that right.");
  return true;
}

/** Plans a job and, unless it is a dry run, writes it. A file that cannot be written is left out of a new plan. */
export async function carryOut(job: Job, shard: UpgradeOptions["shard"], observers: Observers): Promise<Plan> {
  if (!clearUp(job)) return { files: [], errors: [] };
  const composer = (shard?.index ?? 1) === 1 ? checkComposer(job) : { notices: [] };
  job.notices.push(...composer.notices);
  const unwritable = new Map<string, FileError>();
  for (;;) {
    const planner = new Planner(job, observers);
    const targets = new Map([...job.targets].filter(([path]) => !unwritable.has(path)));
    const plan = await (shard ? planShard(planner, targets, shard) : planner.plan(targets));
    const extra = composer.result && !unwritable.has(composer.result.path) ? [composer.result] : [];
    const files = [...plan.files, ...extra].sort((a, b) => compareText(a.path, b.path));
    const errors = job.dryRun ? [] : writeFiles(job.root, writesOf(files));
    if (errors.length === 0) return { files, errors: [...plan.errors, ...unwritable.values()] };
    for (const error of errors) unwritable.set(error.path, error);
  }
}
