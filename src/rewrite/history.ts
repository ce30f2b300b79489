import type { Range } from "../syntax/index.js";
import { EditMap, type Edit } from "./edits.js";

/** A stretch of the original text and what stands for it now. */
export interface Region {
  before: Range;
  after: Range;
}

/** An offset in the text as it was after that many rounds of edits. */
export interface Moment {
  round: number;
  offset: number;
}

/** The rounds of edits that one file has been through. */
export class History {
  private readonly rounds: EditMap[] = [];

  get length(): number {
    return this.rounds.length;
  }

  add(edits: readonly Edit[]): void {
    this.rounds.push(new EditMap(edits));
  }

  /** The text after all rounds. To keep the edits alone takes far less memory than to keep every edited file. */
  replay(original: string): string {
    return this.rounds.reduce((text, map) => map.apply(text), original);
  }

  originalOffset({ round, offset }: Moment): number {
    return this.rounds.slice(0, round).reduceRight((at, map) => map.backward(at), offset);
  }

  finalOffset({ round, offset }: Moment): number {
    return this.rounds.slice(round).reduce((at, map) => map.forward(at), offset);
  }

  /** All that was edited, in order. Between two regions the text is as it was. */
  regions(): Region[] {
    return this.rounds.reduce(compose, []);
  }
}

function lengthOf({ start, end }: Range): number {
  return end - start;
}

function compose(earlier: Region[], map: EditMap): Region[] {
  const { edits, results } = map.ranges();
  // Both kinds of span are ranges of the text between the two steps.
  const spans = [
    ...earlier.map(({ before, after }) => ({ ...after, grew: lengthOf(after) - lengthOf(before), grows: 0 })),
    ...edits.map((edit, at) => ({
      start: edit.start,
      end: edit.end,
      grew: 0,
      grows: lengthOf(results[at]!) - lengthOf(edit),
    })),
  ].sort((a, b) => a.start - b.start);
  const regions: Region[] = [];
  let [reach, grew, grows] = [-1, 0, 0];
  for (const span of spans) {
    if (span.start > reach) {
      regions.push({ before: { start: span.start - grew, end: 0 }, after: { start: span.start + grows, end: 0 } });
    }
    reach = Math.max(reach, span.end);
    grew += span.grew;
    grows += span.grows;
    const { before, after } = regions.at(-1)!;
    before.end = reach - grew;
    after.end = reach + grows;
  }
  return regions;
}
