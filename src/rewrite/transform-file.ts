import { AnalysedFile } from "../analysis/analysed-file.js";
import type { Project } from "../analysis/index/project.js";
import type { Versions } from "../analysis/resolved-file.js";
import {
  isInside,
  type Arguments,
  type ClassDeclaration,
  type Comment,
  type Declaration,
  type FunctionLike,
  type Node,
  type Parameter,
  type PropertyDeclaration,
  type ConstantDeclaration,
  type PropertyHook,
  type Range,
  type Tree,
} from "../syntax/index.js";
import type { Edit } from "./edits.js";
import type { Piece } from "./printing/code.js";
import * as insertion from "./printing/insertion.js";
import { Printer } from "./printing/printer.js";
import { removalEdits } from "./printing/removal.js";
import { replaceNode, replaceRange } from "./printing/replacement.js";
import type { Style } from "./printing/style.js";
import { Recorder, type FindingDetails } from "./recorder.js";
import { Suppressions } from "./suppression.js";
import type { OptionValue } from "./transform.js";

export interface FileSettings extends Versions {
  unsafe: boolean;
  /** By transform id, then by option name. */
  options: Readonly<Record<string, Readonly<Record<string, OptionValue>>>>;
  /** The packages and extensions that composer.json requires; undefined if there is no composer.json. */
  requires: readonly string[] | undefined;
}

/** What a transform is handed: every answer of the analysis, and the ways to edit and report. */
export class TransformFile extends AnalysedFile {
  /** @internal */
  readonly recorder: Recorder;
  /** @internal */
  readonly suppressions: Suppressions;
  private readonly printer: Printer;

  constructor(
    path: string,
    tree: Tree,
    project: Project,
    readonly settings: FileSettings,
  ) {
    super(path, tree, project, settings);
    this.printer = new Printer(tree);
    this.suppressions = new Suppressions(tree);
    this.recorder = new Recorder(this, this.suppressions, settings.unsafe);
  }

  get style(): Style {
    return this.printer.style;
  }

  /** One of the transform's own options: the configured value, else its default. */
  option<Value extends OptionValue>(name: string): Value {
    const { id, options } = this.recorder.transform;
    return (this.settings.options[id]?.[name] ?? options?.[name]?.default) as Value;
  }

  /** The text that a piece would have at that place, to judge its length by. */
  preview(piece: Piece, place: Range): string {
    return this.printer.print(piece, place.start).text;
  }

  /** Replaces a node, and adds or drops the parentheses or braces that its place calls for. */
  replace(node: Node, code: Piece): void {
    this.add(replaceNode(this.printer, node, code));
  }

  /** Replaces any stretch of source, such as a run of statements. The code is laid out but never wrapped. */
  replaceRange(range: Range, code: Piece): void {
    this.add(replaceRange(this.printer, range, code));
  }

  /** Replaces bytes by exactly these bytes. */
  replaceText({ start, end }: Range, text: string): void {
    this.add({ start, end, text });
  }

  insertAt(offset: number, code: Piece): void {
    this.add(insertion.insertAt(this.printer, offset, code));
  }

  /** Adds a statement or member above this one and its comments. */
  insertBefore(node: Node, code: Piece): void {
    this.add(insertion.insertBefore(this.printer, node, code));
  }

  insertAfter(node: Node, code: Piece): void {
    this.add(insertion.insertAfter(this.printer, node, code));
  }

  /**
   * Removes nodes with their commas and emptied lines; name all of one change's in one call. A comment that is named
   * must be printed elsewhere in the change, or given up with `releaseComment`.
   */
  remove(...targets: (Node | Comment)[]): void {
    for (const edit of removalEdits(this.tree, targets)) this.add(edit);
  }

  /** Allows the change to drop a comment whose whole content the new code now says. */
  releaseComment(comment: Comment): void {
    this.recorder.draft.releasedComments.push(comment);
  }

  /** Gives a comment a new text, or with null removes it. */
  rewriteComment(comment: Comment, text: string | null): void {
    this.releaseComment(comment);
    if (text === null) this.remove(comment);
    else this.add(insertion.rewriteComment(this.tree, comment, text));
  }

  /** The comments right above a statement or member, and the one after it on its line. */
  commentsAround(node: Node): { leading: Comment[]; trailing: Comment[] } {
    const { tree } = this;
    return {
      leading: tree.commentsIn({ start: insertion.startWithComments(tree, node), end: node.start }),
      trailing: tree.commentsIn({ start: node.end, end: insertion.endWithComment(tree, node) }),
    };
  }

  /** The comments in a range that lie in none of the nodes that will be moved. */
  looseComments(range: Range, moved: readonly Range[]): Comment[] {
    return this.tree.commentsIn(range).filter((comment) => !moved.some((node) => isInside(comment, node)));
  }

  addAttribute(declaration: Declaration, attribute: Piece): void {
    this.add(insertion.addAttribute(this.printer, declaration, attribute));
  }

  addModifier(declaration: Declaration, modifier: string): void {
    this.add(insertion.addModifier(this.printer, declaration, modifier));
  }

  /** Adds at the end of the list; for several, pass them joined. */
  addArgument(call: Node & Arguments, code: Piece): void {
    this.add(insertion.appendArgument(this.printer, call, code));
  }

  /** Adds at the end of the class. */
  addMember(owner: ClassDeclaration, code: Piece): void {
    this.add(insertion.appendMember(this.printer, owner, code));
  }

  /** Adds a type, or replaces the one that is there. */
  setType(declaration: Parameter | PropertyDeclaration | ConstantDeclaration, type: string): void {
    if (declaration.type) return this.replaceText(declaration.type, type);
    const before = declaration.modifiers.at(-1) ?? declaration.attributeGroups.at(-1);
    const at =
      declaration.kind === "parameter"
        ? this.tree.nextTokenStart(before?.end ?? declaration.start)
        : declaration.items[0]!.start;
    this.replaceText({ start: at, end: at }, `${/[\s(,\]]/.test(this.tree.source[at - 1]!) ? "" : " "}${type} `);
  }

  setReturnType(declaration: Exclude<FunctionLike, PropertyHook>, type: string): void {
    if (declaration.returnType) return this.replaceText(declaration.returnType, type);
    const at = declaration.kind === "closure" ? declaration.headEnd : declaration.parameterList.end;
    this.replaceText({ start: at, end: at }, `: ${type}`);
  }

  /** Marks the current change as unsafe. The words follow "only --unsafe assumes that". */
  assume(assumption: string): void {
    this.recorder.draft.assumption ??= assumption;
  }

  /** Keeps the current change apart from any other that edits this code in the same pass. */
  dependOn({ start, end }: Range): void {
    this.recorder.draft.claims.push({ start, end });
  }

  /**
   * Makes the current change one of `parts` that share a key, in this file or others. They apply once exactly that
   * many are on offer, so any part vetoes the whole by not being made.
   */
  together(key: string, parts: number): void {
    if (parts > 1) this.recorder.draft.joint = { key: `${this.recorder.transform.id} ${key}`, parts };
  }

  /** Ends the current change, so that one visitor call can make several. */
  commit(): void {
    this.recorder.commit();
  }

  /** Drops the current change and records why this candidate is left. Reasons are fixed texts, so that they add up. */
  skip(place: Range, reason: string): void {
    this.recorder.skip(place, reason);
  }

  /** A skip that `--app` would lift. */
  skipWithoutApp(place: Range, reason: string): void {
    this.recorder.skip(place, reason, "--app");
  }

  /**
   * Reports something that needs a person, if the target objects to it. `advice` says what it is and what to do.
   * After an edit, the finding belongs to the current change and is reported only if that is made.
   */
  report(place: Range, advice: string, details: FindingDetails = {}): void {
    this.recorder.report(place, advice, details);
  }

  private add(edit: Edit): void {
    this.recorder.draft.edits.push(edit);
  }
}
