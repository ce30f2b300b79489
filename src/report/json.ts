import { isUtf8 } from "node:buffer";
import type { Tier } from "../rewrite/transform.js";
import type { RunResult } from "../run/run-result.js";
import { fileDiff } from "./diff.js";

/** What `--format json` prints. Paths are relative to the current folder; lines fit the files as they are on disk. */
export interface Report {
  version: 1;
  files: {
    path: string;
    diff: string;
    /** Present where the diff is not UTF-8: each of its characters then stands for one byte. */
    encoding?: "latin1";
    changes: { id: string; line: number; tier: Tier }[];
  }[];
  findings: { id: string; path: string; line: number; column: number; message: string }[];
  skipped: { id: string; path: string; line: number; reason: string }[];
  /** `line` is null where the whole file is meant. */
  errors: { path: string; line: number | null; message: string }[];
}

export function jsonReport({ files, findings, skipped, errors }: RunResult): Report {
  return {
    version: 1,
    files: files.map((file) => {
      const diff = fileDiff(file);
      const bytes = Buffer.from(diff, "latin1");
      const text = isUtf8(bytes) ? { diff: bytes.toString() } : { diff, encoding: "latin1" as const };
      return { path: file.path, ...text, changes: file.changes.map(({ id, line, tier }) => ({ id, line, tier })) };
    }),
    findings: findings.map(({ id, path, line, column, message }) => ({ id, path, line, column, message })),
    skipped: skipped.map(({ id, path, line, reason }) => ({ id, path, line, reason })),
    errors: errors.map(({ path, line, message }) => ({ path, line: line ?? null, message })),
  };
}
