import type { AnalysedFile } from "../analysis/analysed-file.js";
import { isInside, type Comment, type Range } from "../syntax/index.js";
import { hasOverlap, sortEdits, type Edit } from "./edits.js";
import type { Change, Finding, Flag, Outcome } from "./outcome.js";
import type { Suppressions } from "./suppression.js";
import { tierOf, type Deprecation, type Transform } from "./transform.js";

/** The change that a visitor is putting together. */
export interface Draft {
  edits: Edit[];
  claims: Range[];
  findings: Finding[];
  /** Comments that the transform changes or removes on purpose. */
  releasedComments: Comment[];
  assumption?: string;
  joint?: Change["joint"];
}

export interface FindingDetails extends Deprecation {
  /** Report it once a project, at its first place, under this name. */
  once?: string;
  /** Drop it if another transform reports something that starts at the same place. */
  isFallback?: boolean;
}

/** Takes what transforms say about one file, and holds it to the rules that every change must keep. */
export class Recorder {
  private readonly outcome: Outcome = { changes: [], skips: [], findings: [] };
  transform!: Transform;
  private current: Draft | undefined;
  private readonly fallbacks: Pick<Outcome, "findings"> = { findings: [] };

  constructor(
    private readonly file: AnalysedFile,
    private readonly suppressions: Suppressions,
    readonly allowsUnsafe: boolean,
  ) {}

  get draft(): Draft {
    return (this.current ??= { edits: [], claims: [], findings: [], releasedComments: [] });
  }

  get changes(): Change[] {
    return this.outcome.changes;
  }

  commit(): void {
    const draft = this.current;
    this.current = undefined;
    const place = draft?.edits[0];
    if (!draft || !place) return;
    const { transform, file } = this;
    const edits = sortEdits(draft.edits.filter((edit) => edit.text !== file.text(edit)));
    if (hasOverlap(edits)) throw new Error("two edits of one change overlap");
    if (edits.length === 0 && !draft.joint) return;
    if (edits.some((edit) => this.isOutOfBounds(edit))) return;
    if (this.losesComment(edits, draft.releasedComments)) return this.skip(place, "a comment would be lost");
    if (file.target < "7.3" && edits.some(({ text }) => text.includes("<<<"))) {
      return this.skip(place, "a heredoc cannot be moved before PHP 7.3");
    }
    if (!file.tree.dialect.attributes && edits.some(({ text }) => text.includes("#["))) {
      return this.skip(place, "the file uses #[ to start a comment");
    }
    const { assumption, claims, findings, joint } = draft;
    if (assumption !== undefined && !this.allowsUnsafe)
      return this.skip(place, `only --unsafe assumes that ${assumption}`, "--unsafe");
    const tier = tierOf(transform) === "safe" && assumption !== undefined ? "unsafe" : tierOf(transform);
    this.outcome.changes.push({ id: transform.id, tier, offset: place.start, edits, claims, findings, joint });
  }

  skip(place: Range, reason: string, needs?: Flag): void {
    this.current = undefined;
    if (this.isOutOfBounds(place)) return;
    const { id, fixes } = this.transform;
    this.outcome.skips.push({ id, offset: place.start, reason, needs });
    if (fixes) this.report(place, `${fixes.advice} Not fixed: ${reason}.`, fixes);
  }

  report(place: Range, advice: string, details: FindingDetails): void {
    const objection = objectionOn(this.file.target, details);
    if (!objection || this.isOutOfBounds(place)) return;
    const { lead, ...status } = objection;
    const { id } = this.transform;
    const { findings } = this.current?.edits.length ? this.current : details.isFallback ? this.fallbacks : this.outcome;
    findings.push({ id, offset: place.start, message: lead + advice, ...status, onceKey: details.once });
  }

  finish(): Outcome {
    const { outcome } = this;
    const reported = new Set(outcome.findings.map(({ offset }) => offset));
    return {
      ...outcome,
      findings: [...outcome.findings, ...this.fallbacks.findings.filter(({ offset }) => !reported.has(offset))],
    };
  }

  private isOutOfBounds(place: Range): boolean {
    return this.suppressions.covers(this.transform.id, place) || this.file.isDeadOnTarget(place);
  }

  private losesComment(edits: readonly Edit[], released: readonly Comment[]): boolean {
    const comments = edits.flatMap((edit) => this.file.tree.commentsIn(edit));
    if (comments.length === 0) return false;
    const kept: Range[] = [...edits.flatMap((edit) => edit.copies ?? []), ...released];
    return comments.some((comment) => !kept.some((range) => isInside(comment, range)));
  }
}

function objectionOn(
  target: string,
  { deprecated, removed, changed }: Deprecation,
): (Pick<Finding, "severity" | "php"> & { lead: string }) | undefined {
  if (removed && removed <= target) return { severity: "fatal", php: removed, lead: `Fatal since PHP ${removed}: ` };
  if (changed && changed <= target) return { severity: "changed", php: changed, lead: `Changed in PHP ${changed}: ` };
  if (deprecated && deprecated <= target) {
    return { severity: "deprecated", php: deprecated, lead: `Deprecated since PHP ${deprecated}: ` };
  }
  return (removed ?? changed ?? deprecated) ? undefined : { severity: "note", lead: "" };
}
