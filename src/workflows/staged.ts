import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Git } from "../project/git.js";
import { realPath, relativePath } from "../project/paths.js";
import { mergeTexts } from "../rewrite/merge.js";
import { applyPatch } from "../rewrite/patch.js";
import type { Job, UpgradeOptions } from "../run/job.js";
import { Planner } from "../run/planner.js";
import type { FileResult, Plan } from "../run/results.js";
import type { RunResult } from "../run/run-result.js";
import { readSource } from "../run/sources.js";
import { clearUp, phpFilesAmong, prepareJobs } from "../run/upgrade.js";
import { patchBetween, writeFiles, type Write } from "../run/write.js";
import { parse, PhpSyntaxError } from "../syntax/index.js";

/** Upgrades the project as git's index has it, then makes the same changes in the working files. */
export async function upgradeStaged(options: UpgradeOptions): Promise<RunResult> {
  const git = new Git(realPath(options.cwd ?? "."), "--staged");
  const { modes, differing } = statusOf(git);
  const stagedTextOf = (path: string): string =>
    git.bytes(["cat-file", "--filters", `:0:${relativePath(git.top, path)}`]).toString("latin1");
  const overlay = new Map(
    modes.size > 0 ? phpFilesAmong(differing, options).map((path) => [path, stagedTextOf(path)]) : [],
  );
  const { jobs, result } = await prepareJobs(options, { overlay, limitTo: new Set(modes.keys()) });
  for (const job of jobs) {
    job.updateComposer = false;
    const plan = !clearUp(job)
      ? { files: [], errors: [] }
      : job.dryRun
        ? await new Planner(job, {}).plan(job.targets)
        : await fix(job, git, modes);
    result.add(job, plan, !job.dryRun);
  }
  return result;
}

/** The mode of each plain file with staged changes, and the plain files whose working text is not the staged one. */
function statusOf(git: Git): { modes: Map<string, string>; differing: string[] } {
  const modes = new Map<string, string>();
  const differing: string[] = [];
  for (const row of git.fields([
    "--no-optional-locks",
    "status",
    "--porcelain=v2",
    "-z",
    "--no-renames",
    "--untracked-files=no",
  ])) {
    const [, staged, working, mode, path] = /^1 (.)(.) \S+ \d+ (100\d+) \d+ \w+ \w+ ([^]*)$/.exec(row) ?? [];
    if (!path) continue;
    if (staged !== ".") modes.set(join(git.top, path), mode!);
    if (working !== ".") differing.push(join(git.top, path));
  }
  return { modes, differing };
}

async function fix(job: Job, git: Git, modes: ReadonlyMap<string, string>): Promise<Plan> {
  const targets = new Map(job.targets);
  for (;;) {
    const plan = await new Planner(job, {}).plan(targets);
    const fixes = plan.files.flatMap((file) => {
      const staged = file.patch && (job.overlay.get(file.path) ?? readSource(join(job.root, file.path)).text);
      return file.patch && staged ? { file, staged, fixed: applyPatch(staged, file.patch.hunks) } : [];
    });
    const working = await workingPlan(
      job,
      fixes.map(({ file }) => file),
    );
    const writes: Write[] = [];
    const unmerged: FileResult[] = [];
    for (const { file, staged, fixed } of fixes) {
      const path = join(job.root, file.path);
      if (!existsSync(path)) continue;
      const { text } = readSource(path);
      const merged = mergeTexts(staged, text, fixed);
      if (merged === text) continue;
      if (merged === undefined || !parses(merged) || !isStillRight(file, working)) unmerged.push(file);
      else
        writes.push({ path: file.path, patch: job.overlay.has(file.path) ? patchBetween(text, merged) : file.patch! });
    }
    // Half of a change across files would break the working tree, so such a file is not fixed at all.
    const blocked = unmerged.filter(({ changes }) => changes.some(({ jointKey }) => jointKey));
    for (const { path } of blocked)
      job.notices.push(`${path} is left as it is: its fix clashes with unstaged changes.`);
    const errors = blocked.length > 0 ? [] : writeFiles(job.root, writes);
    job.errors.push(...errors);
    for (const { path } of [...blocked, ...errors]) targets.delete(path);
    if (blocked.length + errors.length > 0) continue;
    for (const { path } of unmerged)
      job.notices.push(`${path}: only the staged text is fixed, since the fix clashes with unstaged changes.`);
    stage(
      git,
      fixes.map(({ file, fixed }) => ({ path: join(job.root, file.path), text: fixed })),
      modes,
    );
    return plan;
  }
}

/** What phplift would do to those files as the working tree has them; undefined if that is the same as the index. */
async function workingPlan(job: Job, files: readonly FileResult[]): Promise<Plan | undefined> {
  if (job.overlay.size === 0 || files.length === 0) return undefined;
  const isThere = (path: string): boolean => !job.overlay.has(path) || existsSync(join(job.root, path));
  const planner = new Planner({ ...job, overlay: new Map(), files: job.files.filter(isThere) }, {});
  return planner.plan(new Map([...job.targets].filter(([path]) => isThere(path))));
}

/** Unstaged code can make a fix wrong, as a new write to a property does `readonly`. Then it is offered less often. */
function isStillRight({ path, changes }: FileResult, working: Plan | undefined): boolean {
  if (!working) return true;
  const offered = working.files.find((file) => file.path === path)?.changes ?? [];
  const count = (list: typeof changes, id: string): number => list.filter((change) => change.id === id).length;
  return changes.every(({ id }) => count(offered, id) >= count(changes, id));
}

function parses(text: string): boolean {
  try {
    return Boolean(parse(text));
  } catch (error) {
    if (error instanceof PhpSyntaxError) return false;
    throw error;
  }
}

function stage(git: Git, files: readonly { path: string; text: string }[], modes: ReadonlyMap<string, string>): void {
  if (files.length === 0) return;
  const rows = files.map(({ path, text }) => {
    const name = relativePath(git.top, path);
    return `${modes.get(path)} ${git.text(["hash-object", "-w", "--stdin", `--path=${name}`], { input: Buffer.from(text, "latin1") })}\t${name}\0`;
  });
  const update = (env?: NodeJS.ProcessEnv): Buffer =>
    git.bytes(["update-index", "-z", "--index-info"], { input: rows.join(""), env });
  update();
  // `git commit <path>` commits from an index of its own, and afterwards keeps the one that it has locked.
  const index = process.env.GIT_INDEX_FILE ?? "";
  if (/^next-index-\d+\.lock$/.test(basename(index))) update({ GIT_INDEX_FILE: join(dirname(index), "index.lock") });
}
