import type { Comment, Node, Range } from "../../syntax/index.js";

/** New code: PHP text with holes for the nodes and comments that move into it. */
export interface Code {
  readonly kind: "code";
  readonly parts: readonly Piece[];
  /** Whether the parts belong to the code around them, as a list's items do. */
  readonly isSpliced: boolean;
}

/** Bytes that the printer must not lay out. */
export interface Verbatim {
  readonly kind: "verbatim";
  readonly text: string;
}

/** A stretch of source that is no node. It moves as a node does: re-indented, with its comments. */
export interface Excerpt extends Range {
  readonly kind: "excerpt";
}

/** A string is PHP text. A node or comment stands for its own source. */
export type Piece = string | Node | Comment | Code | Verbatim | Excerpt;

/**
 * Builds code. Write it in PSR-12 style, indented by four spaces a level; the printer turns that into the file's
 * style, and adds the parentheses that operands need. A template that starts with a line break is dedented.
 */
export function php(strings: TemplateStringsArray, ...holes: (Piece | number)[]): Code {
  const texts = dedent(strings);
  const parts = texts.flatMap((text, index): Piece[] => {
    const hole = holes[index];
    return hole === undefined ? [text] : [text, typeof hole === "number" ? String(hole) : hole];
  });
  if (holes.includes(undefined as never)) throw new Error("a hole in a php`` template is undefined");
  return { kind: "code", parts: parts.filter((part) => part !== ""), isSpliced: false };
}

/** The pieces with a separator between them, such as ", " or ",\n". */
export function join(pieces: readonly Piece[], separator: string): Code {
  const parts = pieces.flatMap((piece, index) => (index === 0 ? [piece] : [separator, piece]));
  return { kind: "code", parts, isSpliced: true };
}

export function verbatim(text: string): Verbatim {
  return { kind: "verbatim", text };
}

export function excerpt({ start, end }: Range): Excerpt {
  return { kind: "excerpt", start, end };
}

function dedent(strings: readonly string[]): readonly string[] {
  const margin = /^\n( *)/.exec(strings[0]!)?.[1];
  if (margin === undefined) return strings;
  return strings.map((text, index) => {
    const trimmed = index === strings.length - 1 ? text.replace(/\n *$/, "") : text;
    return trimmed.replaceAll(`\n${margin}`, "\n").slice(index === 0 ? 1 : 0);
  });
}
