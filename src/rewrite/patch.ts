import { diffArrays } from "diff";
import { firstIndexWhere, LineMap } from "../syntax/index.js";
import { applyEdits, type Edit } from "./edits.js";
import { History, type Region } from "./history.js";

const CONTEXT = 3;
const NO_FINAL_BREAK = "\n\\ No newline at end of file\n";
/** Past this many differing lines in one region, the search for lines in common is not worth its time. */
const MOST_DIFFERENCES = 2000;

/** Lines that replace others. They are counted from 0, and each end is exclusive. */
interface Block {
  oldStart: number;
  oldEnd: number;
  newStart: number;
  newEnd: number;
}

/** Each with its line break. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

class Lines {
  readonly starts: number[];
  readonly count: number;

  constructor(private readonly text: string) {
    this.starts = new LineMap(text).starts;
    this.count = this.starts.length - Number(this.starts.at(-1) === text.length);
  }

  indexAt(offset: number): number {
    return firstIndexWhere(this.starts, (start) => start > offset) - 1;
  }

  slice(start: number, end: number): string[] {
    return splitLines(this.text.slice(this.starts[start] ?? this.text.length, this.starts[end]));
  }
}

function differingBlocks(older: string[], newer: string[], oldStart: number, newStart: number): Block[] {
  const parts = diffArrays(older, newer, { maxEditLength: MOST_DIFFERENCES });
  if (!parts) return [{ oldStart, oldEnd: oldStart + older.length, newStart, newEnd: newStart + newer.length }];
  let [oldAt, newAt] = [oldStart, newStart];
  return parts.flatMap(({ added, removed, count }) => {
    const block = {
      oldStart: oldAt,
      oldEnd: (oldAt += added ? 0 : count),
      newStart: newAt,
      newEnd: (newAt += removed ? 0 : count),
    };
    return added || removed ? [block] : [];
  });
}

/** Each run of differing items as one block. */
export function changedBlocks(older: string[], newer: string[]): Block[] {
  return joinBlocks(differingBlocks(older, newer, 0, 0), (last, next) => next.oldStart === last.oldEnd);
}

function joinBlocks(blocks: Block[], joins: (last: Block, next: Block) => boolean): Block[] {
  const joined: Block[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (last && joins(last, block)) Object.assign(last, { oldEnd: block.oldEnd, newEnd: block.newEnd });
    else joined.push({ ...block });
  }
  return joined;
}

/** The hunks of a unified diff. Only the lines of the regions are compared, so its cost follows the edits. */
export function makePatch(before: string, after: string, regions: readonly Region[]): string {
  const [older, newer] = [new Lines(before), new Lines(after)];
  const touched = regions.map((region) => ({
    oldStart: older.indexAt(region.before.start),
    oldEnd: older.indexAt(region.before.end) + 1,
    newStart: newer.indexAt(region.after.start),
    newEnd: newer.indexAt(region.after.end) + 1,
  }));
  const differing = joinBlocks(touched, (last, next) => next.oldStart < last.oldEnd).flatMap(
    ({ oldStart, oldEnd, newStart, newEnd }) =>
      differingBlocks(older.slice(oldStart, oldEnd), newer.slice(newStart, newEnd), oldStart, newStart),
  );
  const blocks = joinBlocks(differing, (last, next) => next.oldStart === last.oldEnd);
  const output: string[] = [];
  const write = (mark: string, lines: string[]): void => {
    for (const line of lines) output.push(mark, line, line.endsWith("\n") ? "" : NO_FINAL_BREAK);
  };
  let next = 0;
  for (const hunk of joinBlocks(blocks, (last, block) => block.oldStart - last.oldEnd <= 2 * CONTEXT)) {
    const [above, below] = [Math.min(CONTEXT, hunk.oldStart), Math.min(CONTEXT, older.count - hunk.oldEnd)];
    const span = (start: number, end: number): string => `${start + Number(end > start)},${end - start}`;
    output.push(
      `@@ -${span(hunk.oldStart - above, hunk.oldEnd + below)} +${span(hunk.newStart - above, hunk.newEnd + below)} @@\n`,
    );
    let done = hunk.oldStart - above;
    for (let block = blocks[next]; block && block.oldStart <= hunk.oldEnd; block = blocks[++next]) {
      write(" ", older.slice(done, block.oldStart));
      write("-", older.slice(block.oldStart, block.oldEnd));
      write("+", newer.slice(block.newStart, block.newEnd));
      done = block.oldEnd;
    }
    write(" ", older.slice(done, done + below));
  }
  return output.join("");
}

/** The hunks for one set of sorted edits. */
export function patchOfEdits(text: string, edits: readonly Edit[]): string {
  const history = new History();
  history.add(edits);
  return makePatch(text, applyEdits(text, edits), history.regions());
}

/** Applies hunks to the very text that they were made from, or takes them back from its result. */
export function applyPatch(text: string, patch: string, direction: "forward" | "backward" = "forward"): string {
  const [dropped, side] = direction === "forward" ? ["-", /-(\d+),(\d+)/] : ["+", /\+(\d+),(\d+)/];
  const lines = splitLines(text);
  const output: string[] = [];
  let done = 0;
  const rows = splitLines(patch);
  rows.forEach((row, index) => {
    if (row[0] === "@") {
      const [, first, count] = (side as RegExp).exec(row)!.map(Number);
      const start = first! - Number(count! > 0);
      output.push(lines.slice(done, start).join(""));
      done = start + count!;
    } else if (row[0] !== dropped && row[0] !== "\\")
      output.push(row.slice(1, rows[index + 1]?.[0] === "\\" ? -1 : undefined));
  });
  return output.join("") + lines.slice(done).join("");
}

/** Edits, a line each where possible, that turn one text into another that was laid out anew. */
export function editsBetween(before: string, after: string): Edit[] {
  const [older, newer] = [splitLines(before), splitLines(after)];
  const bare = (lines: string[]): string[] => lines.map((line) => line.replace(/[\s'",]/g, ""));
  const edits: Edit[] = [];
  let [oldAt, newAt, offset] = [0, 0, 0];
  const take = (oldCount: number, newCount: number): void => {
    const [old, text] = [
      older.slice(oldAt, (oldAt += oldCount)).join(""),
      newer.slice(newAt, (newAt += newCount)).join(""),
    ];
    if (old !== text) edits.push({ start: offset, end: offset + old.length, text });
    offset += old.length;
  };
  for (const block of changedBlocks(bare(older), bare(newer))) {
    while (oldAt < block.oldStart) take(1, 1);
    take(block.oldEnd - block.oldStart, block.newEnd - block.newStart);
  }
  while (oldAt < older.length) take(1, 1);
  return edits;
}
