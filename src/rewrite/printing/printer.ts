import {
  firstIndexWhere,
  indentationAt,
  lineBreakAt,
  type Comment,
  type Node,
  type Range,
  type Tree,
} from "../../syntax/index.js";
import type { Copy } from "../edits.js";
import type { Code, Excerpt, Piece } from "./code.js";
import { Shapes } from "./operands.js";
import { Style } from "./style.js";

// Strings and comments are matched so that nothing inside them is laid out.
const LAYOUT_POINTS =
  /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\/\*[^]*?\*\/|\/\/.*|\((?:int|float|string|bool|array|object|void)\) ?|\((?:set|\.\.\.)?\)|\[\]|#\[|!=+|\r?\n[ \t]*|[()[\]!]/g;

export interface Printed {
  text: string;
  copies: Copy[];
}

/** Prints new code for one file, in that file's indentation, line ends and spacing. */
export class Printer {
  readonly style: Style;
  readonly shapes: Shapes;
  private literals: Range[] | undefined;

  constructor(readonly tree: Tree) {
    this.style = new Style(tree);
    this.shapes = new Shapes(tree);
  }

  /** `offset` is where the code goes; its lines are indented as that line is, unless `indentation` says otherwise. */
  print(piece: Piece, offset: number, indentation?: string): Printed {
    const output = new Output(this, offset, indentation);
    output.writeCode(asCode(piece));
    return output.finish();
  }

  /** Whether white space added at this offset would change a string or the page's HTML. */
  isInsideLiteral(offset: number): boolean {
    const { tree } = this;
    this.literals ??= [tree.all("string"), tree.all("template"), tree.all("shell"), tree.all("inlineHtml")]
      .flatMap((nodes): Range[] =>
        nodes.flatMap((node) => {
          if (node.kind === "inlineHtml") return { start: node.start - 1, end: node.end + 1 };
          return tree.text(node).includes("\n") ? node : [];
        }),
      )
      .sort((a, b) => a.start - b.start);
    const next = firstIndexWhere(this.literals, ({ start }) => start >= offset);
    // A heredoc can hold others, so the nearest literal need not be the one that reaches furthest.
    return (
      this.literals.slice(Math.max(next - 8, 0), next).some(({ end }) => offset < end) ||
      tree.source.startsWith("<?", offset)
    );
  }
}

export function asCode(piece: Piece): Code {
  return typeof piece !== "string" && piece.kind === "code"
    ? piece
    : { kind: "code", parts: [piece], isSpliced: false };
}

class Output {
  private text = "";
  private readonly copies: Copy[] = [];
  /** For each open bracket, whether it was padded. */
  private readonly brackets: boolean[] = [];
  private owesPadding = false;
  private owesLineBreak = false;

  constructor(
    private readonly printer: Printer,
    private readonly offset: number,
    /** Of the line being written. Found late, since most code is one line and a file's lines can be very long. */
    private indentation: string | undefined,
  ) {}

  finish(): Printed {
    const { source } = this.printer.tree;
    if (this.owesLineBreak) this.text += lineBreakAt(source, this.offset) + this.currentIndentation();
    return { text: this.text, copies: this.copies };
  }

  writeCode(code: Code, wraps: Iterator<boolean> = this.printer.shapes.of(code).wraps.values()): void {
    const margin = this.indentation;
    for (const piece of code.parts) {
      if (typeof piece === "string") this.writeText(piece, margin);
      else if (piece.kind === "verbatim") this.append(piece.text);
      else if (this.printer.shapes.operandOf(piece)) this.writeOperand(piece, wraps.next().value === true);
      else if (piece.kind === "code") this.writeCode(piece, wraps);
      else this.writeSource(piece);
    }
  }

  private writeOperand(operand: Node | Comment | Excerpt | Code, isWrapped: boolean): void {
    if (isWrapped) this.writePoint("(");
    if (operand.kind === "code") this.writeCode(operand);
    else this.writeSource(operand);
    if (isWrapped) this.writePoint(")");
  }

  private writeText(text: string, margin: string | undefined): void {
    let done = 0;
    for (const { 0: point, index } of text.matchAll(LAYOUT_POINTS)) {
      this.append(text.slice(done, index));
      done = index + point.length;
      if (/^\r?\n/.test(point)) this.breakLine(point.slice(point.indexOf("\n") + 1), margin);
      else if (point.startsWith("/*"))
        this.append(point.replace(/\r?\n/g, this.lineBreak() + this.currentIndentation()));
      else this.writePoint(point);
    }
    this.append(text.slice(done));
  }

  private writePoint(point: string): void {
    const { style } = this.printer;
    if (point === "(" || point === "[" || point === "#[") {
      const opensArray = point === "[" && !/[\w\])}'"]$/.test(this.text.slice(-1)) && !this.isAfterOperand();
      const isPadded = point === "(" ? style.padsParentheses : opensArray && style.padsArrays;
      this.append(point);
      this.brackets.push((this.owesPadding = isPadded));
    } else if (point === ")" || point === "]") {
      const isEmpty = this.owesPadding;
      this.owesPadding = false;
      this.append(this.brackets.pop() && !isEmpty && /\S/.test(this.text.slice(-1)) ? ` ${point}` : point);
    } else if (point === "!") this.append(style.spacesNegation ? "! " : "!");
    else if (point === "(...)") this.append(style.padsParentheses ? "( ... )" : point);
    else if (/^\(\w+\) $/.test(point) && point !== "(set) ") this.append(style.spacesCasts ? point : point.trimEnd());
    else this.append(point);
  }

  private isAfterOperand(): boolean {
    return this.text === "" && /[\w\])]/.test(this.printer.tree.source[this.offset - 1] ?? "");
  }

  private breakLine(relative: string, margin: string | undefined): void {
    const { source } = this.printer.tree;
    const levels = relative.replace(/ {4}|\t/g, () => this.printer.style.indentAt(this.offset));
    this.indentation = (margin ?? indentationAt(source, this.offset)) + levels;
    this.text = this.text.replace(/(?<=\n)[ \t]+$/, "") + this.lineBreak() + this.indentation;
    this.owesPadding = this.owesLineBreak = false;
  }

  private writeSource(piece: Node | Comment | Excerpt): void {
    const { tree } = this.printer;
    let text = tree.text(piece);
    if (text.includes("\n")) {
      const [before, after] = [indentationAt(tree.source, piece.start), this.currentIndentation()];
      text = text.replace(/\n([ \t]*)(?=[^\s])/g, (whole, margin: string, at: number) =>
        margin.startsWith(before) && !this.printer.isInsideLiteral(piece.start + at + 1)
          ? `\n${after}${margin.slice(before.length)}`
          : whole,
      );
    }
    this.append(text);
    this.copies.push({ start: piece.start, end: piece.end, at: this.text.length - text.length });
    this.owesLineBreak = piece.kind === "comment" && piece.style === "line";
  }

  private append(text: string): void {
    if (text === "") return;
    if (this.owesLineBreak) this.text += this.lineBreak() + this.currentIndentation();
    else if (this.owesPadding && text[0] !== " ") this.text += " ";
    this.text += text;
    this.owesPadding = this.owesLineBreak = false;
  }

  private currentIndentation(): string {
    return this.indentation ?? indentationAt(this.printer.tree.source, this.offset);
  }

  private lineBreak(): string {
    return lineBreakAt(this.printer.tree.source, this.offset);
  }
}
