import type { Range } from "../syntax/index.js";

/** A stretch of an edit's text that was copied from the source. */
export interface Copy extends Range {
  /** Where it stands in the edit's text. */
  at: number;
}

export interface Edit extends Range {
  text: string;
  copies?: Copy[];
}

export function sortEdits(edits: Edit[]): Edit[] {
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

export function hasOverlap(sorted: readonly Range[]): boolean {
  return sorted.some((edit, index) => index > 0 && edit.start < sorted[index - 1]!.end);
}

export function applyEdits(source: string, sorted: readonly Edit[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const { start, end, text } of sorted) {
    parts.push(source.slice(done, start), text);
    done = end;
  }
  parts.push(source.slice(done));
  return parts.join("");
}

const FIELDS = 5;
const [START, END, RESULT_START, RESULT_END, TEXT_START] = [0, 1, 2, 3, 4];

/** One pass's edits, packed small. It follows offsets through them in either direction. */
export class EditMap {
  private readonly numbers: number[];
  private readonly copies: (Copy[] | undefined)[] | undefined;
  /** All that the edits write, copied, since slices would keep every earlier version of the source in memory. */
  private readonly texts: string;

  constructor(edits: readonly Edit[]) {
    const numbers: number[] = [];
    let [growth, written] = [0, 0];
    for (const { start, end, text } of edits) {
      numbers.push(start, end, start + growth, start + growth + text.length, written);
      growth += text.length - (end - start);
      written += text.length;
    }
    this.numbers = numbers.slice();
    this.texts = Buffer.from(edits.map(({ text }) => text).join(""), "latin1").toString("latin1");
    const hasCopies = edits.some(({ copies }) => copies?.length);
    this.copies = hasCopies ? edits.map(({ copies }) => (copies?.length ? copies : undefined)) : undefined;
  }

  /** What each edit replaces, and where its text stands afterwards. */
  ranges(): { edits: Range[]; results: Range[] } {
    const indexes = Array.from({ length: this.numbers.length / FIELDS }, (_, index) => index);
    return {
      edits: indexes.map((index) => this.range(index, START)),
      results: indexes.map((index) => this.range(index, RESULT_START)),
    };
  }

  apply(source: string): string {
    const { numbers, texts } = this;
    const edits: Edit[] = [];
    for (let at = 0; at < numbers.length; at += FIELDS) {
      const text = texts.substr(numbers[at + TEXT_START]!, numbers[at + RESULT_END]! - numbers[at + RESULT_START]!);
      edits.push({ start: numbers[at + START]!, end: numbers[at + END]!, text });
    }
    return applyEdits(source, edits);
  }

  forward(offset: number): number {
    const index = this.lastStartingBy(offset, START);
    if (index < 0) return offset;
    const [edit, result] = [this.range(index, START), this.range(index, RESULT_START)];
    if (offset >= edit.end) return result.end + offset - edit.end;
    const copy = this.copies?.[index]?.find(({ start, end }) => start <= offset && offset < end);
    return copy ? Math.min(result.start + copy.at + offset - copy.start, result.end) : result.start;
  }

  backward(offset: number): number {
    const index = this.lastStartingBy(offset, RESULT_START);
    if (index < 0) return offset;
    const [edit, result] = [this.range(index, START), this.range(index, RESULT_START)];
    if (offset >= result.end) return edit.end + offset - result.end;
    const within = offset - result.start;
    const copy = this.copies?.[index]?.findLast(({ at, start, end }) => at <= within && within < at + end - start);
    return copy ? copy.start + within - copy.at : edit.start;
  }

  private range(index: number, field: number): Range {
    return { start: this.numbers[index * FIELDS + field]!, end: this.numbers[index * FIELDS + field + 1]! };
  }

  private lastStartingBy(offset: number, field: number): number {
    let [low, high] = [0, this.numbers.length / FIELDS];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.numbers[middle * FIELDS + field]! > offset) high = middle;
      else low = middle + 1;
    }
    return low - 1;
  }
}
