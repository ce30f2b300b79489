import { indentationAt, startsLine, type Node, type Tree } from "../../syntax/index.js";

const SAMPLE = 40;

/** A file's habits of layout, each read from the file when first needed. */
export class Style {
  private readonly known = new Map<string, boolean>();
  private unit: string | undefined;

  constructor(private readonly tree: Tree) {}

  /** One level of indentation. */
  get indent(): string {
    return (this.unit ??= this.findIndent());
  }

  /** One level at that place: in a file that mixes tabs and spaces, its own line decides between them. */
  indentAt(offset: number): string {
    const margin = indentationAt(this.tree.source, offset);
    if (margin === "" || margin[0] === this.indent[0]) return this.indent;
    return margin[0] === "\t" ? "\t" : margin.length % 4 === 0 ? "    " : "  ";
  }

  /** `f( $a )` */
  get padsParentheses(): boolean {
    return this.habit("parentheses", false, () => {
      const { tree } = this;
      const calls = (["call", "methodCall", "staticCall", "new"] as const).flatMap((kind) => sample(tree.all(kind)));
      const functions = [...sample(tree.all("method")), ...sample(tree.all("function"))];
      return [
        ...calls.flatMap((call) => (call.args.length > 0 ? call.argumentList!.start + 1 : [])),
        ...functions.flatMap(({ parameters, parameterList }) => (parameters.length > 0 ? parameterList.start + 1 : [])),
        ...sample(tree.all("if")).map(({ start }) => tree.source.indexOf("(", start) + 1),
      ];
    });
  }

  /** `[ 1, 2 ]` */
  get padsArrays(): boolean {
    return this.habit("arrays", this.padsParentheses, () =>
      sample(this.tree.all("array")).flatMap(({ syntax, items, start }) =>
        syntax === "short" && items[0] ? start + 1 : [],
      ),
    );
  }

  /** `! $a` */
  get spacesNegation(): boolean {
    return this.habit("negation", false, () =>
      sample(this.tree.all("unary")).flatMap(({ operator, start }) => (operator === "!" ? start + 1 : [])),
    );
  }

  /** `(int) $a` */
  get spacesCasts(): boolean {
    return this.habit("casts", true, () =>
      sample(this.tree.all("cast")).map(({ start }) => this.tree.source.indexOf(")", start) + 1),
    );
  }

  /** Whether a space, rather than code, follows most of those offsets. */
  private habit(name: string, otherwise: boolean, offsets: () => number[]): boolean {
    let answer = this.known.get(name);
    if (answer === undefined) {
      const following = offsets().map((offset) => this.tree.source[offset]!);
      const spaces = following.filter((character) => character === " ").length;
      const others = following.filter((character) => /\S/.test(character)).length;
      this.known.set(name, (answer = spaces === others ? otherwise : spaces > others));
    }
    return answer;
  }

  private findIndent(): string {
    const { tree } = this;
    const votes = new Map<string, number>();
    const vote = (outer: Node, inner: Node | undefined): void => {
      if (!inner || !startsLine(tree.source, inner.start)) return;
      const [around, within] = [indentationAt(tree.source, outer.start), indentationAt(tree.source, inner.start)];
      const step = within.startsWith(around) ? within.slice(around.length) : "";
      if (step) votes.set(step, (votes.get(step) ?? 0) + 1);
    };
    for (const declaration of sample(tree.all("class"))) vote(declaration, declaration.members[0]);
    for (const block of sample(tree.all("block"))) vote(block.parent!, block.body[0]);
    for (const choice of sample(tree.all("switch"))) vote(choice, choice.cases[0]);
    return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? (/^\t/m.test(tree.source) ? "\t" : "    ");
  }
}

function sample<Item>(items: readonly Item[]): Item[] {
  return items.slice(0, SAMPLE);
}
