import { hashKey, Segment } from "./segment.js";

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
  /** Gathers the hashes of the keys that are read, which is what a file's result depends on. */
  reads = new Set<number>();
  private readonly layers: { segment: Segment; paths: Layer["paths"]; numbers?: Map<string | null, number> }[] = [];
  private readonly newestLayer = new Map<string, number>();
  private readonly decoded = new Map<string, { hash: number; entries: Entry<unknown>[] }>();

  add({ memory, paths }: Layer, changed?: ReadonlySet<number>): void {
    if (this.layers.length > 0) for (const path of paths) if (path) this.newestLayer.set(path, this.layers.length);
    this.layers.push({ segment: new Segment(memory), paths });
    for (const [key, { hash }] of this.decoded) if (!changed || changed.has(hash)) this.decoded.delete(key);
  }

  /** In the order of paths, so that no result depends on how the work was split. */
  get<Value>(key: string): readonly Entry<Value>[] {
    let known = this.decoded.get(key);
    if (!known) {
      const hash = hashKey(key);
      this.decoded.set(key, (known = { hash, entries: this.decode(key, hash) }));
    }
    this.reads.add(known.hash);
    return known.entries as Entry<Value>[];
  }

  summaryOf(path: string): string {
    const layer = this.layers[this.newestLayer.get(path) ?? 0]!;
    layer.numbers ??= new Map(layer.paths.map((own, number) => [own, number]));
    return layer.segment.summaryOf(layer.numbers.get(path)!);
  }

  private decode(key: string, hash: number): Entry<unknown>[] {
    const entries: Entry<unknown>[] = [];
    this.layers.forEach(({ segment, paths }, layer) => {
      segment.forEachValue(key, hash, (file, json) => {
        const path = paths[file];
        if (path && (this.newestLayer.get(path) ?? 0) === layer) entries.push({ path, value: JSON.parse(json) });
      });
    });
    return entries.reverse().sort((a, b) => (a.path < b.path ? -1 : a.path > b.path ? 1 : 0));
  }
}
