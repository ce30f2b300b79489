import { hashKey, safeKey, Segment } from "./segment.js";

const MOST_DECODED = 120_000;
const NONE: readonly Entry<unknown>[] = [];

/** A segment as it crosses threads. A path of null hides that file's summary. */
export interface Layer {
  memory: SharedArrayBuffer;
  paths: (string | null)[];
}

export interface Entry<Value> {
  path: string;
  value: Value;
}

export function buildLayer(summaries: ReadonlyMap<string, string>): Layer {
  return { memory: Segment.build([...summaries.values()]).memory, paths: [...summaries.keys()] };
}

/** The hashes of the keys whose values differ between two summaries of a file. */
export function changedKeys(before: string, after: string): number[] {
  if (before === after) return [];
  const lines = new Set(before.split("\n"));
  const added = after.split("\n").filter((line) => !lines.delete(line));
  return [...added, ...lines].map((line) => hashKey(line, 0, line.indexOf("\t")));
}

/** Every file's current summary, as a map from key to values. A later layer replaces a file's earlier summary. */
export class SummaryStore {
  /** The hashes of the keys that were read since `beginPass`, which is what a file's result depends on. */
  reads: number[] = [];
  private pass = 0;
  private readonly layers: { segment: Segment; paths: Layer["paths"]; numbers?: Map<string | null, number> }[] = [];
  private readonly newestLayer = new Map<string, number>();
  private readonly decoded = new Map<string, { hash: number; entries: readonly Entry<unknown>[]; lastPass: number }>();

  add({ memory, paths }: Layer, changed?: ReadonlySet<number>): void {
    if (this.layers.length > 0) for (const path of paths) if (path) this.newestLayer.set(path, this.layers.length);
    this.layers.push({ segment: new Segment(memory), paths });
    for (const [key, { hash }] of this.decoded) if (!changed || changed.has(hash)) this.decoded.delete(key);
  }

  /** Until the next call, a key's values stay the same objects. */
  beginPass(): void {
    if (this.decoded.size > MOST_DECODED) this.decoded.clear();
    this.reads = [];
    this.pass++;
  }

  /** In the order of paths, so that no result depends on how the work was split. */
  get<Value>(key: string): readonly Entry<Value>[] {
    let known = this.decoded.get(key);
    if (!known) {
      const stored = safeKey(key);
      const hash = hashKey(stored);
      this.decoded.set(key, (known = { hash, entries: this.decode(stored, hash), lastPass: -1 }));
    }
    if (known.lastPass !== this.pass) this.reads.push(known.hash);
    known.lastPass = this.pass;
    return known.entries as Entry<Value>[];
  }

  summaryOf(path: string): string {
    const layer = this.layers[this.newestLayer.get(path) ?? 0]!;
    layer.numbers ??= new Map(layer.paths.map((own, number) => [own, number]));
    return layer.segment.summaryOf(layer.numbers.get(path)!);
  }

  private decode(key: string, hash: number): readonly Entry<unknown>[] {
    const entries: Entry<unknown>[] = [];
    this.layers.forEach(({ segment, paths }, layer) => {
      segment.forEachValue(key, hash, (file, json) => {
        const path = paths[file];
        if (path && (this.newestLayer.get(path) ?? 0) === layer) entries.push({ path, value: JSON.parse(json) });
      });
    });
    if (entries.length < 2) return entries.length === 0 ? NONE : [entries[0]!];
    return entries.reverse().sort((a, b) => (a.path < b.path ? -1 : a.path > b.path ? 1 : 0));
  }
}
