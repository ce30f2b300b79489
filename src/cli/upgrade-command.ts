import { resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Format } from "../project/config.js";
import { UsageError } from "../project/errors.js";
import { realPath } from "../project/paths.js";
import { paletteFor } from "../report/colours.js";
import { colouredDiff, fileDiff } from "../report/diff.js";
import { jsonReport } from "../report/json.js";
import { summary } from "../report/summary.js";
import { errorLine, textReport } from "../report/text.js";
import { configFor, type Scope } from "../run/job.js";
import type { RunResult } from "../run/run-result.js";
import { runUpgrade } from "../run/upgrade.js";
import type { Invocation } from "./arguments.js";
import { ProgressBar } from "./progress.js";
import { tuneV8ForThreads } from "./tune-v8.js";

// What few runs need is loaded when they do.
const REPORTS: Record<Exclude<Format, "text">, (result: RunResult) => Promise<string>> = {
  json: async (result) => `${JSON.stringify(jsonReport(result))}\n`,
  html: async (result) => (await import("../report/html.js")).htmlReport(result),
  github: async (result) => (await import("../report/github.js")).githubReport(result),
  gitlab: async (result) => (await import("../report/gitlab.js")).gitlabReport(result),
  sarif: async (result) => (await import("../report/sarif.js")).sarifReport(result),
};

export async function upgradeCommand(invocation: Invocation): Promise<number> {
  const { options, stdinFilename } = invocation;
  const { stdout, stderr } = process;
  const isFilter = stdinFilename !== undefined && !options.dryRun && (invocation.format ?? "text") === "text";
  // First, so that a filter prints its text even if the configuration is wrong.
  const fromInput = stdinFilename === undefined ? undefined : await upgradeInput(invocation, stdinFilename, isFilter);
  const configured =
    configFor(realPath(resolve(stdinFilename ?? options.paths?.[0] ?? ".")), realPath("."), options.config)?.values ??
    {};
  const {
    format = isFilter ? "text" : (configured.format ?? "text"),
    verbose = configured.verbose ?? false,
    failOnFindings = configured.failOnFindings,
  } = invocation;
  const result = fromInput ?? (await upgradeFiles(invocation));
  const [out, err] = [paletteFor(stdout), paletteFor(stderr)];
  if (format !== "text") stdout.write(await REPORTS[format](result));
  else if (result.isDryRun || isFilter) {
    // Standard output holds the diff or the code alone, so that it can be piped on.
    for (const file of isFilter ? [] : result.files) stdout.write(colouredDiff(fileDiff(file), out), "latin1");
    stderr.write(textReport(result, verbose, err));
  } else stdout.write(textReport(result, verbose, out));
  stderr.write(
    result.errors.map((error) => errorLine(error, err)).join("") + (isFilter ? "" : summary(result, verbose, err)),
  );
  if (result.errors.length > 0) return 2;
  return (result.isDryRun && result.files.length > 0) || (failOnFindings && result.findings.length > 0) ? 1 : 0;
}

async function upgradeFiles({ options, staged, since, commit, interactive }: Invocation): Promise<RunResult> {
  if (staged) return (await import("../workflows/staged.js")).upgradeStaged(options);
  const scope: Scope = {};
  if (since !== undefined)
    scope.limitTo = new (await import("../project/git.js")).Git(".", "--since").changedSince(since);
  const review = interactive ? new (await import("./interactive.js")).Review() : undefined;
  const progress = new ProgressBar();
  const upgrade = commit ? (await import("../workflows/commit.js")).upgradeInCommits : runUpgrade;
  try {
    return await upgrade(options, scope, {
      beforeThreads: tuneV8ForThreads,
      ...(review ? { review: (proposal) => review.decide(proposal) } : { onProgress: progress.update }),
    });
  } finally {
    progress.clear();
    review?.close();
  }
}

/** As a filter it always prints the code, unchanged if anything fails, so that an editor's buffer is never lost. */
async function upgradeInput({ options }: Invocation, path: string, isFilter: boolean): Promise<RunResult> {
  let text = (await buffer(process.stdin)).toString("latin1");
  try {
    if (options.paths?.length) throw new UsageError("--stdin-filename takes no other paths");
    const upgraded = await (await import("../workflows/single-text.js")).upgradeText(text, path, options);
    text = upgraded.text;
    return upgraded.result;
  } finally {
    if (isFilter) process.stdout.write(text, "latin1");
  }
}
