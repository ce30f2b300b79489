import type { Range, TransformFile } from "phplift/transform";

/** Puts parentheses around stretches of source that may nest, and moves no other byte. */
export function parenthesise(file: TransformFile, ranges: readonly Range[]): void {
  const [open, close] = file.style.padsParentheses ? ["( ", " )"] : ["(", ")"];
  const insertions = new Map<number, string>();
  for (const { start, end } of ranges) {
    insertions.set(start, (insertions.get(start) ?? "") + open);
    insertions.set(end, (insertions.get(end) ?? "") + close);
  }
  for (const [offset, text] of insertions) file.replaceText({ start: offset, end: offset }, text);
}
