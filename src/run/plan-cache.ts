import { isSameStamp, stampOf } from "../project/stamp.js";
import { BUILD } from "./build-info.js";
import { readEntry, writeEntry } from "./cache-folder.js";
import type { Job } from "./job.js";
import type { Plan } from "./results.js";
import type { Rounds } from "./rounds.js";
import { hashOf } from "./sources.js";

/** The files' results are stored in parts, since the JSON of a huge plan would double the memory that it takes. */
const FILES_A_BLOCK = 500;

interface StoredPlan {
  errors: Plan["errors"];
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

  async load(): Promise<Plan | undefined> {
    const entry = this.name ? await readEntry<StoredPlan>(this.name) : undefined;
    if (!entry?.header.touched.every(([path, stamp]) => isSameStamp(stamp, stampOf(path)))) return undefined;
    const files = entry.blocks.flatMap((block) => JSON.parse(Buffer.from(block).toString()) as Plan["files"]);
    return { files, errors: entry.header.errors };
  }

  save({ files, errors }: Plan, touched: Rounds["touched"]): void {
    if (!this.name) return;
    const blocks = Array.from({ length: Math.ceil(files.length / FILES_A_BLOCK) }, (_, index) =>
      Buffer.from(JSON.stringify(files.slice(index * FILES_A_BLOCK, (index + 1) * FILES_A_BLOCK))),
    );
    writeEntry<StoredPlan>(this.name, { header: { errors, touched }, blocks });
  }
}
