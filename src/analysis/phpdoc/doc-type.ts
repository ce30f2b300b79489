/** A PHPDoc type in the dialect of PHPStan and Psalm, with its names as written. `?T` is a union with `null`. */
export type DocType =
  /** `int`, `Foo\Bar`, `non-empty-string`, `$this`, `list<int>`. */
  | { kind: "name"; name: string; parameters: DocType[] }
  | { kind: "union" | "intersection"; members: DocType[] }
  /** `T[]` */
  | { kind: "arrayOf"; element: DocType }
  /** `array{id: int}`, `object{}`, `callable(int): void`: a name, and a description of what it holds or takes. */
  | { kind: "shape"; name: string }
  | { kind: "literal"; type: "int" | "float" | "string" }
  /** `($a is int ? A : B)` */
  | { kind: "conditional"; members: [DocType, DocType] }
  /** `Foo::BAR_*`, `T['key']` and the `*` of `Foo<*>`, whose values are written elsewhere. */
  | { kind: "indirect" };

const NAME = /\$this\b|\\?[A-Za-z_\x80-\xff][\w\x80-\xff-]*(?:\\[A-Za-z_\x80-\xff][\w\x80-\xff]*)*/y;
const VARIABLE = /\$[\w\x80-\xff]+/y;
const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/y;
const FLOAT = /[-+]?(?:\d[\d_]*\.\d[\d_]*|\.\d+|\d[\d_]*(?=e[-+]?\d))(?:e[-+]?\d+)?/iy;
const INTEGER = /[-+]?(?:0[xob][\da-f_]+|\d[\d_]*)/iy;
const BLANKS = /(?:[ \t\r\n]|\/\/[^\n]*\n)*/y;
const SHAPE_KEY = new RegExp(`(?:${STRING.source}|[\\w\\x80-\\xff\\\\-]+(?:::\\w+)?)\\s*\\??\\s*:(?!:)`, "y");
const DEEPEST = 64;

/** Reads the type at the start of a tag's body. Undefined unless a blank, a variable or the end follows a whole type. */
export function parseDocType(text: string): { type: DocType; end: number } | undefined {
  const parser = new DocTypeParser(text);
  const type = parser.type();
  return type && /^($|[ \t\r\n$&]|\.\.\.)/.test(text.slice(parser.at, parser.at + 3))
    ? { type, end: parser.at }
    : undefined;
}

/** Each method answers undefined, or false, where the text is not what it reads. */
class DocTypeParser {
  at = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  type(): DocType | undefined {
    return this.series("union", /\|/y, () =>
      // In `@param array &$rows` the `&` belongs to the parameter.
      this.series("intersection", /&(?!\s*(\$(?!this\b)|\.\.\.|[,)=]))/y, () => this.suffixed()),
    );
  }

  private series(kind: "union" | "intersection", mark: RegExp, read: () => DocType | undefined): DocType | undefined {
    const members: DocType[] = [];
    do {
      const member = read();
      if (!member) return undefined;
      members.push(...(member.kind === kind ? member.members : [member]));
    } while (this.take(mark));
    return members.length === 1 ? members[0] : { kind, members };
  }

  private suffixed(): DocType | undefined {
    const isNullable = this.take(/\?/y);
    let type = this.atom();
    while (type && this.takeAdjacent(/\[/y)) {
      if (this.take(/]/y)) type = { kind: "arrayOf", element: type };
      else type = this.inner() && this.take(/]/y) ? { kind: "indirect" } : undefined;
    }
    return type && isNullable
      ? { kind: "union", members: [type, { kind: "name", name: "null", parameters: [] }] }
      : type;
  }

  private atom(): DocType | undefined {
    if (this.take(/\(/y)) {
      const type = this.inner();
      return this.take(/\)/y) ? type : undefined;
    }
    if (this.take(STRING)) return { kind: "literal", type: "string" };
    if (this.take(FLOAT)) return { kind: "literal", type: "float" };
    if (this.take(INTEGER)) return { kind: "literal", type: "int" };
    const name = this.take(NAME);
    if (!name) return undefined;
    if (this.takeAdjacent(/::[\w*]+/y)) return { kind: "indirect" };
    if (this.takeAdjacent(/\{/y)) return this.list(/}/y, () => this.shapeItem()) ? { kind: "shape", name } : undefined;
    const parameters: DocType[] = [];
    if (this.takeAdjacent(/</y) && !this.list(/>/y, () => this.typeParameter(parameters))) return undefined;
    if (!/(callable|closure)$/i.test(name) || !this.takeAdjacent(/\(/y)) return { kind: "name", name, parameters };
    const isWhole =
      this.list(/\)/y, () => this.callableParameter()) && (!this.take(/:/y) || this.nested(() => this.suffixed()));
    return isWhole ? { kind: "shape", name } : undefined;
  }

  /** A type between brackets, where it may be conditional. */
  private inner(): DocType | undefined {
    return this.nested(() => {
      const isAboutParameter = this.take(new RegExp(`${VARIABLE.source}(?=\\s+is\\s)`, "y"));
      const subject = isAboutParameter ? undefined : this.type();
      if (!(isAboutParameter || subject) || !this.take(/is(\s+not)?\s/y)) return subject;
      const then = this.type() && this.take(/\?/y) ? this.inner() : undefined;
      const otherwise = then && this.take(/:/y) ? this.inner() : undefined;
      return then && otherwise && { kind: "conditional", members: [then, otherwise] };
    });
  }

  private nested(read: () => DocType | undefined): DocType | undefined {
    const type = ++this.depth <= DEEPEST ? read() : undefined;
    this.depth--;
    return type;
  }

  private list(closer: RegExp, item: () => unknown): boolean {
    while (!this.take(closer)) {
      if (!item()) return false;
      if (!this.take(/,/y)) return this.take(closer) !== undefined;
    }
    return true;
  }

  private typeParameter(parameters: DocType[]): boolean {
    this.take(/(co|contra)variant\s/y);
    const type: DocType | undefined = this.take(/\*/y) ? { kind: "indirect" } : this.inner();
    if (type) parameters.push(type);
    return type !== undefined && (!this.take(/(of|as)\s/y) || this.inner() !== undefined);
  }

  private shapeItem(): unknown {
    if (this.take(/\.\.\./y)) return !this.take(/</y) || this.list(/>/y, () => this.inner());
    this.take(SHAPE_KEY);
    return this.inner();
  }

  private callableParameter(): unknown {
    const type = this.inner();
    for (const part of [/&/y, /\.\.\./y, VARIABLE, /=/y]) this.take(part);
    return type;
  }

  /** Passes over blanks too, but only if the pattern follows them. */
  private take(pattern: RegExp): string | undefined {
    const before = this.at;
    this.takeAdjacent(BLANKS);
    const taken = this.takeAdjacent(pattern);
    if (taken === undefined) this.at = before;
    return taken;
  }

  private takeAdjacent(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0];
    if (taken !== undefined) this.at += taken.length;
    return taken;
  }
}
