import { PhpSyntaxError } from "./errors.js";
import type { Comment } from "./nodes.js";
import { wordAt } from "./words.js";

/** The readings of source text on which PHP versions or settings disagree. */
export interface Dialect {
  /** PHP 7 binds `.` as tightly as `+`. */
  legacyConcat: boolean;
  /** In PHP 7, `#[` starts a comment. */
  attributes: boolean;
  /** Whether a bare `<?` opens code. */
  shortTags: boolean;
}

const WORD_START = 1;
const DIGIT = 2;
const SPACE = 4;
const CLASSES = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code >= 0x80 || /[a-z_]/i.test(character)) return WORD_START;
  return /\d/.test(character) ? DIGIT : /[ \t\r\n]/.test(character) ? SPACE : 0;
});

export function isWordStart(code: number): boolean {
  return CLASSES[code] === WORD_START;
}

export function isWordPart(code: number): boolean {
  return ((CLASSES[code] ?? 0) & (WORD_START | DIGIT)) !== 0;
}

export function wordEnd(source: string, from: number): number {
  let end = from;
  while (end < source.length && CLASSES[source.charCodeAt(end)]! & (WORD_START | DIGIT)) end++;
  return end;
}

// Longest first within each first character.
const PUNCTUATION =
  `=== == => = !== != ! <<= <=> << <= <> < >>= >> >= > ++ += + -> -- -= - **= ** *= * /= / ... .= . %= %
  && &= & || |= |> | ^= ^ ?-> ??= ?? ? :: : ; , ( ) [ ] { } ~ @ $ \\ " \``.split(/\s+/);
const PUNCTUATION_BY_FIRST: (string[] | undefined)[] = new Array<undefined>(256).fill(undefined);
for (const mark of PUNCTUATION) (PUNCTUATION_BY_FIRST[mark.charCodeAt(0)] ??= []).push(mark);

const SINGLE_MARKS = PUNCTUATION_BY_FIRST.map((marks) => marks?.find((mark) => ";,()[]{}".includes(mark)));

export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `abstract and array as break callable case catch class clone const continue declare default die do echo else
  elseif empty enddeclare endfor endforeach endif endswitch endwhile eval exit extends final finally for foreach
  function global goto if implements include include_once instanceof insteadof interface isset list namespace new or
  print private protected public require require_once return static switch throw trait try unset use var while xor
  yield __halt_compiler __class__ __dir__ __file__ __function__ __line__ __method__ __namespace__ __trait__`.split(
    /\s+/,
  ),
);
// Older code may use these as names, so the parser decides by what follows.
const SOFT_KEYWORDS = ["enum", "fn", "from", "match", "readonly", "true", "false", "null", "__property__"];
const KEYWORDS = new Map([...RESERVED_WORDS, ...SOFT_KEYWORDS].map((word) => [word, word]));

/** By first letter, a bit for each length that a keyword has. It spares most words a change of case and a look-up. */
const KEYWORD_LENGTHS = new Int32Array(32);
for (const word of KEYWORDS.keys()) KEYWORD_LENGTHS[word.charCodeAt(0) & 31]! |= 1 << word.length;

const NUMBER =
  /0x[\da-f]+(?:_[\da-f]+)*|0b[01]+(?:_[01]+)*|0o[0-7]+(?:_[0-7]+)*|(?:\d+(?:_\d+)*(?:\.(?:\d+(?:_\d+)*)?)?|\.\d+(?:_\d+)*)(?:e[+-]?\d+(?:_\d+)*)?/iy;
export const HEREDOC_OPENING = /[bB]?<<<[ \t]*(['"]?)([a-zA-Z_\x80-\xff][\w\x80-\xff]*)\1(?:\r\n|\n|\r)/y;
const LONG_OPEN_TAG = /<\?php(?:[ \t\r\n]|$)/iy;

export function matchAt(pattern: RegExp, source: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

/**
 * Reads one token at a time. A token's type is its punctuation, or one of: word, qualified, variable, number,
 * singleQuoted, heredoc, html, `<?=`, `?>`, end. For strings that interpolate it gives the opening only.
 */
export class Lexer {
  type = "";
  start = 0;
  end = 0;
  /** The text of a word, a qualified name or a number; a variable's name. */
  text = "";
  /** The word in lower case if it is a keyword, else empty. */
  keyword = "";
  /** The last docblock between the previous token and this one. */
  doc: Comment | null = null;
  previousEnd = 0;
  readonly comments: Comment[] = [];
  protected inHtml = true;

  constructor(
    readonly source: string,
    readonly dialect: Dialect,
  ) {}

  /** Drops the current token, and reads code again from that offset. */
  resumeAt(offset: number): void {
    this.type = "";
    this.end = offset;
    this.inHtml = false;
    this.next();
  }

  next(): void {
    if (this.type !== "?>") this.previousEnd = this.end;
    this.keyword = "";
    this.doc = null;
    if (this.inHtml) this.readHtml(this.end);
    else this.readCode(this.skipTrivia(this.end));
  }

  /** Lets `look` read on, then returns to the current token. */
  lookAhead<Result>(look: () => Result): Result {
    const { type, start, end, text, keyword, doc, previousEnd, inHtml } = this;
    const commentCount = this.comments.length;
    const result = look();
    this.setToken(type, start, end);
    this.text = text;
    this.keyword = keyword;
    this.doc = doc;
    this.previousEnd = previousEnd;
    this.inHtml = inHtml;
    this.comments.length = commentCount;
    return result;
  }

  /** The next token's keyword, or else its type. */
  peek(): string {
    return this.lookAhead(() => {
      this.next();
      return this.keyword || this.type;
    });
  }

  private setToken(type: string, start: number, end: number): void {
    this.type = type;
    this.start = start;
    this.end = end;
  }

  private readHtml(start: number): void {
    const { source } = this;
    let tag = source.indexOf("<?", start);
    while (tag >= 0 && this.openTagLength(tag) === 0) tag = source.indexOf("<?", tag + 2);
    if (tag < 0) return this.setToken(start < source.length ? "html" : "end", start, source.length);
    if (tag > start) return this.setToken("html", start, tag);
    this.inHtml = false;
    if (source[tag + 2] === "=") return this.setToken("<?=", tag, tag + 3);
    this.readCode(this.skipTrivia(tag + this.openTagLength(tag)));
  }

  private openTagLength(tag: number): number {
    if (this.source[tag + 2] === "=") return 3;
    if (matchAt(LONG_OPEN_TAG, this.source, tag)) return 5;
    return this.dialect.shortTags && !this.source.startsWith("xml", tag + 2) ? 2 : 0;
  }

  private skipTrivia(from: number): number {
    const { source } = this;
    let offset = from;
    while (offset < source.length) {
      const code = source.charCodeAt(offset);
      if (CLASSES[code] === SPACE) offset++;
      else if (code === 47 && source[offset + 1] === "*") offset = this.readBlockComment(offset);
      else if (code === 47 && source[offset + 1] === "/") offset = this.readLineComment(offset);
      else if (code === 35 && !(source[offset + 1] === "[" && this.dialect.attributes)) {
        offset = this.readLineComment(offset);
      } else break;
    }
    return offset;
  }

  private readBlockComment(start: number): number {
    const { source } = this;
    const end = source.indexOf("*/", start + 2) + 2;
    if (end === 1) throw new PhpSyntaxError("a comment is never closed", start);
    const isDoc = source[start + 2] === "*" && CLASSES[source.charCodeAt(start + 3)] === SPACE;
    const text = source.slice(start, end);
    const comment: Comment = { kind: "comment", style: isDoc ? "doc" : "block", start, end, text };
    this.comments.push(comment);
    if (isDoc) this.doc = comment;
    return end;
  }

  private readLineComment(start: number): number {
    const { source } = this;
    let end = start + 1;
    for (; end < source.length; end++) {
      const code = source.charCodeAt(end);
      if (code === 10 || code === 13 || (code === 63 && source[end + 1] === ">")) break;
    }
    this.comments.push({ kind: "comment", style: "line", start, end, text: source.slice(start, end) });
    return end;
  }

  private readCode(start: number): void {
    const { source } = this;
    if (start >= source.length) return this.setToken("end", source.length, source.length);
    const code = source.charCodeAt(start);
    const following = start + 1 < source.length ? source.charCodeAt(start + 1) : 0;
    if (code === 36 && isWordStart(following)) {
      this.text = this.readWord(start + 1);
      return this.setToken("variable", start, start + 1 + this.text.length);
    }
    const single = SINGLE_MARKS[code];
    if (single) return this.setToken(single, start, start + 1);
    if ((code | 32) === 98 && !isWordPart(following) && this.readStringOpening(start, start + 1)) return;
    if (CLASSES[code] === WORD_START || (code === 92 && isWordStart(following))) return this.readName(start);
    if (CLASSES[code] === DIGIT || (code === 46 && CLASSES[following] === DIGIT)) {
      this.text = matchAt(NUMBER, source, start)![0];
      return this.setToken("number", start, start + this.text.length);
    }
    if (this.readStringOpening(start, start)) return;
    if (code === 35) return this.setToken("#[", start, start + 2);
    if (code === 63 && following === 62) {
      this.inHtml = true;
      const swallowed = source.startsWith("\r\n", start + 2) ? 2 : /[\r\n]/.test(source[start + 2] ?? "") ? 1 : 0;
      return this.setToken("?>", start, start + 2 + swallowed);
    }
    for (const mark of PUNCTUATION_BY_FIRST[code] ?? []) {
      if (mark.length === 1 || (mark.charCodeAt(1) === following && source.startsWith(mark, start))) {
        return this.setToken(mark, start, start + mark.length);
      }
    }
    throw new PhpSyntaxError(`unexpected byte 0x${code.toString(16).padStart(2, "0")}`, start);
  }

  private readWord(start: number): string {
    const { source } = this;
    let hash = 0;
    let end = start;
    for (; end < source.length; end++) {
      const code = source.charCodeAt(end);
      if (!(CLASSES[code]! & (WORD_START | DIGIT))) break;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    return wordAt(source, start, end, hash);
  }

  private readName(start: number): void {
    const { source } = this;
    const word = this.readWord(start);
    let end = start + word.length;
    while (source[end] === "\\" && isWordStart(source.charCodeAt(end + 1))) end = wordEnd(source, end + 1);
    const isQualified = end > start + word.length;
    this.text = isQualified ? source.slice(start, end) : word;
    if (!isQualified && KEYWORD_LENGTHS[source.charCodeAt(start) & 31]! & (1 << (end - start))) {
      this.keyword = KEYWORDS.get(this.text) ?? KEYWORDS.get(this.text.toLowerCase()) ?? "";
    }
    this.setToken(isQualified ? "qualified" : "word", start, end);
  }

  private readStringOpening(start: number, quote: number): boolean {
    const { source } = this;
    const code = source.charCodeAt(quote);
    if (code === 34) this.setToken('"', start, quote + 1);
    else if (code === 39) this.setToken("singleQuoted", start, this.singleQuotedEnd(quote));
    else if (code === 60 && source[quote + 2] === "<" && matchAt(HEREDOC_OPENING, source, start)) {
      this.setToken("heredoc", start, HEREDOC_OPENING.lastIndex);
    } else return false;
    return true;
  }

  private singleQuotedEnd(quote: number): number {
    const { source } = this;
    for (let offset = quote + 1; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (code === 39) return offset + 1;
      if (code === 92) offset++;
    }
    throw new PhpSyntaxError("a string is never closed", quote);
  }
}
