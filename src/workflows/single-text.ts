import { resolve } from "node:path";
import { realPath } from "../project/paths.js";
import { applyPatch } from "../rewrite/patch.js";
import type { UpgradeOptions } from "../run/job.js";
import type { RunResult } from "../run/run-result.js";
import { carryOut, prepareJobs } from "../run/upgrade.js";

/**
 * Upgrades a text as if it were the file at that path, in that file's project, and writes nothing. Texts have one
 * character a byte. The result's lines fit the new text unless the options ask for a dry run.
 */
export async function upgradeText(
  text: string,
  path: string,
  options: UpgradeOptions,
): Promise<{ text: string; result: RunResult }> {
  const overlay = new Map([[realPath(resolve(options.cwd ?? ".", path)), text]]);
  const { jobs, result } = await prepareJobs(
    { ...options, paths: [path], dryRun: options.dryRun ?? false, updateComposer: false },
    { overlay },
  );
  for (const job of jobs) result.add(job, await carryOut({ ...job, dryRun: true }, undefined, {}), !job.dryRun);
  return { text: applyPatch(text, result.files[0]?.hunks ?? ""), result };
}
