import { lineStart, type Piece, type Range, type TransformFile } from "phplift/transform";

/** The soft limit of PSR-12. */
export const WIDEST_LINE = 120;

/** The width of the widest line, with a tab as four columns. */
export function widthOf(text: string): number {
  return text.split(/\r?\n/).reduce((widest, line) => Math.max(widest, line.replaceAll("\t", "    ").length), 0);
}

export function lineCountOf(range: Range, file: TransformFile): number {
  return file.text(range).split("\n").length;
}

/** Whether the code, put in that place, keeps within the limit or within the widest line that is there now. */
export function fitsIn(place: Range, code: Piece, file: TransformFile): boolean {
  const { source } = file.tree;
  const lineEnd = source.indexOf("\n", place.end);
  const before = source.slice(lineStart(source, place.start), place.start);
  const after = source.slice(place.end, lineEnd < 0 ? undefined : lineEnd).trimEnd();
  const width = widthOf(before + file.preview(code, place) + after);
  return width <= WIDEST_LINE || width <= widthOf(before + file.text(place) + after);
}
