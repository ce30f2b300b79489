import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import type { FileError } from "../project/errors.js";
import { compareText } from "../project/paths.js";
import { sizeOf } from "../project/stamp.js";
import type { Job } from "./job.js";
import { PlanCache } from "./plan-cache.js";
import { Pool, WorkerCrash } from "./pool.js";
import { ProjectIndex } from "./project-index.js";
import { NeedsWorker } from "./protocol.js";
import type { Plan } from "./results.js";
import { runRounds, type Reviewer, type Rounds } from "./rounds.js";

/** Rewriting a file costs about this many times what summarising it does. */
const TARGET_WEIGHT = 4;
/** In weighted bytes. Less work than this does not repay starting a thread. */
const WORK_A_THREAD = 2_000_000;
const MOST_THREADS = 8;

export interface Observers {
  /** Asked about each change. The offers' paths are absolute. */
  review?: Reviewer;
  /** Told the share of the work that is done, from 0 to 1, during long runs. */
  onProgress?: (share: number) => void;
  beforeThreads?: () => void;
}

/** Works out a job's changes without writing anything. It can be asked again, for other targets. */
export class Planner {
  private readonly index: ProjectIndex;
  private readonly numbers: Map<string, number>;
  private needsWorker = false;

  constructor(
    private readonly job: Job,
    private readonly observers: Observers,
  ) {
    this.index = new ProjectIndex(job);
    this.numbers = new Map(job.files.map((path, number) => [path, number]));
  }

  async plan(targets: ReadonlyMap<string, number>): Promise<Plan> {
    if (targets.size === 0) return { files: [], errors: [] };
    const cacheNow = (): PlanCache | undefined =>
      this.observers.review ? undefined : new PlanCache(this.job, targets, this.index.hashes);
    await this.index.restored;
    const known = await cacheNow()?.load();
    if (known) {
      this.index.save();
      return known;
    }
    const failed = new Map<string, FileError>();
    let isRepeatable = true;
    for (;;) {
      try {
        const { files, failures, touched } = await this.attempt(
          new Map([...targets].filter(([path]) => !failed.has(path))),
          failed,
        );
        for (const { path, line, message } of failures) failed.set(path, { path, line, message });
        // Other files may have changed on the strength of edits that are now withdrawn.
        if (failures.some(({ hasPublished }) => hasPublished)) continue;
        const errors = [...failed.values()]
          .filter(({ path }) => targets.has(path))
          .sort((a, b) => compareText(a.path, b.path));
        isRepeatable &&= !errors.some(({ message }) => message.includes("on disk"));
        if (isRepeatable) cacheNow()?.save({ files, errors }, touched);
        return { files, errors };
      } catch (error) {
        if (error instanceof NeedsWorker) this.needsWorker = true;
        else if (error instanceof WorkerCrash && error.file >= 0 && !failed.has(this.job.files[error.file]!)) {
          const path = this.job.files[error.file]!;
          failed.set(path, {
            path,
            message: `${this.job.catalogue[error.transform]?.id ?? "phplift"} ${error.message}`,
          });
          isRepeatable = false;
        } else throw error;
      }
    }
  }

  private async attempt(targets: ReadonlyMap<string, number>, failed: ReadonlyMap<string, FileError>): Promise<Rounds> {
    const { job, index, numbers, observers } = this;
    const review: Reviewer | undefined =
      observers.review &&
      ((proposal) => observers.review!(proposal.map((offer) => ({ ...offer, path: join(job.root, offer.path) }))));
    const unread = new Set(index.unread);
    const { shares, workers } = this.divide([...new Set([...unread, ...targets.keys()])], targets);
    if (workers > 0) observers.beforeThreads?.();
    const pool = new Pool(job, workers);
    const ticker =
      observers.onProgress &&
      setInterval(() => observers.onProgress!(pool.stepsDone / (unread.size + targets.size)), 100);
    try {
      const summarised = await pool.all("summarise", (shard) => [
        shares[shard]!.filter((path) => unread.has(path)).map((path) => ({
          path,
          number: numbers.get(path)!,
          profile: targets.get(path),
          failure: failed.get(path)?.message,
        })),
      ]);
      for (const { layer, hashes } of summarised) index.add(layer, hashes);
      const byShard = shares.map((share) =>
        share.flatMap((path) =>
          targets.has(path)
            ? { path, number: numbers.get(path)!, profile: targets.get(path)!, hash: index.hashes.get(path)! }
            : [],
        ),
      );
      const rounds = runRounds(
        pool,
        index.layers,
        byShard,
        job.catalogue.map(({ id }) => id),
        review,
      );
      // By then the workers are busy, and this thread has nothing else to do.
      setTimeout(() => index.save(), 50).unref();
      return await rounds;
    } finally {
      clearInterval(ticker);
      pool.close();
      index.save();
    }
  }

  /** Shares the files out by size, largest first. */
  private divide(paths: string[], targets: ReadonlyMap<string, number>): { shares: string[][]; workers: number } {
    const { root, overlay, jobs, plugins } = this.job;
    const weighted = paths.map((path) => {
      const size = overlay.get(path)?.length ?? sizeOf(root + sep + path);
      return { path, weight: (size + 1000) * (targets.has(path) ? TARGET_WEIGHT : 1) };
    });
    const worthwhile = Math.floor(weighted.reduce((sum, { weight }) => sum + weight, 0) / WORK_A_THREAD);
    // A plugin always runs on a worker, where its crash can be survived.
    const isLocal = worthwhile === 0 && !this.needsWorker && plugins.length === 0 && (jobs ?? 1) === 1;
    const wanted = jobs ?? Math.min(availableParallelism(), MOST_THREADS, worthwhile);
    const workers = isLocal ? 0 : Math.max(Math.min(wanted, paths.length), 1);
    const shares = Array.from({ length: Math.max(workers, 1) }, () => ({ paths: [] as string[], weight: 0 }));
    for (const { path, weight } of weighted.sort((a, b) => b.weight - a.weight)) {
      const lightest = shares.reduce((best, share) => (share.weight < best.weight ? share : best));
      lightest.paths.push(path);
      lightest.weight += weight;
    }
    return { shares: shares.map((share) => share.paths.sort()), workers };
  }
}
