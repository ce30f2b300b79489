import {
  endsLine,
  indentationAt,
  isExpression,
  isStatement,
  lineBreakAt,
  skipBlanks,
  startsLine,
  statementListOf,
  type Arguments,
  type ClassDeclaration,
  type Declaration,
  type Node,
  type Tree,
} from "../../syntax/index.js";
import type { Edit } from "../edits.js";
import { join, php, type Piece } from "./code.js";
import type { Printer } from "./printer.js";
import { replaceNode, replaceRange, Unprintable } from "./replacement.js";

const MODIFIER_ORDER = [/^(abstract|final)$/, /^(public|protected|private|var)$/, /\(set\)$/, /^static$/, /^readonly$/];

export function insertAt(printer: Printer, offset: number, piece: Piece, indentation?: string): Edit {
  return replaceRange(printer, { start: offset, end: offset }, piece, indentation);
}

function refuseOddPlace(node: Node): void {
  if (isExpression(node)) throw new Error("code goes next to statements and members; use replace for an expression");
  if (node.kind === "inlineHtml" || (node.kind === "echo" && node.short)) throw new Unprintable("it stands among HTML");
}

/** Where the comments that sit right above a node begin. */
export function startWithComments(tree: Tree, node: Node): number {
  let { start } = node;
  const before = tree.commentsIn({ start: Math.max(node.parent?.start ?? 0, start - 20_000), end: start });
  for (const comment of before.reverse()) {
    const gap = tree.source.slice(comment.end, start);
    if (!/^[ \t]*(\r?\n)?[ \t]*$/.test(gap) || (gap.includes("\n") && !startsLine(tree.source, comment.start))) break;
    start = comment.start;
  }
  return start;
}

/** Where a comment that follows the node on its line ends, or else the node. */
export function endWithComment(tree: Tree, node: Node): number {
  const next = skipBlanks(tree.source, node.end);
  const [comment] = tree.commentsIn({ start: next, end: next + 1 });
  return comment && endsLine(tree.source, comment.end) ? comment.end : node.end;
}

export function insertBefore(printer: Printer, node: Node, piece: Piece): Edit {
  refuseOddPlace(node);
  if (isStatement(node) && !statementListOf(node)) return replaceNode(printer, node, join([piece, node], "\n"));
  const start = startWithComments(printer.tree, node);
  const gap = !startsLine(printer.tree.source, start) ? " " : node.kind === "method" ? "\n\n" : "\n";
  return insertAt(printer, start, join([piece, ""], gap));
}

export function insertAfter(printer: Printer, node: Node, piece: Piece): Edit {
  refuseOddPlace(node);
  const { tree } = printer;
  if (isStatement(node) && !statementListOf(node)) return replaceNode(printer, node, join([node, piece], "\n"));
  if (!/[;}:]/.test(tree.source[node.end - 1]!)) throw new Unprintable("it stands among HTML");
  const end = endWithComment(tree, node);
  const gap = !endsLine(tree.source, end) ? " " : node.kind === "method" ? "\n\n" : "\n";
  return insertAt(printer, end, join(["", piece], gap), indentationAt(tree.source, node.start));
}

/** Adds a member to a class that has none, or else after the last. */
export function appendMember(printer: Printer, owner: ClassDeclaration, piece: Piece): Edit {
  const last = owner.members.at(-1);
  if (last) return insertAfter(printer, last, piece);
  const { source } = printer.tree;
  const inside = { start: owner.bodyStart + 1, end: owner.end - 1 };
  const isBlank = source.slice(inside.start, inside.end).trim() === "";
  const code = join(["", "\n    ", php`${piece}`, isBlank || !endsLine(source, inside.start) ? "\n" : ""], "");
  return replaceRange(
    printer,
    isBlank ? inside : { ...inside, end: inside.start },
    code,
    indentationAt(source, owner.start),
  );
}

/** Where a declaration goes on after its attributes. */
function afterAttributes(tree: Tree, declaration: Declaration): number {
  return tree.nextTokenStart(declaration.attributeGroups.at(-1)?.end ?? declaration.start);
}

export function addAttribute(printer: Printer, declaration: Declaration, attribute: Piece): Edit {
  const start = afterAttributes(printer.tree, declaration);
  const hasOwnLine = startsLine(printer.tree.source, start) && declaration.kind !== "parameter";
  return insertAt(printer, start, join(["#[", attribute, hasOwnLine ? "]\n" : "] "], ""));
}

export function addModifier(printer: Printer, declaration: Declaration, modifier: string): Edit {
  const rank = (name: string): number => MODIFIER_ORDER.findIndex((pattern) => pattern.test(name));
  const previous = declaration.modifiers.findLast(({ name }) => rank(name) <= rank(modifier));
  const at = previous?.end ?? afterAttributes(printer.tree, declaration);
  return { start: at, end: at, text: previous ? ` ${modifier}` : `${modifier} ` };
}

export function appendArgument(printer: Printer, call: Node & Arguments, piece: Piece): Edit {
  const { tree } = printer;
  const last = call.args.at(-1);
  if (!last) {
    const list = call.argumentList ?? { start: call.end, end: call.end };
    return replaceRange(printer, list, php`(${join([piece], "")})`);
  }
  const isOnePerLine =
    call.args.every(({ start }) => startsLine(tree.source, start)) &&
    endsLine(tree.source, last.end + Number(tree.source[last.end] === ","));
  return insertAt(
    printer,
    last.end,
    join(["", piece], isOnePerLine ? ",\n" : ", "),
    isOnePerLine ? indentationAt(tree.source, last.start) : undefined,
  );
}

/** A comment's new text, with "\n" for each line break and the indentation that it had. */
export function rewriteComment(tree: Tree, comment: { start: number; end: number }, text: string): Edit {
  return {
    start: comment.start,
    end: comment.end,
    text: text.replace(/\r?\n/g, lineBreakAt(tree.source, comment.start)),
  };
}
