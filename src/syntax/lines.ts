import { firstIndexWhere } from "./search.js";

/** Turns offsets into lines and columns, both counted from 1. */
export class LineMap {
  readonly starts: number[] = [0];

  constructor(source: string) {
    for (let at = source.indexOf("\n"); at >= 0; at = source.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  lineOf(offset: number): number {
    return firstIndexWhere(this.starts, (start) => start > offset);
  }

  columnOf(offset: number): number {
    return offset - this.starts[this.lineOf(offset) - 1]! + 1;
  }
}

export function lineStart(source: string, offset: number): number {
  return offset === 0 ? 0 : source.lastIndexOf("\n", offset - 1) + 1;
}

/** The offset after the line's break, or the end of the source. */
export function nextLineStart(source: string, offset: number): number {
  return source.indexOf("\n", offset) + 1 || source.length;
}

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t";
}

export function skipBlanks(source: string, from: number): number {
  let offset = from;
  while (isBlank(source[offset])) offset++;
  return offset;
}

export function skipBlanksBack(source: string, from: number): number {
  let offset = from;
  while (isBlank(source[offset - 1])) offset--;
  return offset;
}

/** The white space at the start of the line that holds the offset. */
export function indentationAt(source: string, offset: number): string {
  const start = lineStart(source, offset);
  return source.slice(start, skipBlanks(source, start));
}

export function startsLine(source: string, offset: number): boolean {
  return (source[skipBlanksBack(source, offset) - 1] ?? "\n") === "\n";
}

export function endsLine(source: string, offset: number): boolean {
  return /[\r\n]/.test(source[skipBlanks(source, offset)] ?? "\n");
}

/** The line break that ends the line at that offset, or else the one before it. */
export function lineBreakAt(source: string, offset: number): string {
  const ahead = source.indexOf("\n", offset);
  const feed = ahead >= 0 ? ahead : source.lastIndexOf("\n");
  if (feed < 0) return source.includes("\r") ? "\r" : "\n";
  return source[feed - 1] === "\r" ? "\r\n" : "\n";
}
