import type { FileError } from "../project/errors.js";
import type { Flag, Severity } from "../rewrite/outcome.js";
import type { Tier } from "../rewrite/transform.js";

/** Before the file's changes, and after them. */
export type BeforeAndAfter<Value> = [before: Value, after: Value];

export interface Place {
  line: number;
  column: number;
  /** The line's text, cut short if it is long. */
  code: string;
}

export interface Patch {
  /** Unified hunks, one character a byte. */
  hunks: string;
  hashes: BeforeAndAfter<string>;
}

export interface ChangeRecord {
  id: string;
  tier: Tier;
  /** How many rounds of the whole run went before it. */
  round: number;
  /** Shared by the parts of a change across files. */
  jointKey?: string;
  lines: BeforeAndAfter<number>;
}

export interface SkipRecord {
  id: string;
  reason: string;
  needs?: Flag;
  lines: BeforeAndAfter<number>;
}

export interface FindingRecord {
  id: string;
  message: string;
  severity: Severity;
  php?: string;
  onceKey?: string;
  places: BeforeAndAfter<Place>;
}

/** What planning gives for one file: plain data, which crosses threads and is cached. */
export interface FileResult {
  path: string;
  patch?: Patch;
  changes: ChangeRecord[];
  skips: SkipRecord[];
  findings: FindingRecord[];
  warning?: string;
  /** Whether it holds a part of a change across files whose other parts were not on offer. */
  hasUnmetOffer?: boolean;
}

export interface Plan {
  /** Sorted by path, without the files that have nothing to report. */
  files: FileResult[];
  errors: FileError[];
}
