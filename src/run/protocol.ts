// What the planner and its shards send each other. All of it is plain data or shared memory.
import type { Layer } from "../analysis/index/summary-store.js";
import type { FileError } from "../project/errors.js";
import type { Tier } from "../rewrite/transform.js";
import type { Range } from "../syntax/index.js";
import type { Profile } from "./profiles.js";
import type { FileResult } from "./results.js";

export interface ShardSetup {
  root: string;
  isApp: boolean;
  plugins: string[];
  profiles: Profile[];
  facts: string[];
  overlay: Map<string, string>;
  vendorFolders: string[];
  /** Whether it runs on the main thread, whose stack is small. */
  isLocal: boolean;
}

export interface Unread {
  path: string;
  number: number;
  /** Set if the file is a target. */
  profile?: number;
  /** Set if reading it killed a worker before. */
  failure?: string;
}

/** What one shard's files did in one round. */
export interface Step {
  /** The new summaries. */
  layer?: Layer;
  changedKeys: number[];
  hasEdited: boolean;
  /** Whether any file of the shard must run again. */
  isBusy: boolean;
  failures: (FileError & { hasPublished: boolean })[];
}

/** A change that waits for the planner's verdict: a part of a change across files, or any change under review. */
export interface Offer {
  path: string;
  index: number;
  id: string;
  tier: Tier;
  identity: string;
  joint?: { key: string; parts: number };
  edits: Range[];
  claims: Range[];
  /** Its hunks, under review. */
  preview?: string;
}

export interface Batch {
  files: FileResult[];
  failures: Step["failures"];
  /** The stamps of the installed packages' files that were read. */
  touched: [path: string, stamp: string][];
  isLast: boolean;
}

export interface Verdict {
  path: string;
  index: number;
  isAccepted: boolean;
}

/** The main thread's stack was too small for a file, so the job must start again on a worker. */
export class NeedsWorker extends Error {}
