import { firstIndexWhere } from "../../syntax/index.js";

/** FNV-1a. */
export function hashKey(text: string, start: number = 0, end: number = text.length): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** Keys can come from string literals, which may hold a summary's own separators. */
export function safeKey(key: string): string {
  return key.includes("\t") || key.includes("\n") ? JSON.stringify(key) : key;
}

const HEADER = 4;
const LINE_FIELDS = 3;

/**
 * The summaries of many files and a hash table over their keys, in one block of shared memory. Threads read it
 * without a copy, the cache stores it as it is, and a value is decoded only when it is asked for.
 */
export class Segment {
  private readonly buckets: Int32Array;
  /** For each line: its key's hash, the next line in its bucket, and where its text starts. */
  private readonly lines: Int32Array;
  private readonly fileStarts: Int32Array;
  private readonly text: Buffer;

  constructor(readonly memory: SharedArrayBuffer) {
    const [bucketCount = 0, lineCount = 0, fileCount = 0, textLength = 0] = new Int32Array(memory, 0, HEADER);
    this.buckets = new Int32Array(memory, HEADER * 4, bucketCount);
    this.lines = new Int32Array(memory, endOf(this.buckets), lineCount * LINE_FIELDS);
    this.fileStarts = new Int32Array(memory, endOf(this.lines), fileCount + 1);
    this.text = Buffer.from(memory, endOf(this.fileStarts), textLength);
  }

  static build(summaries: readonly string[]): Segment {
    let [lineCount, textLength] = [0, 0];
    for (const summary of summaries) {
      textLength += summary.length;
      for (let at = summary.indexOf("\n"); at >= 0; at = summary.indexOf("\n", at + 1)) lineCount++;
    }
    const bucketCount = 2 ** Math.ceil(Math.log2(lineCount + 1));
    const integers = HEADER + bucketCount + lineCount * LINE_FIELDS + summaries.length + 1;
    const memory = new SharedArrayBuffer(integers * 4 + textLength);
    new Int32Array(memory, 0, HEADER).set([bucketCount, lineCount, summaries.length, textLength]);
    const segment = new Segment(memory);
    segment.fill(summaries);
    return segment;
  }

  summaryOf(file: number): string {
    return this.text.toString("latin1", this.fileStarts[file], this.fileStarts[file + 1]);
  }

  /** Gives each value under the key as JSON, with the number of its file, last first. */
  forEachValue(key: string, hash: number, take: (file: number, json: string) => void): void {
    const { buckets, lines, text } = this;
    for (let line = buckets[hash & (buckets.length - 1)]!; line >= 0; line = lines[line + 1]!) {
      if (lines[line] !== hash) continue;
      const start = lines[line + 2]!;
      // Lines lie one after the other, so the next one's start is this one's end.
      const content = text.toString("latin1", start, (lines[line + LINE_FIELDS + 2] ?? text.length) - 1);
      if (content[key.length] !== "\t" || !content.startsWith(key)) continue;
      take(firstIndexWhere(this.fileStarts, (fileStart) => fileStart > start) - 1, content.slice(key.length + 1));
    }
  }

  private fill(summaries: readonly string[]): void {
    const { buckets, lines, fileStarts, text } = this;
    buckets.fill(-1);
    let line = 0;
    summaries.forEach((summary, file) => {
      const base = fileStarts[file]!;
      fileStarts[file + 1] = base + text.write(summary, base, "latin1");
      for (let start = 0; start < summary.length; start = summary.indexOf("\n", start) + 1, line += LINE_FIELDS) {
        const hash = hashKey(summary, start, summary.indexOf("\t", start));
        const bucket = hash & (buckets.length - 1);
        lines[line] = hash;
        lines[line + 1] = buckets[bucket]!;
        lines[line + 2] = base + start;
        buckets[bucket] = line;
      }
    });
  }
}

function endOf(view: Int32Array): number {
  return view.byteOffset + view.byteLength;
}
