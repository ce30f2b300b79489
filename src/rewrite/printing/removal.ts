import {
  endsLine,
  isStatement,
  lineStart,
  nextLineStart,
  outerRange,
  skipBlanks,
  skipBlanksBack,
  startsLine,
  statementListOf,
  type Comment,
  type Node,
  type Range,
  type Tree,
} from "../../syntax/index.js";
import { sortEdits, type Edit } from "../edits.js";
import { Unprintable } from "./replacement.js";

const LIST_ITEMS = new Set(
  "argument arrayItem parameter closureUse propertyItem constantItem staticVariable useItem attribute matchArm".split(
    " ",
  ),
);

/** The edits that take these out together, with the commas, line breaks and blank lines that they leave idle. */
export function removalEdits(tree: Tree, targets: readonly (Node | Comment)[]): Edit[] {
  const removed = new Set(targets);
  const edits = targets.flatMap((target): Edit[] => {
    if (target.kind === "comment") return [cut(target)];
    if (LIST_ITEMS.has(target.kind)) return removeListItem(tree, target, removed);
    if (target.kind === "inlineHtml" || (target.kind === "echo" && target.short)) {
      throw new Unprintable("it is not a statement of its own");
    }
    const isBareBody = isStatement(target) && !statementListOf(target);
    return [{ ...cut(outerRange(target)), text: isBareBody ? "{}" : "" }];
  });
  const merged = mergeNeighbours(tree.source, sortEdits(edits));
  return mergeNeighbours(
    tree.source,
    merged.map((edit) => (edit.text ? edit : cut(widen(tree.source, edit)))),
    /^$/,
  );
}

function cut({ start, end }: Range): Edit {
  return { start, end, text: "" };
}

function removeListItem(tree: Tree, item: Node, removed: ReadonlySet<Node | Comment>): Edit[] {
  const commaAfter = (node: Node): Edit[] => {
    const next = tree.nextTokenStart(node.end);
    return tree.source[next] === "," ? [cut({ start: next, end: next + 1 })] : [];
  };
  const own = commaAfter(item);
  if (own.length > 0) return [cut(item), ...own];
  // The last item has no comma, so the one that becomes last gives up its own.
  let kept: Node | undefined;
  for (let other = item.parent!.firstChild; other && other !== item; other = other.nextSibling) {
    if (other.kind === item.kind && !removed.has(other)) kept = other;
  }
  return [cut(item), ...(kept ? commaAfter(kept) : [])];
}

function mergeNeighbours(source: string, sorted: Edit[], gap: RegExp = /^\s*$/): Edit[] {
  const merged: Edit[] = [];
  for (const edit of sorted) {
    const last = merged.at(-1);
    if (last && !last.text && !edit.text && gap.test(source.slice(last.end, edit.start)))
      last.end = Math.max(last.end, edit.end);
    else merged.push({ ...edit });
  }
  return merged;
}

function widen(source: string, { start, end }: Range): Range {
  const isFirst = startsLine(source, start);
  if (isFirst && endsLine(source, end)) return wholeLines(source, lineStart(source, start), nextLineStart(source, end));
  if (endsLine(source, end)) return { start: skipBlanksBack(source, start), end: skipBlanks(source, end) };
  // Before a closing mark the space on the left goes, and elsewhere the space on the right.
  if (!isFirst && /[),;\]]/.test(source[skipBlanks(source, end)]!))
    return { start: skipBlanksBack(source, start), end };
  const keepsGap = !isFirst && !/[ \t([]/.test(source[start - 1]!);
  return { start, end: keepsGap ? end : skipBlanks(source, end) };
}

function wholeLines(source: string, start: number, end: number): Range {
  const previousStart = lineStart(source, Math.max(start - 1, 0));
  const previous = source.slice(previousStart, start).trim();
  const next = source.slice(end, nextLineStart(source, end)).trim();
  const opensBlock = /[{([]$|^(case\b.*|default):$/.test(previous);
  if (next === "" && end < source.length && (previous === "" || opensBlock))
    return { start, end: nextLineStart(source, end) };
  const closesBlock = /^[})\]]/.test(next) || end === source.length;
  return { start: previous === "" && closesBlock ? previousStart : start, end };
}
