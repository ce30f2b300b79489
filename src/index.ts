// "phplift": the API.
import { resolve } from "node:path";
import { jsonReport, type Report } from "./report/json.js";
import type { UpgradeOptions } from "./run/job.js";
import { runUpgrade } from "./run/upgrade.js";
import { toBytes } from "./syntax/index.js";
import { upgradeText } from "./workflows/single-text.js";

export { UsageError } from "./project/errors.js";
export { defineTransform, php, type PhpVersion, type Transform, type TransformFile } from "./transform.js";
export type { Report, UpgradeOptions };

/** A folder that does not exist, and so is a project of one file. */
const NOWHERE = resolve("/phplift-source");

export interface SourceOptions extends Omit<UpgradeOptions, "paths" | "dryRun" | "updateComposer" | "shard"> {
  /** Treat the code as this file of its project. Without it, the code stands alone. */
  path?: string;
}

export interface UpgradedSource extends Report {
  /** The upgraded code; as it was, if the report has an error. The report's lines refer to it. */
  code: string;
}

/** Upgrades the files, as the command does, and gives its JSON report. Wrong options throw a `UsageError`. */
export async function upgradeProject(options: UpgradeOptions = {}): Promise<Report> {
  return jsonReport(await runUpgrade(options));
}

/** Upgrades the text of one PHP file, opening tag and all. It writes nothing. */
export async function upgradeSource(code: string, { path, ...options }: SourceOptions = {}): Promise<UpgradedSource> {
  const plugins = options.plugins?.map((name) => (name.startsWith(".") ? resolve(options.cwd ?? ".", name) : name));
  const alone = path === undefined ? { cwd: NOWHERE, config: false as const, cache: false, plugins } : {};
  const { text, result } = await upgradeText(toBytes(code), path ?? "source.php", {
    ...options,
    ...alone,
    dryRun: false,
  });
  return { ...jsonReport(result), code: result.files.length > 0 ? Buffer.from(text, "latin1").toString() : code };
}
