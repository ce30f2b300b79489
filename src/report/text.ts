import type { FileError } from "../project/errors.js";
import type { RunResult } from "../run/run-result.js";
import type { Palette } from "./colours.js";

/** File names and code can hold line breaks and terminal escapes. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) =>
    JSON.stringify(character)
      .slice(1, -1)
      .replace(/\p{Cc}/u, "?"),
  );
}

export function errorLine({ path, line, message }: FileError, colours: Palette): string {
  return `${colours.red("error")}: ${printable(`${path}${line === undefined ? "" : `:${line}`}: ${message}`)}\n`;
}

/** The findings, and with `verbose` the candidates that were left alone, a line each. */
export function textReport({ findings, skipped }: RunResult, verbose: boolean, colours: Palette): string {
  const findingLines = findings.map(
    ({ id, path, line, column, message }) =>
      `${colours.bold(printable(`${path}:${line}:${column}`))}: ${printable(message)} ${colours.dim(`[${id}]`)}\n`,
  );
  const skipLines = (verbose ? skipped : []).map(
    ({ id, path, line, reason }) =>
      `${printable(`${path}:${line}: left alone: ${reason}`)} ${colours.dim(`[${id}]`)}\n`,
  );
  return [...skipLines, ...findingLines].join("");
}
