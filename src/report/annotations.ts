import type { RunResult } from "../run/run-result.js";

export const ERROR_ID = "file-error";

/** One remark on one place, as CI systems show them. */
export interface Annotation {
  id: string;
  path: string;
  line: number;
  column?: number;
  level: "error" | "warning" | "note";
  message: string;
}

/** A run's errors, findings and changes. A change that is made is only a note; one that is still due is a warning. */
export function annotationsOf({ errors, findings, files, transforms, isDryRun }: RunResult): Annotation[] {
  return [
    ...errors.map(({ path, line = 1, message }): Annotation => ({ id: ERROR_ID, path, line, level: "error", message })),
    ...findings.map(({ id, path, line, column, message, severity }): Annotation => {
      return {
        id,
        path,
        line,
        column,
        message,
        level: severity === "fatal" ? "error" : severity === "note" ? "note" : "warning",
      };
    }),
    ...files.flatMap(({ path, changes }) =>
      changes.map(({ id, line }): Annotation => {
        const message = `${isDryRun ? "Would change" : "Changed"}: ${transforms.get(id)?.summary ?? id}`;
        return { id, path, line, level: isDryRun ? "warning" : "note", message };
      }),
    ),
  ];
}
