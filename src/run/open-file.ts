import { editsOf } from "../rewrite/apply.js";
import type { Edit } from "../rewrite/edits.js";
import { History, type Moment } from "../rewrite/history.js";
import type { Change, Finding, Outcome } from "../rewrite/outcome.js";
import { makePatch } from "../rewrite/patch.js";
import { fromBytes, LineMap, nextLineStart } from "../syntax/index.js";
import type { Profile } from "./profiles.js";
import type { BeforeAndAfter, ChangeRecord, FileResult, Place } from "./results.js";
import { hashOf } from "./sources.js";

const LONGEST_EXCERPT = 240;
const UNMET_OFFER = "it is one part of a change across files, and another part cannot be made";

/** A file that may be written. */
export interface Target {
  path: string;
  /** Its place in the job's list of files. */
  number: number;
  profile: number;
  /** Of the text that its summary was made from. */
  hash: string;
}

/** One target's state while a plan is made. */
export class OpenFile {
  readonly history = new History();
  /** Whether its transforms have yet to see its text. */
  isDirty = true;
  /** Whether something that its last pass read has changed since. */
  isStale = false;
  /** Whether other files' results may rest on its edits. */
  hasPublished = false;
  needsReprint = false;
  /** The hashes of the index keys that its last pass read, sorted. */
  reads: Int32Array = new Int32Array();
  /** From its last pass. Its changes are those that wait for a verdict. */
  outcome: Outcome = { changes: [], skips: [], findings: [] };
  warning: string | undefined;
  private readonly applied: (Omit<ChangeRecord, "lines"> & { at: Moment })[] = [];
  private readonly lastingFindings: (Finding & { round: number })[] = [];
  private readonly rejected = new Set<string>();

  constructor(
    readonly target: Target,
    readonly profile: Profile,
  ) {}

  /** The same for a change however often it is offered. */
  identityOf({ id, offset }: Change): string {
    return `${id} ${this.history.originalOffset({ round: this.history.length, offset })}`;
  }

  reject(change: Change): void {
    this.rejected.add(this.identityOf(change));
    this.isDirty = true;
  }

  withoutRejected(changes: Change[]): Change[] {
    return this.rejected.size === 0 ? changes : changes.filter((change) => !this.rejected.has(this.identityOf(change)));
  }

  recordChanges(changes: readonly Change[], runRound: number): void {
    const round = this.history.length;
    for (const { id, tier, offset, edits, joint, findings } of changes) {
      if (edits.length > 0)
        this.applied.push({ id, tier, round: runRound, jointKey: joint?.key, at: { round, offset } });
      for (const finding of findings) this.lastingFindings.push({ ...finding, round });
      this.hasPublished ||= joint !== undefined;
    }
    this.needsReprint ||= this.profile.print === "file" && changes.some(({ edits }) => edits.length > 0);
    this.recordEdits(editsOf(changes));
  }

  recordEdits(edits: readonly Edit[]): void {
    this.history.add(edits);
    this.isDirty = true;
    this.outcome = { changes: [], skips: [], findings: [] };
  }

  /** The ids of the transforms that edited it last. */
  latestIds(): string[] {
    const recent = this.applied.filter(({ at }) => at.round >= this.history.length - 2);
    return [...new Set(recent.map(({ id }) => id))];
  }

  get isQuiet(): boolean {
    const { changes, skips, findings } = this.outcome;
    return this.history.length === 0 && changes.length + skips.length + findings.length === 0;
  }

  result(original: string): FileResult {
    const { history, outcome } = this;
    const text = history.replay(original);
    const texts: BeforeAndAfter<string> = [original, text];
    const maps = [new LineMap(original), text === original ? undefined : new LineMap(text)];
    const locate = <Value>(
      at: Moment,
      describe: (source: string, map: LineMap, offset: number) => Value,
    ): BeforeAndAfter<Value> =>
      [history.originalOffset(at), history.finalOffset(at)].map((offset, side) =>
        describe(texts[side]!, maps[side] ?? maps[0]!, offset),
      ) as BeforeAndAfter<Value>;
    const linesAt = (at: Moment): BeforeAndAfter<number> => locate(at, (_, map, offset) => map.lineOf(offset));
    const round = history.length;
    const unmet = outcome.changes.filter(({ edits }) => edits.length > 0);
    const skips = [...outcome.skips, ...unmet.map(({ id, offset }) => ({ id, offset, reason: UNMET_OFFER }))];
    const findings = [...this.lastingFindings, ...outcome.findings.map((finding) => ({ ...finding, round }))];
    return {
      path: this.target.path,
      patch:
        text === original
          ? undefined
          : { hunks: makePatch(original, text, history.regions()), hashes: [this.target.hash, hashOf(text)] },
      changes: (text === original ? [] : this.applied)
        .map(({ at, ...change }) => ({ ...change, lines: linesAt(at) }))
        .sort((a, b) => a.lines[1] - b.lines[1]),
      skips: distinct(
        skips.sort((a, b) => a.offset - b.offset),
        ({ id, offset, reason }) => `${offset} ${id} ${reason}`,
      ).map(({ offset, ...skip }) => ({ ...skip, reason: fromBytes(skip.reason), lines: linesAt({ round, offset }) })),
      findings: distinct(
        findings.map(({ round: own, offset, ...finding }) => ({
          ...finding,
          message: fromBytes(finding.message),
          places: locate({ round: own, offset }, placeAt),
        })),
        ({ id, message, places: [, { line, column }] }) => `${line}:${column} ${id} ${message}`,
      ).sort(({ places: [, a] }, { places: [, b] }) => a.line - b.line || a.column - b.column),
      warning: this.warning,
      hasUnmetOffer: outcome.changes.length > 0 || undefined,
    };
  }
}

function distinct<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

function placeAt(source: string, map: LineMap, offset: number): Place {
  const line = map.lineOf(offset);
  const start = map.starts[line - 1]!;
  const isFarIn = offset - start > LONGEST_EXCERPT;
  const from = isFarIn ? offset : start;
  const excerpt = source.slice(from, from + LONGEST_EXCERPT);
  return {
    line,
    column:
      (offset - start > 10 * LONGEST_EXCERPT ? offset - start : fromBytes(source.slice(start, offset)).length) + 1,
    code: fromBytes(excerpt.slice(0, nextLineStart(excerpt, 0)).trim()),
  };
}
