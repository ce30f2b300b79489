import { firstIndexWhere, type Range } from "../syntax/index.js";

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

/** Follows offsets through one pass's edits, in either direction. */
export class EditMap {
  /** Where each edit's text stands afterwards. */
  readonly results: Range[] = [];
  /** Without their texts, which would keep every earlier version of the source in memory. */
  readonly edits: Omit<Edit, "text">[];

  constructor(edits: readonly Edit[]) {
    this.edits = edits.map(({ start, end, copies }) => ({ start, end, copies: copies?.length ? copies : undefined }));
    let growth = 0;
    for (const { start, end, text } of edits) {
      this.results.push({ start: start + growth, end: start + growth + text.length });
      growth += text.length - (end - start);
    }
  }

  forward(offset: number): number {
    const index = firstIndexWhere(this.edits, (edit) => edit.start > offset) - 1;
    const [edit, result] = [this.edits[index], this.results[index]];
    if (!edit || !result) return offset;
    if (offset >= edit.end) return result.end + offset - edit.end;
    const copy = edit.copies?.find(({ start, end }) => start <= offset && offset < end);
    return copy ? Math.min(result.start + copy.at + offset - copy.start, result.end) : result.start;
  }

  backward(offset: number): number {
    const index = firstIndexWhere(this.results, (result) => result.start > offset) - 1;
    const [edit, result] = [this.edits[index], this.results[index]];
    if (!edit || !result) return offset;
    if (offset >= result.end) return edit.end + offset - result.end;
    const within = offset - result.start;
    const copy = edit.copies?.findLast(({ at, start, end }) => at <= within && within < at + end - start);
    return copy ? copy.start + within - copy.at : edit.start;
  }
}
