import { createHash } from "node:crypto";
import type { RunResult } from "../run/run-result.js";
import { annotationsOf } from "./annotations.js";

const SEVERITIES = { error: "critical", warning: "minor", note: "info" } as const;

/** GitLab's Code Quality report. */
export function gitlabReport(result: RunResult): string {
  const seen = new Map<string, number>();
  const issues = annotationsOf(result).map(({ id, path, line, level, message }) => {
    // Without the line in it, a fingerprint survives edits above, so a merge request shows only what is new.
    const identity = JSON.stringify([id, path, message]);
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    return {
      description: message,
      check_name: id,
      fingerprint: createHash("sha1")
        .update(`${identity}${seen.get(identity)}`)
        .digest("hex"),
      severity: SEVERITIES[level],
      location: { path, lines: { begin: line } },
    };
  });
  return `${JSON.stringify(issues)}\n`;
}
