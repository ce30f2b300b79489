import { join } from "node:path";
import type { FileError } from "../project/errors.js";
import { compareText, relativePath } from "../project/paths.js";
import type { Flag, Severity } from "../rewrite/outcome.js";
import type { Tier, Transform } from "../rewrite/transform.js";
import { REQUIREMENT_ID } from "./composer-checks.js";
import type { Job } from "./job.js";
import type { Place, Plan } from "./results.js";

export interface ChangedFile {
  path: string;
  /** Unified hunks, one character a byte. */
  hunks: string;
  changes: { id: string; line: number; tier: Tier; round: number }[];
}

export interface ReportedFinding extends Place {
  id: string;
  path: string;
  message: string;
  severity: Severity;
  php?: string;
}

export interface ReportedSkip {
  id: string;
  path: string;
  line: number;
  reason: string;
  needs?: Flag;
}

/** All that the reports are made from. Paths are relative to the current folder, and lines fit the files on disk. */
export class RunResult {
  isDryRun = false;
  filesChecked = 0;
  readonly files: ChangedFile[] = [];
  readonly findings: ReportedFinding[] = [];
  readonly skipped: ReportedSkip[] = [];
  readonly errors: FileError[] = [];
  readonly notices: string[] = [];
  readonly targets = new Set<string>();
  /** The transforms that only `--unsafe` kept from running. */
  readonly withheld = new Set<string>();
  readonly transforms = new Map<string, Pick<Transform, "since" | "summary">>();

  constructor(readonly cwd: string) {}

  /** `isWritten` says whether the files on disk hold the plan's changes. */
  add(job: Job, plan: Plan, isWritten: boolean): void {
    const side = Number(isWritten) as 0 | 1;
    const prefix = relativePath(this.cwd, job.root);
    const shown = (path: string): string =>
      (prefix === "" ? path : relativePath(this.cwd, join(job.root, path))) || ".";
    const reportedOnce = new Set<string>();
    for (const { path: own, patch, changes, skips, findings, warning } of plan.files) {
      const path = shown(own);
      if (patch)
        this.files.push({
          path,
          hunks: patch.hunks,
          changes: changes.map(({ id, lines, tier, round }) => ({ id, line: lines[side], tier, round })),
        });
      for (const { id, lines, reason, needs } of skips)
        this.skipped.push({ id, path, line: lines[side], reason, needs });
      for (const { places, onceKey, ...finding } of findings) {
        if (onceKey === undefined || !reportedOnce.has(onceKey))
          this.findings.push({ ...finding, path, ...places[side] });
        if (onceKey !== undefined) reportedOnce.add(onceKey);
      }
      if (warning) this.notices.push(`Warning: ${path}: ${warning}.`);
    }
    for (const error of [...job.errors, ...plan.errors]) this.errors.push({ ...error, path: shown(error.path) });
    for (const list of [this.files, this.findings, this.skipped, this.errors])
      list.sort((a, b) => compareText(a.path, b.path));
    for (const { id, since, summary } of job.catalogue) this.transforms.set(id, { since, summary });
    this.transforms.set(REQUIREMENT_ID, {
      since: job.profiles[0]!.target,
      summary: "Raise the PHP version that composer.json requires.",
    });
    for (const id of job.profiles.flatMap(({ withheld }) => withheld)) this.withheld.add(id);
    this.notices.push(...job.notices.filter((notice) => !this.notices.includes(notice)));
    this.targets.add(job.profiles[0]!.target);
    this.filesChecked += job.targets.size;
    this.isDryRun ||= job.dryRun;
  }
}
