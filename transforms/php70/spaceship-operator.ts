import {
  defineTransform,
  isSameCode,
  literalInteger,
  nextStatement,
  php,
  type Binary,
  type Expression,
  type If,
  type Node,
  type Statement,
  type Ternary,
  type TransformFile,
} from "phplift/transform";
import { isWholeStatement, soleStatement } from "../shared/conditionals.js";
import { comparisonAround } from "../shared/conditions.js";
import { checkRepeated } from "../shared/evaluation.js";

/** Two tests in a row: the first result if the first holds, else the second if the second does, else the third. */
interface Ranking {
  tests: [Binary, Binary];
  results: [number, number, number];
  end: number;
}

/** The values of `left <=> right` for which `left operator right` holds. */
const HOLDS_FOR: Readonly<Record<string, number[]>> = {
  "<": [-1],
  "<=": [-1, 0],
  ">": [1],
  ">=": [0, 1],
  "==": [0],
  "===": [0],
  "!=": [-1, 1],
  "!==": [-1, 1],
};

export default defineTransform({
  id: "spaceship-operator",
  since: "7.0",
  summary: "Write `<=>` for two comparisons that choose among -1, 0 and 1.",
  example: {
    before: `
      usort($sizes, function (int $a, int $b) {
          if ($a == $b) {
              return 0;
          }
          return $a < $b ? -1 : 1;
      });`,
    after: `
      usort($sizes, function (int $a, int $b) {
          return $a <=> $b;
      });`,
  },
  holdsBack: [
    "an operand may have side effects, which would happen once and not twice",
    "the code tests with `===`, and the operands are known to be of different types",
  ],
  assumes: `
    The operands are of one type and in a total order: no NAN, and no numeric strings where \`===\` is used. An object
    that is compared with a string has no \`__toString\` with side effects.`,
  visit: { ternary: rank, if: rank },
});

function rank(node: Ternary | If, file: TransformFile): void {
  const ranking = rankingAt(node);
  if (!ranking) return;
  const { left, right } = ranking.tests[0];
  const orders: [Expression, Expression][] = [
    [left, right],
    [right, left],
  ];
  for (const [first, second] of orders) {
    const operators = ranking.tests.map((test) => operatorBetween(first, second, test));
    const resultFor = (order: number): number | undefined =>
      ranking.results.find((_, at) => at === 2 || HOLDS_FOR[operators[at] ?? ""]?.includes(order));
    if (operators.includes(undefined) || [-1, 0, 1].some((order) => resultFor(order) !== order)) continue;
    if (!checkRepeated([first, second], node, file) || !checkOrder(first, second, operators as string[], file)) return;
    if (mayConvert(first, second, file) || mayConvert(second, first, file))
      file.assume("no `__toString` has side effects");
    const code = php`${first} <=> ${second}`;
    if (node.kind === "ternary") return file.replace(node, code);
    return file.replaceRange({ start: node.start, end: ranking.end }, php`return ${code};`);
  }
}

/** `<`, `<=` and `==` all derive from `<=>`. But `>` swaps its operands, and `===` tells 1 from 1.0 and "1" from "01". */
function checkOrder(first: Expression, second: Expression, operators: string[], file: TransformFile): boolean {
  const isStrict = operators.some(({ length }) => length === 3);
  if (!isStrict && !operators.some((operator) => operator[0] === ">")) return true;
  const both = file.typeOf(first).or(file.typeOf(second));
  if (both.is("int") || both.is("bool") || (!isStrict && both.is("int", "string", "bool", "null"))) return true;
  if (isStrict && both.isKnown && both.kinds.length > 1) {
    file.skip(first, "`===` tells apart values that `<=>` takes for equal");
    return false;
  }
  file.assume("the operands are of one type and in a total order");
  return true;
}

/** Each comparison with a string calls an object's `__toString`. */
function mayConvert(operand: Expression, other: Expression, file: TransformFile): boolean {
  return file.typeOf(operand).mayBe("object") && file.typeOf(other).mayBe("string");
}

function operatorBetween(first: Expression, second: Expression, { left, right }: Binary): string | undefined {
  const comparison = comparisonAround(isSameCode(left, first) ? left : right);
  const isBetween = comparison && isSameCode(comparison.subject, first) && isSameCode(comparison.other, second);
  return isBetween ? comparison.operator : undefined;
}

function rankingAt(node: Ternary | If): Ranking | undefined {
  const outer = node.kind === "ternary" || isWholeStatement(node) ? stepAt(node) : undefined;
  const inner = outer && stepAt(outer.rest);
  const third = inner && literalInteger(valueOf(inner.rest));
  if (!outer || !inner || third === undefined) return undefined;
  const end = Math.max(node.end, outer.rest.end, inner.rest.end);
  return { tests: [outer.test, inner.test], results: [outer.result, inner.result, third], end };
}

/** A comparison, the integer that it gives when it holds, and the code that decides otherwise. */
function stepAt(start: Node): { test: Binary; result: number; rest: Expression | Statement } | undefined {
  const node = valueOf(start);
  if ((node?.kind !== "ternary" && node?.kind !== "if") || node.test.kind !== "binary") return undefined;
  const then = node.kind === "ternary" ? node.then : soleStatement(node.then);
  const result = literalInteger(then && valueOf(then));
  if (result === undefined || !HOLDS_FOR[node.test.operator]) return undefined;
  const rest = node.kind === "ternary" ? node.else : node.else ? soleStatement(node.else) : followerOf(node);
  return rest && { test: node.test, result, rest };
}

function followerOf(node: If): Statement | undefined {
  return isWholeStatement(node) ? nextStatement(node) : followerOf(node.parent as If);
}

function valueOf(node: Node): Node | null {
  return node.kind === "return" ? node.value : node;
}
