import type { Comment, Range } from "../../syntax/index.js";
import { scratchMap } from "../scratch.js";

/** A tag that starts a line. Its range, in the file's offsets, runs from the `@` to the last word before the next tag. */
export interface DocTag extends Range {
  /** Without the `@`: `param`, `psalm-return`, `ORM\Column`. */
  name: string;
  /** All after the name. Blanks stand for the stars that start its lines, so that offsets into it hold. */
  body: string;
  bodyStart: number;
}

export interface Docblock {
  comment: Comment;
  /** The comment's text with blanks for its delimiters and for the stars that start its lines. */
  content: string;
  /** The words before the first tag. */
  text: string;
  tags: DocTag[];
}

const TAG_START = /^[ \t]*@([A-Za-z_\\][\w\\:-]*)/gm;
const parsed = scratchMap<Comment, Docblock>();

export function parseDocblock(comment: Comment): Docblock {
  let docblock = parsed.get(comment);
  if (!docblock) parsed.set(comment, (docblock = split(comment)));
  return docblock;
}

function split(comment: Comment): Docblock {
  const content = comment.text.replace(/^\/\*+(?!\/)|\*+\/$|^[ \t]*\*+(?![*/])/gm, (marks) => " ".repeat(marks.length));
  const heads = [...content.matchAll(TAG_START)];
  const tags = heads.map((head, index): DocTag => {
    const name = head[1]!;
    const nameEnd = head.index + head[0].length;
    const rest = content.slice(nameEnd, heads[index + 1]?.index).replace(/(?<![ \t\r\n])[ \t\r\n]+$/, "");
    const body = rest.replace(/^[ \t\r\n]+/, "");
    const end = comment.start + nameEnd + rest.length;
    return { name, body, start: comment.start + nameEnd - name.length - 1, bodyStart: end - body.length, end };
  });
  return { comment, content, text: wordsOf(content.slice(0, heads[0]?.index)), tags };
}

/** The text on one line, with single spaces. */
export function wordsOf(text: string): string {
  return text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");
}

interface Line {
  raw: string;
  isBlank: boolean;
}

/**
 * The comment's text without these tags (or other stretches of it) and the blank lines that they leave idle. Null if
 * nothing is left. Hand the answer to `file.rewriteComment`.
 */
export function withoutTags({ comment, content }: Docblock, tags: readonly Range[]): string | null {
  const cuts = tags.map(({ start, end }) => ({ start: start - comment.start, end: end - comment.start }));
  const kept: Line[] = [];
  let followsCut = false;
  for (const match of comment.text.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const range = { start: match.index, end: match.index + match[0].length };
    const isCut = cuts.some(({ start, end }) => start < range.end && end > range.start);
    const isBlank = wordsOf(sliceWithout(content, range, cuts)) === "";
    const [opens, closes] = [range.start === 0, range.end === content.length];
    if (isBlank && !opens && !closes && (isCut || (followsCut && kept.at(-1)!.isBlank))) {
      followsCut = true;
      continue;
    }
    let raw = sliceWithout(comment.text, range, cuts);
    if (isBlank && closes) {
      while ((isCut || followsCut) && kept.length > 1 && kept.at(-1)!.isBlank) kept.pop();
      if (isCut) raw = raw.replace(/\*[ \t]+(?=\*+\/$)/, "");
    }
    kept.push({ raw: isCut ? raw.replace(/[ \t]+(?=\r?\n)/, "") : raw, isBlank });
    followsCut = isCut;
  }
  return kept.every(({ isBlank }) => isBlank) ? null : kept.map(({ raw }) => raw).join("");
}

/** Keeps the line's indentation, star and line end even where a cut runs over them. */
function sliceWithout(text: string, line: Range, cuts: readonly Range[]): string {
  const whole = text.slice(line.start, line.end);
  if (!cuts.some(({ start, end }) => start < line.end && end > line.start)) return whole;
  const margin = /^[ \t]*(\* ?)?/.exec(whole)![0].length;
  const isKept = (letter: string, at: number): boolean =>
    at < margin ||
    /[\r\n]/.test(letter) ||
    !cuts.some(({ start, end }) => start <= line.start + at && line.start + at < end);
  return [...whole].filter(isKept).join("");
}
