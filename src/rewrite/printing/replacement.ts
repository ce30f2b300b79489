import { isRead, isWritable, localAccessOf } from "../../analysis/access.js";
import {
  contains,
  isExpression,
  isStatement,
  isWordPart,
  needsParentheses,
  parseFragment,
  PRECEDENCE,
  precedenceOf,
  statementListOf,
  type Expression,
  type Node,
  type Range,
} from "../../syntax/index.js";
import type { Edit } from "../edits.js";
import { php, type Piece } from "./code.js";
import { asCode, type Printer } from "./printer.js";

/** An edit that cannot be written where it stands. The change is dropped, and this is its reason. */
export class Unprintable extends Error {}

export function replaceRange(printer: Printer, { start, end }: Range, piece: Piece, indentation?: string): Edit {
  const { source } = printer.tree;
  const { text, copies } = printer.print(piece, start, indentation);
  const glues = (left: string | undefined, right: string | undefined): boolean =>
    isWordPart((left ?? " ").charCodeAt(0)) && (right === "\\" || isWordPart((right ?? " ").charCodeAt(0)));
  const before = glues(source[start - 1], text[0]) || (source[start - 1] === "." && /^\d/.test(text)) ? " " : "";
  const after = glues(text.at(-1), source[end]) || (source[end] === "." && /(?<![\w$])\d+$/.test(text)) ? " " : "";
  return {
    start,
    end,
    text: before + text + after,
    copies: copies.map((copy) => ({ ...copy, at: copy.at + before.length })),
  };
}

export function replaceNode(printer: Printer, node: Node, piece: Piece): Edit {
  if (isExpression(node)) return replaceExpression(printer, node, piece);
  if (isStatement(node)) return replaceStatement(printer, node, piece);
  return replaceRange(printer, node, piece);
}

function replaceExpression(printer: Printer, node: Expression, piece: Piece): Edit {
  const { root } = printer.shapes.of(asCode(piece));
  if (!root) throw new Error("an expression was replaced by code that is no expression");
  const access = localAccessOf(node);
  const needsVariable = (!isRead(access) && access !== "maybePassed") || node.parent?.kind === "isset";
  if (needsVariable && isWritable(node) && !isWritable(root))
    throw new Unprintable("it is written to or tested with isset");
  if (startsBareClassReference(node) && (!isWritable(root) || needsParentheses(root, outermostFetchOf(node))))
    throw new Unprintable("it names the class of a `new` or an `instanceof`");
  const isWrapped = needsParentheses(root, node);
  const { parens } = node;
  const shedsParentheses =
    parens &&
    !isWrapped &&
    precedenceOf(node) < PRECEDENCE.not &&
    precedenceOf(root) >= PRECEDENCE.not &&
    ["binary", "unary", "ternary", "cast"].includes(node.parent!.kind) &&
    printer.tree.commentsIn(parens).length === 0;
  const edit = replaceRange(printer, shedsParentheses ? parens : node, isWrapped && !parens ? php`(${piece})` : piece);
  refuseInString(node, edit.text);
  return edit;
}

function outermostFetchOf(node: Node): Node {
  let fetch = node;
  while (fetch.parent && isWritable(fetch.parent) && fetch.parent.firstChild === fetch) fetch = fetch.parent;
  return fetch;
}

/** As `$a` does in `new $a['k']`, where a call would be read as the `new`'s own arguments. */
function startsBareClassReference(node: Node): boolean {
  const fetch = outermostFetchOf(node);
  const { parent } = fetch;
  return (
    fetch !== node &&
    !fetch.parens &&
    (parent?.kind === "new" || parent?.kind === "instanceof") &&
    parent.class === fetch
  );
}

/** Inside a string only `{$...}` takes an expression, and that must still start with its `$`. */
function refuseInString(node: Node, text: string): void {
  let isLeftmost = true;
  for (let inner = node; inner.parent && !isStatement(inner); inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === "interpolation") {
      const fits = isLeftmost ? parent.syntax === "braces" && isAccessChain(text) : parent.syntax !== "simple";
      if (!fits) throw new Unprintable("it stands inside a string");
      return;
    }
    isLeftmost &&= parent.firstChild === inner && parent.kind !== "argument";
  }
}

function isAccessChain(text: string): boolean {
  const parsed = parseFragment(text);
  return text[0] === "$" && parsed !== undefined && (isWritable(parsed) || /[cC]all$/.test(parsed.kind));
}

function replaceStatement(printer: Printer, node: Node, piece: Piece): Edit {
  const isTemplateText = node.kind === "inlineHtml" || (node.kind === "echo" && node.short);
  if (isTemplateText || (node.kind === "if" && node.isElseIf))
    throw new Unprintable("it is not a statement of its own");
  const { statements = [] } = printer.shapes.of(asCode(piece));
  // As the bare body of an `if` or a loop, a second statement would fall outside, and an `if` could take an `else`.
  const needsBraces = statements.length > 1 || (statements[0] && contains(statements[0], ({ kind }) => kind === "if"));
  const isBareBody = !statementListOf(node) && node.kind !== "block";
  return replaceRange(printer, node, isBareBody && needsBraces ? php`{\n    ${piece}\n}` : piece);
}
