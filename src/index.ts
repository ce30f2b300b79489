// "phplift": the API.
import { jsonReport, type Report } from "./report/json.js";
import type { UpgradeOptions } from "./run/job.js";
import { runUpgrade } from "./run/upgrade.js";

export { UsageError } from "./project/errors.js";
export { defineTransform, php, type PhpVersion, type Transform, type TransformFile } from "./transform.js";
export type { Report, UpgradeOptions };

/** Upgrades the files, as the command does, and gives its JSON report. Wrong options throw a `UsageError`. */
export async function upgradeProject(options: UpgradeOptions = {}): Promise<Report> {
  return jsonReport(await runUpgrade(options));
}
