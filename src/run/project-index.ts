import { sep } from "node:path";
import { Segment } from "../analysis/index/segment.js";
import { buildLayer, type Layer } from "../analysis/index/summary-store.js";
import { isMetadata } from "../project/installed-packages.js";
import { isSameStamp, stampOf, UNSETTLED } from "../project/stamp.js";
import { BUILD } from "./build-info.js";
import { readEntry, writeEntry } from "./cache-folder.js";
import { isBuiltIn } from "./catalogue.js";
import type { Job } from "./job.js";
import { dialectOf } from "./reader.js";
import { hashOf, sourceOf } from "./sources.js";

/** Below this, reading the changed files again on each run is cheaper than writing the cache anew. */
const MOST_STALE_FILES = 25;

interface StoredLayer {
  paths: string[];
  stamps: string[];
  hashes: string[];
}

/** The summaries of a job's files: from the cache where the file is unchanged, else added as they are read. */
export class ProjectIndex {
  readonly layers: Layer[] = [];
  /** Of each summarised file's text. Empty where the summary must not be cached. */
  readonly hashes = new Map<string, string>();
  /** Settles once the cache has given what it has. */
  readonly restored: Promise<void> | undefined;
  private readonly stamps = new Map<string, string>();
  private readonly entryName: string | undefined;
  private staleCount = 0;

  constructor(private readonly job: Job) {
    // What a plugin's code depends on is not known, so nothing that it computes is cached.
    const isCacheable =
      job.usesCache && job.catalogue.every((transform) => isBuiltIn(transform) || !transform.facts?.length);
    const dialects = new Set(job.profiles.map((profile) => dialectOf(profile).legacyConcat));
    if (!isCacheable || dialects.size > 1) return;
    const key = [BUILD, job.root, [...dialects], job.facts, job.files.some(isMetadata)];
    this.entryName = `${hashOf(Buffer.from(JSON.stringify(key)))}.index`;
    this.restored = this.restore(this.entryName);
  }

  /** The files that have no summary yet. */
  get unread(): string[] {
    return this.job.files.filter((path) => !this.hashes.has(path));
  }

  add(layer: Layer, hashes: readonly string[]): void {
    if (hashes.length > 0) this.layers.push(layer);
    layer.paths.forEach((path, index) => this.hashes.set(path!, hashes[index]!));
    this.staleCount += layer.paths.some((path) => isMetadata(path!)) ? Infinity : hashes.length;
  }

  save(): void {
    if (!this.entryName || this.staleCount <= Math.min(MOST_STALE_FILES, this.job.files.length / 20)) return;
    this.staleCount = 0;
    const isTidy = this.layers.length <= 16 && this.layers.every(({ paths }) => !paths.includes(null));
    const layers = isTidy ? this.layers : [this.merged()];
    const header = layers.map((layer): StoredLayer => {
      const paths = layer.paths as string[];
      return {
        paths,
        stamps: paths.map((path) => this.stamps.get(path)!),
        hashes: paths.map((path) => this.hashes.get(path)!),
      };
    });
    writeEntry(this.entryName, { header, blocks: layers.map(({ memory }) => memory) });
  }

  private async restore(entryName: string): Promise<void> {
    const { files, overlay, root } = this.job;
    const reading = readEntry<StoredLayer[]>(entryName);
    for (const path of files) this.stamps.set(path, overlay.has(path) ? UNSETTLED : stampOf(root + sep + path));
    const entry = await reading;
    entry?.header.forEach((stored, index) =>
      this.layers.push({ memory: entry.blocks[index]!, paths: this.unchangedIn(stored) }),
    );
  }

  private unchangedIn({ paths, stamps, hashes }: StoredLayer): Layer["paths"] {
    return paths.map((path, index) => {
      const [stamp, hash] = [this.stamps.get(path), hashes[index]];
      const isSettled = stamp !== undefined && isSameStamp(stamps[index], stamp);
      if (!hash || stamp === undefined || (!isSettled && this.currentHash(path) !== hash)) return null;
      if (!isSettled && stamp !== UNSETTLED) this.staleCount++;
      this.hashes.set(path, hash);
      return path;
    });
  }

  private currentHash(path: string): string | undefined {
    try {
      return sourceOf(this.job, path).hash;
    } catch {
      return undefined;
    }
  }

  private merged(): Layer {
    const summaries = new Map<string, string>();
    for (const { memory, paths } of this.layers) {
      const segment = new Segment(memory);
      paths.forEach((path, number) => path !== null && summaries.set(path, segment.summaryOf(number)));
    }
    return buildLayer(summaries);
  }
}
