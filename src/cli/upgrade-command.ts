import { dirname, resolve } from "node:path";
import type { Format } from "../project/config.js";
import { realPath } from "../project/paths.js";
import { paletteFor } from "../report/colours.js";
import { colouredDiff, fileDiff } from "../report/diff.js";
import { jsonReport } from "../report/json.js";
import { summary } from "../report/summary.js";
import { errorLine, textReport } from "../report/text.js";
import { configFor } from "../run/job.js";
import type { RunResult } from "../run/run-result.js";
import { runUpgrade } from "../run/upgrade.js";
import type { Invocation } from "./arguments.js";
import { ProgressBar } from "./progress.js";

export async function upgradeCommand(invocation: Invocation): Promise<number> {
  const { options, stdinFilename } = invocation;
  const start = stdinFilename === undefined ? resolve(options.paths?.[0] ?? ".") : dirname(resolve(stdinFilename));
  const configured = configFor(realPath(start), realPath("."), options.config)?.values ?? {};
  const {
    format = configured.format ?? "text",
    verbose = configured.verbose ?? false,
    failOnFindings = configured.failOnFindings,
  } = invocation;
  const progress = new ProgressBar();
  const result = await runUpgrade(options, {}, { onProgress: progress.update }).finally(() => progress.clear());
  await printReport(result, format, verbose);
  if (result.errors.length > 0) return 2;
  return (result.isDryRun && result.files.length > 0) || (failOnFindings && result.findings.length > 0) ? 1 : 0;
}

async function printReport(result: RunResult, format: Format, verbose: boolean): Promise<void> {
  const { stdout, stderr } = process;
  const [out, err] = [paletteFor(stdout), paletteFor(stderr)];
  if (format === "json") stdout.write(`${JSON.stringify(jsonReport(result))}\n`);
  else if (result.isDryRun) {
    // Standard output holds the diff alone, so that it can be piped to git apply.
    for (const file of result.files) stdout.write(colouredDiff(fileDiff(file), out), "latin1");
    stderr.write(textReport(result, verbose, err));
  } else stdout.write(textReport(result, verbose, out));
  stderr.write(result.errors.map((error) => errorLine(error, err)).join("") + summary(result, verbose, err));
}
