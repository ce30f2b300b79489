import { LIMITS, PhpSyntaxError } from "./errors.js";
import type { Dialect } from "./lexer.js";
import type { Comment, Expression, Node, NodeKind, NodeOf, Program, Range } from "./nodes.js";
import { parseMember } from "./parse-classes.js";
import { parseExpression } from "./parse-operators.js";
import { parseStatementsUntil } from "./parse-statements.js";
import { Parser } from "./parser.js";
import { SpareBlocks, type Predecessor } from "./reuse.js";
import { firstIndexWhere } from "./search.js";

const NONE: readonly Node[] = [];
const MODERN: Dialect = { legacyConcat: false, attributes: true, shortTags: true };

/** A parsed file. Its source has one character a byte, as Latin-1 decodes. */
export class Tree {
  constructor(
    readonly source: string,
    readonly program: Program,
    /** In source order. */
    readonly comments: readonly Comment[],
    private readonly byKind: ReadonlyMap<NodeKind, { nodes: readonly Node[] }>,
    readonly dialect: Dialect,
  ) {}

  /** Every node of one kind, in the order in which they end. */
  all<Kind extends NodeKind>(kind: Kind): readonly NodeOf<Kind>[] {
    return (this.byKind.get(kind)?.nodes ?? NONE) as readonly NodeOf<Kind>[];
  }

  /** The nodes of one kind that lie below that one. */
  allBelow<Kind extends NodeKind>(kind: Kind, above: Node): readonly NodeOf<Kind>[] {
    const nodes = this.all(kind);
    if (nodes.length === 0) return nodes;
    const { start, end } = above;
    const found: NodeOf<Kind>[] = [];
    for (let index = firstEndingAfter(nodes, start); index < nodes.length; index++) {
      const node = nodes[index]!;
      if (node.end > end) break;
      if (node.start >= start && node !== above) found.push(node);
    }
    return found;
  }

  text(range: Range): string {
    return this.source.slice(range.start, range.end);
  }

  commentsIn({ start, end }: Range): Comment[] {
    const { comments } = this;
    return comments.slice(
      firstIndexWhere(comments, (comment) => comment.start >= start),
      firstIndexWhere(comments, (comment) => comment.start >= end),
    );
  }

  /** The first offset from there on that is neither white space nor comment. */
  nextTokenStart(from: number): number {
    const { source, comments } = this;
    let index = firstIndexWhere(comments, (comment) => comment.start >= from);
    for (let offset = from; ; offset++) {
      while (comments[index]?.start === offset) offset = comments[index++]!.end;
      if (!/[ \t\r\n]/.test(source[offset] ?? "")) return offset;
    }
  }
}

function firstEndingAfter(nodes: readonly Node[], offset: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (nodes[middle]!.end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Parses PHP 5.6 to 8.5, or throws a PhpSyntaxError. A predecessor gives up its unedited blocks, and is spoilt. */
export function parse(source: string, options: { legacyConcat?: boolean } = {}, predecessor?: Predecessor): Tree {
  refuseUnreadable(source);
  const dialect = { ...MODERN, legacyConcat: options.legacyConcat ?? false };
  try {
    const earlier = predecessor?.tree.dialect;
    const readsAlike = earlier?.attributes && earlier.shortTags && earlier.legacyConcat === dialect.legacyConcat;
    return parseProgram(source, dialect, readsAlike ? new SpareBlocks(predecessor!) : undefined);
  } catch (error) {
    if (!(error instanceof PhpSyntaxError) || error.isPastLimit) throw error;
    const olderReadings = [
      ...(source.includes("#[") ? [{ ...dialect, attributes: false }] : []),
      ...(/<\?(?!php|=|xml)/i.test(source) ? [{ ...dialect, shortTags: false }] : []),
    ];
    for (const reading of olderReadings) {
      const tree = orUndefined(() => parseProgram(source, reading));
      // Without short tags, broken code would pass as HTML; real PHP files open at least once in full.
      if (tree && (reading.shortTags || /<\?php/i.test(source))) return tree;
    }
    throw error;
  }
}

/** Reads code with no opening tag as an expression, else as statements, else as class members. */
export function parseFragment(code: string): Expression | Program | undefined {
  const read = <Result>(parseWhole: (parser: Parser) => Result): Result | undefined =>
    orUndefined(() => {
      const parser = new Parser(code, MODERN);
      parser.resumeAt(0);
      const result = parseWhole(parser);
      return parser.at("end") ? result : undefined;
    });
  return (
    read(parseExpression) ??
    read((parser) => parser.node(0, { kind: "program", body: parseStatementsUntil(parser, ["end"]) })) ??
    read((parser) => {
      while (!parser.at("end")) parseMember(parser);
      return parser.node(0, { kind: "program", body: [] });
    })
  );
}

function refuseUnreadable(source: string): void {
  if (source.length > LIMITS.fileBytes) {
    throw new PhpSyntaxError(`the file is larger than ${LIMITS.fileBytes / 1e6} MB`, 0, true);
  }
  const head = source.slice(0, 12);
  if (/^(\xff\xfe|\xfe\xff|\0\0\xfe\xff)/.test(head) || /^\0*<\0+\?\0/.test(head)) {
    throw new PhpSyntaxError("the file is saved as UTF-16 or UTF-32, which PHP cannot run; save it as UTF-8", 0, true);
  }
}

function parseProgram(source: string, dialect: Dialect, spareBlocks?: SpareBlocks): Tree {
  const parser = new Parser(source, dialect);
  parser.spareBlocks = spareBlocks;
  try {
    parser.next();
    const body = parseStatementsUntil(parser, ["end"]);
    const program = parser.node(0, { kind: "program", body }, source.length);
    return new Tree(source, program, parser.comments, parser.buckets, dialect);
  } catch (error) {
    if (error instanceof RangeError) throw new PhpSyntaxError("the code is nested too deeply", parser.start, true);
    throw error;
  }
}

function orUndefined<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PhpSyntaxError) return undefined;
    throw error;
  }
}
