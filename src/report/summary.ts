import type { RunResult } from "../run/run-result.js";
import type { Palette } from "./colours.js";
import { printable } from "./text.js";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** How often each key occurs, most frequent first. */
function tally(keys: readonly string[]): [key: string, count: number][] {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
}

function table(items: readonly { id: string }[]): string[] {
  return tally(items.map(({ id }) => id)).map(([id, count]) => `${String(count).padStart(7)}  ${id}`);
}

function someOf(ids: readonly string[]): string {
  return ids.length > 4 ? `${ids.slice(0, 3).join(", ")} and ${ids.length - 3} more` : ids.join(", ");
}

export function headline({ files, filesChecked, targets, isDryRun, errors }: RunResult): string {
  if (filesChecked + files.length === 0) return "No PHP file was checked.";
  const count = files.reduce((sum, { changes }) => sum + changes.length, 0);
  const outcome =
    files.length === 0
      ? errors.length > 0
        ? "No changes"
        : "Nothing to change"
      : `${isDryRun ? "Would make" : "Made"} ${counted(count, "change")} in ${counted(files.length, "file")}`;
  return `${outcome} (${counted(filesChecked, "file")} checked${targets.size > 0 ? ` for PHP ${[...targets].join(", ")}` : ""}).`;
}

/** The closing summary: what changed, what needs a person, and what other flags would add. */
export function summary(result: RunResult, verbose: boolean, colours: Palette): string {
  const { files, findings, skipped, errors, withheld } = result;
  const lines = [colours.bold(headline(result)), ...table(files.flatMap(({ changes }) => changes))];
  if (findings.length > 0)
    lines.push(
      colours.yellow(`${counted(findings.length, "finding")} ${findings.length === 1 ? "needs" : "need"} a person.`),
      ...table(findings),
    );
  const failed = new Set(errors.map(({ path }) => path));
  if (failed.size > 0) lines.push(colours.red(`${counted(failed.size, "file")} could not be handled.`));
  for (const flag of ["--unsafe", "--app"]) {
    const lifted = skipped.filter(({ needs }) => needs === flag);
    const ids = tally(lifted.map(({ id }) => id)).map(([id]) => id);
    const gains = [
      ...(lifted.length > 0 ? [`add up to ${counted(lifted.length, "change")} (${someOf(ids)})`] : []),
      ...(flag === "--unsafe" && withheld.size > 0 && result.filesChecked > 0
        ? [`${lifted.length > 0 ? "" : "also "}run ${someOf([...withheld])}`]
        : []),
    ];
    if (gains.length > 0) lines.push(`${flag} would ${gains.join(", and ")}.`);
  }
  if (skipped.length > 0 && !verbose)
    lines.push(colours.dim(`${counted(skipped.length, "candidate")} left alone; --verbose says why.`));
  return [...result.notices.map(printable), ...lines].map((line) => `${line}\n`).join("");
}
