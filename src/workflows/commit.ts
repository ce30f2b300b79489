import { join } from "node:path";
import { causeOf, UsageError } from "../project/errors.js";
import { Git } from "../project/git.js";
import { realPath, relativePath } from "../project/paths.js";
import { applyPatch } from "../rewrite/patch.js";
import { isFix } from "../rewrite/selection.js";
import { REQUIREMENT_ID } from "../run/composer-checks.js";
import type { Job, Scope, UpgradeOptions } from "../run/job.js";
import { Planner, type Observers } from "../run/planner.js";
import type { FileResult, Plan } from "../run/results.js";
import type { RunResult } from "../run/run-result.js";
import { readSource } from "../run/sources.js";
import { carryOut, clearUp, prepareJobs } from "../run/upgrade.js";
import { patchBetween, writeFiles, writesOf, type Write } from "../run/write.js";

/** Upgrades, with one commit a transform. Each commit holds a whole run of the transforms so far, so it works. */
export async function upgradeInCommits(
  options: UpgradeOptions,
  scope: Scope,
  observers: Observers,
): Promise<RunResult> {
  const { jobs, result } = await prepareJobs({ ...options, dryRun: false }, scope);
  const cleared = jobs.filter(clearUp);
  const repositories = cleared.map((job) => cleanRepository(job.root, writablePaths(job)));
  if (jobs.length === 0 && result.errors.length === 0) cleanRepository(realPath(options.cwd ?? "."), []);
  for (const job of jobs) {
    const git = repositories[cleared.indexOf(job)];
    const plan = git ? await carryOut({ ...job, dryRun: true }, undefined, observers) : { files: [], errors: [] };
    if (git) await commitPlan(job, plan, git);
    result.add(job, plan, true);
  }
  return result;
}

function writablePaths({ root, targets, updateComposer }: Job): string[] {
  return [...targets.keys(), ...(updateComposer ? ["composer.json"] : [])].map((path) => join(root, path));
}

/** An untracked file is in the way only if it could be changed, as no commit would hold that change. */
function cleanRepository(folder: string, writable: readonly string[]): Git {
  const git = new Git(folder, "--commit");
  const names = writable.map((path) => relativePath(git.top, path));
  const holdsWritable = (path: string): boolean =>
    path.endsWith("/") ? names.some((name) => name.startsWith(path)) : names.includes(path);
  const dirty = git
    .fields(["status", "--porcelain", "-z", "--untracked-files=normal"])
    .find((row) => !row.startsWith("?? ") || holdsWritable(row.slice(3)));
  if (dirty)
    throw new UsageError(
      `--commit needs a clean work tree, but ${dirty.slice(3)} is not committed. Commit or stash it first.`,
    );
  if (!git.tryText(["var", "GIT_COMMITTER_IDENT"]))
    throw new UsageError("--commit needs git's user.name and user.email to be set");
  return git;
}

async function commitPlan(job: Job, plan: Plan, git: Git): Promise<void> {
  const textOf = (path: string): string => readSource(join(job.root, path)).text;
  const finalTexts = writesOf(plan.files).map(({ path, patch }) => ({
    path,
    text: applyPatch(textOf(path), patch.hunks),
  }));
  const ids = commitOrder(job, plan);
  for (const [index, id] of ids.entries()) {
    const files = plan.files.filter(({ changes }) => changes.some((change) => change.id === id));
    let writes: Write[];
    // The last commit ends at the very text of a plain run, which is what the report describes.
    if (index === ids.length - 1)
      writes = finalTexts.flatMap(({ path, text }) =>
        textOf(path) === text ? [] : { path, patch: patchBetween(textOf(path), text) },
      );
    else writes = writesOf(id === REQUIREMENT_ID ? files : await planStep(job, ids.slice(0, index + 1), files, plan));
    const [error] = writeFiles(job.root, writes);
    if (error)
      throw new UsageError(
        `${error.path}: ${error.message}. The commits before ${id} are made, and the work tree is clean.`,
      );
    if (git.tryText(["diff", "--quiet", "--ignore-submodules=dirty"]) !== undefined) continue;
    try {
      // A hook that runs phplift would make all later changes in this commit.
      git.bytes(["commit", "--all", "--no-verify", "--quiet", "--file=-"], { input: messageFor(id, job) });
    } catch (error) {
      throw new UsageError(
        `${causeOf(error)}. The changes of ${id} are in the work tree; commit them, and run phplift again for the rest.`,
      );
    }
  }
}

/** The requirement first, then the fixes, without which the code may not run; then each after those that it builds on. */
function commitOrder({ catalogue }: Job, { files }: Plan): string[] {
  const firstRounds = new Map<string, number>();
  for (const { id, round } of files.flatMap(({ changes }) => changes))
    firstRounds.set(id, Math.min(round, firstRounds.get(id) ?? round));
  const used = catalogue.filter(({ id }) => firstRounds.has(id));
  used.sort((a, b) => Number(isFix(b)) - Number(isFix(a)) || firstRounds.get(a.id)! - firstRounds.get(b.id)!);
  return [...(firstRounds.has(REQUIREMENT_ID) ? [REQUIREMENT_ID] : []), ...used.map(({ id }) => id)];
}

async function planStep(
  job: Job,
  ids: readonly string[],
  files: readonly FileResult[],
  whole: Plan,
): Promise<FileResult[]> {
  const profiles = job.profiles.map((profile) => ({
    ...profile,
    transforms: profile.transforms.filter((id) => ids.includes(id)),
  }));
  // A change across files can have parts that edit nothing, in files that the plan does not list.
  const isJoint = files.some(({ changes }) => changes.some(({ id, jointKey }) => jointKey && id === ids.at(-1)));
  const paths = new Set(files.map(({ path }) => path));
  const failed = new Set(whole.errors.map(({ path }) => path));
  const targets = [...job.targets].filter(([path]) => (isJoint ? !failed.has(path) : paths.has(path)));
  return (await new Planner({ ...job, profiles, coversFolders: false }, {}).plan(new Map(targets))).files;
}

function messageFor(id: string, { catalogue, profiles }: Job): string {
  const transform = catalogue.find((candidate) => candidate.id === id);
  const { target } = profiles[0]!;
  if (!transform) return `Require PHP ${target}\n\nThe commits that follow use its syntax.\n`;
  return `Apply ${id}\n\n${transform.summary}\n\nMade by phplift for PHP ${target}.\n`;
}
