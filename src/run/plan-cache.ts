import { isSameStamp, stampOf } from "../project/stamp.js";
import { BUILD } from "./build-info.js";
import { readEntry, writeEntry } from "./cache-folder.js";
import type { Job } from "./job.js";
import type { Plan } from "./results.js";
import type { Rounds } from "./rounds.js";
import { hashOf } from "./sources.js";

interface StoredPlan {
  plan: Plan;
  touched: Rounds["touched"];
}

/** Remembers a whole plan by all that it rests on: the build, the settings, every file's text, and vendor/. */
export class PlanCache {
  private readonly name: string | undefined;

  constructor(job: Job, targets: ReadonlyMap<string, number>, hashes: ReadonlyMap<string, string>) {
    // Plugins and Prettier's configuration can depend on anything. A few named files are quicker to plan than to keep.
    const isKnowable = job.plugins.length === 0 && job.profiles.every(({ print }) => print === "changed");
    if (!job.usesCache || !isKnowable || !job.coversFolders) return;
    const contents = job.files.map((path) => hashes.get(path));
    if (!contents.every(Boolean)) return;
    const key = [BUILD, job.root, job.isApp, job.profiles, job.vendorFolders, job.files, contents, [...targets]];
    this.name = `${hashOf(Buffer.from(JSON.stringify(key)))}.plan`;
  }

  load(): Plan | undefined {
    const stored = this.name ? readEntry<StoredPlan>(this.name)?.header : undefined;
    return stored?.touched.every(([path, stamp]) => isSameStamp(stamp, stampOf(path))) ? stored.plan : undefined;
  }

  save(plan: Plan, touched: Rounds["touched"]): void {
    if (this.name) writeEntry<StoredPlan>(this.name, { header: { plan, touched }, blocks: [] });
  }
}
