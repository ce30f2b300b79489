import { LIMITS, PhpSyntaxError } from "./errors.js";
import { Lexer, RESERVED_WORDS } from "./lexer.js";
import { makerFor, type Maker } from "./node-makers.js";
import type { Block, Identifier, Name, Node, NodeKind, NodeLinks, NodeOf, Variable } from "./nodes.js";
import type { SpareBlocks } from "./reuse.js";

type Fields<Kind extends NodeKind> = { kind: Kind } & Omit<NodeOf<Kind>, keyof NodeLinks | "kind">;

interface Bucket {
  make: Maker;
  nodes: Node[];
}

/** The token cursor and tree builder that the grammar's functions share. */
export class Parser extends Lexer {
  buckets = new Map<NodeKind, Bucket>();
  /** Finished nodes that wait for their parent, in source order. */
  orphans: Node[] = [];
  private readonly decisions = new Map<number, boolean>();
  private depth = 0;
  private nodeCount = 0;
  spareBlocks: SpareBlocks | undefined = undefined;

  /** Completes a node, which adopts every waiting node that starts inside it. */
  node<Kind extends NodeKind>(start: number, fields: Fields<Kind>, end: number = this.previousEnd): NodeOf<Kind> {
    const { orphans } = this;
    const { kind } = fields;
    let first = orphans.length;
    while (first > 0 && orphans[first - 1]!.start >= start) first--;
    const bucket = this.buckets.get(kind) ?? this.addBucket(fields);
    const node = bucket.make(fields, start, end, first < orphans.length ? orphans[first]! : null);
    for (let next: Node | null = null; orphans.length > first;) {
      const child = orphans.pop()!;
      child.parent = node;
      if (next) child.nextSibling = next;
      next = child;
    }
    orphans.push(node);
    bucket.nodes.push(node);
    if (++this.nodeCount > LIMITS.nodes) {
      throw new PhpSyntaxError(`the file has more than ${LIMITS.nodes} syntax nodes`, start, true);
    }
    return node as NodeOf<Kind>;
  }

  /** At a `{`: takes the whole block from the earlier tree, if it is to be had. */
  reuseBlock(): Block | undefined {
    const block = this.spareBlocks?.take(this.start, this.comments, (node) => {
      (this.buckets.get(node.kind) ?? this.addBucket(node)).nodes.push(node);
      this.nodeCount++;
    });
    if (!block) return undefined;
    this.orphans.push(block);
    this.resumeAt(block.end);
    return block;
  }

  /** Parses for the answer alone, and forgets the nodes that were made on the way. */
  attempt<Result>(parse: () => Result): Result {
    const { buckets, orphans, spareBlocks } = this;
    this.buckets = new Map();
    this.orphans = [];
    this.spareBlocks = undefined;
    const result = parse();
    this.spareBlocks = spareBlocks;
    this.buckets = buckets;
    this.orphans = orphans;
    return result;
  }

  /** A look-ahead that parses what follows. Its answer is kept, or nested ones would take exponential time. */
  decide(look: () => boolean): boolean {
    const { start } = this;
    let answer = this.decisions.get(start);
    if (answer === undefined) this.decisions.set(start, (answer = this.lookAhead(look)));
    return answer;
  }

  descend(): void {
    if (++this.depth <= LIMITS.nesting) return;
    throw new PhpSyntaxError(`the code is nested more than ${LIMITS.nesting} levels deep`, this.start, true);
  }

  ascend(): void {
    this.depth--;
  }

  at(type: string): boolean {
    return this.type === type;
  }

  atKeyword(keyword: string): boolean {
    return this.keyword === keyword;
  }

  /** At a name that is no reserved word. */
  atName(): boolean {
    return this.type === "qualified" || (this.type === "word" && !RESERVED_WORDS.has(this.keyword));
  }

  /** At a word that a `:` follows, as at a label or a named argument. */
  atLabel(): boolean {
    return this.type === "word" && !"(),;".includes(this.source[this.end] ?? ";") && this.peek() === ":";
  }

  atStatementEnd(): boolean {
    return this.type === ";" || this.type === "?>";
  }

  eat(type: string): boolean {
    if (this.type !== type) return false;
    this.next();
    return true;
  }

  eatKeyword(keyword: string): boolean {
    if (this.keyword !== keyword) return false;
    this.next();
    return true;
  }

  expect(type: string): void {
    if (!this.eat(type)) this.unexpected(`"${type}"`);
  }

  expectKeyword(keyword: string): void {
    if (!this.eatKeyword(keyword)) this.unexpected(`"${keyword}"`);
  }

  endStatement(): void {
    if (!this.atStatementEnd()) this.unexpected('";"');
    this.next();
  }

  unexpected(expected?: string): never {
    const text = this.source.slice(this.start, Math.min(this.end, this.start + 30)).split(/[\r\n]/)[0];
    const found = this.type === "end" ? "end of file" : `"${text}"`;
    throw new PhpSyntaxError(`unexpected ${found}${expected ? `, expecting ${expected}` : ""}`, this.start);
  }

  /** Items up to and with the closing token. A trailing comma is allowed. */
  listUntil<Item>(closer: string, parseItem: (parser: Parser) => Item): Item[] {
    if (this.eat(closer)) return [];
    const items = [parseItem(this)];
    while (this.eat(",") && this.type !== closer) items.push(parseItem(this));
    this.expect(closer);
    // An array that has grown keeps room for sixteen more.
    return items.length > 1 ? items.slice() : items;
  }

  separatedBy<Item>(separator: string, parseItem: (parser: Parser) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.eat(separator)) items.push(parseItem(this));
    return items;
  }

  private addBucket(sample: { kind: NodeKind }): Bucket {
    const bucket = { make: makerFor(sample.kind, sample), nodes: [] };
    this.buckets.set(sample.kind, bucket);
    return bucket;
  }
}

export function parseName(parser: Parser): Name {
  if (!parser.at("word") && !parser.at("qualified")) parser.unexpected("a name");
  const { start, text } = parser;
  parser.next();
  return parser.node(start, { kind: "name", text });
}

/** A word, or with `type` "variable" a property's `$name`. */
export function parseIdentifier(parser: Parser, type: "word" | "variable" = "word"): Identifier {
  if (!parser.at(type)) parser.unexpected(type === "word" ? "a name" : "a variable");
  const { start, text } = parser;
  parser.next();
  return parser.node(start, { kind: "identifier", name: text });
}

export function parseVariable(parser: Parser): Variable {
  if (!parser.at("variable")) parser.unexpected("a variable");
  const { start, text } = parser;
  parser.next();
  return parser.node(start, { kind: "variable", name: text });
}
