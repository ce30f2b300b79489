// The small shapes that conditions are made of, each recognised however it is spelled.
import {
  isThis,
  php,
  positionalArguments,
  type Binary,
  type Expression,
  type Node,
  type Piece,
  type TransformFile,
} from "phplift/transform";

/** A comparison as it reads with the subject on the left: `0 < $n` has the subject `$n` and the operator `>`. */
export interface Comparison {
  node: Binary;
  subject: Expression;
  operator: string;
  other: Expression;
}

/** `===`, `!==`, `==` or `!=`. */
export interface Equality extends Comparison {
  isStrict: boolean;
  isNegated: boolean;
}

export interface NullTest {
  subject: Expression;
  /** Whether the test holds when the subject is null. */
  isNull: boolean;
  /** Whether it is made by `isset`, which takes a missing subject for null and asks `__isset` or `offsetExists`. */
  isQuiet: boolean;
}

const MIRRORED = new Map([
  ["===", "==="],
  ["!==", "!=="],
  ["==", "=="],
  ["!=", "!="],
  ["<", ">"],
  [">", "<"],
  ["<=", ">="],
  [">=", "<="],
]);

/** The comparison of which this expression is one side. */
export function comparisonAround(subject: Expression): Comparison | undefined {
  const node = subject.parent;
  if (node?.kind !== "binary" || !MIRRORED.has(node.operator)) return undefined;
  return node.left === subject
    ? { node, subject, operator: node.operator, other: node.right }
    : { node, subject, operator: MIRRORED.get(node.operator)!, other: node.left };
}

/** The test for equality of which this expression is one side. */
export function equalityAround(subject: Expression): Equality | undefined {
  const comparison = comparisonAround(subject);
  if (!comparison || !"=!".includes(comparison.operator[0]!)) return undefined;
  const { node, operator, other } = comparison;
  return { node, subject, operator, other, isStrict: operator.length === 3, isNegated: operator[0] === "!" };
}

/** The node as a test for equality with something that `isOther` accepts, on either side. */
export function equalityWith(node: Node, isOther: (side: Expression) => boolean): Equality | undefined {
  if (node.kind !== "binary" || !MIRRORED.has(node.operator)) return undefined;
  if (isOther(node.right)) return equalityAround(node.left);
  return isOther(node.left) ? equalityAround(node.right) : undefined;
}

/** What is left under any number of `!`. */
export function withoutNegation(node: Expression): { test: Expression; isNegated: boolean } {
  let [test, isNegated] = [node, false];
  for (; test.kind === "unary" && test.operator === "!"; test = test.operand) isNegated = !isNegated;
  return { test, isNegated };
}

/** Replaces a boolean expression by a boolean test or its negation, and cancels a `!` that stands before it. */
export function replaceTest(node: Expression, test: Piece, isNegated: boolean, file: TransformFile): void {
  const { parent } = node;
  if (isNegated && parent?.kind === "unary" && parent.operator === "!") file.replace(parent, test);
  else file.replace(node, isNegated ? php`!${test}` : test);
}

/** `$a === null`, `is_null($a)` and `isset($a)`, negated or not. */
export function nullTestOf(node: Expression, file: TransformFile): NullTest | undefined {
  const { test, isNegated } = withoutNegation(node);
  if (test.kind === "isset") {
    // `isset($this)` asks whether there is an object at all, and any other use of a missing `$this` throws.
    const subject = test.operands.length === 1 ? test.operands[0] : undefined;
    return subject && !isThis(subject) ? { subject, isNull: isNegated, isQuiet: true } : undefined;
  }
  if (test.kind === "call") {
    const subject = test.args.length === 1 && file.builtinName(test) === "is_null" && positionalArguments(test)?.[0];
    return subject ? { subject, isNull: !isNegated, isQuiet: false } : undefined;
  }
  const equality = equalityWith(test, ({ kind }) => kind === "null");
  if (!equality?.isStrict) return undefined;
  return { subject: equality.subject, isNull: equality.isNegated === isNegated, isQuiet: false };
}

/** `&&` for `&&` and `and`, `||` for `||` and `or`. */
export function connectiveOf(node: Node | null): "&&" | "||" | undefined {
  if (node?.kind !== "binary") return undefined;
  const { operator } = node;
  return operator === "&&" || operator === "and" ? "&&" : operator === "||" || operator === "or" ? "||" : undefined;
}

/** The operands of a run of one connective, in order; just the node if it is no such run. */
export function operandsOf(node: Expression, connective: "&&" | "||"): Expression[] {
  const operands: Expression[] = [];
  let first = node;
  for (; first.kind === "binary" && connectiveOf(first) === connective; first = first.left) operands.push(first.right);
  return [first, ...operands.reverse()];
}

/** Whether the code around the expression sees only whether it is truthy. */
export function isCondition(node: Expression): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case "if":
    case "while":
    case "doWhile":
      return parent.test === node;
    case "ternary":
      return parent.test === node && parent.then !== null;
    case "unary":
      return parent.operator === "!";
    case "cast":
      return parent.type === "bool";
    default:
      return connectiveOf(parent) !== undefined;
  }
}
