import type { ArrayLiteral, TransformFile } from "phplift/transform";

/** Swaps `array(` or `list(` and its `)` for brackets, and leaves all between them. */
export function useSquareBrackets({ start, end, syntax }: ArrayLiteral, file: TransformFile): void {
  const opening = file.tree.nextTokenStart(start + (syntax === "list" ? "list" : "array").length);
  file.replaceText({ start, end: opening + 1 }, "[");
  file.replaceText({ start: end - 1, end }, "]");
}
