import type { Range } from "../syntax/index.js";
import type { Edit } from "./edits.js";
import type { Tier } from "./transform.js";

/** Edits that apply together or not at all. */
export interface Change {
  id: string;
  tier: Tier;
  /** The place that reports point to. */
  offset: number;
  /** Sorted. */
  edits: Edit[];
  /** Code that no other change of the same pass may touch. */
  claims: Range[];
  /** What a person must know once the change is made. */
  findings: Finding[];
  /** Set on one part of a change that spans files. */
  joint?: { key: string; parts: number };
}

export type Flag = "--unsafe" | "--app";

export interface Skip {
  id: string;
  offset: number;
  reason: string;
  /** The flag that would lift it. */
  needs?: Flag;
}

/** `changed`: it runs on, but does something else. `note`: nothing that PHP objects to. */
export type Severity = "deprecated" | "fatal" | "changed" | "note";

export interface Finding {
  id: string;
  offset: number;
  message: string;
  severity: Severity;
  php?: string;
  /** Findings that share this are reported once a project. */
  onceKey?: string;
}

/** What one pass over one file proposes and notices. */
export interface Outcome {
  changes: Change[];
  skips: Skip[];
  findings: Finding[];
}

/** A transform threw, or wrote code that does not parse. */
export class TransformError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}
