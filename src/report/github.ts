import type { RunResult } from "../run/run-result.js";
import { annotationsOf } from "./annotations.js";

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** GitHub Actions' workflow commands. */
export function githubReport(result: RunResult): string {
  const commands = annotationsOf(result).map(({ id, path, line, column, level, message }) => {
    const properties = Object.entries({ file: path, line, col: column, title: `phplift ${id}` })
      .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${escaped(String(value), /[%\r\n:,]/g)}`))
      .join(",");
    return `::${level === "note" ? "notice" : level} ${properties}::${escaped(message, /[%\r\n]/g)}\n`;
  });
  return commands.join("");
}
