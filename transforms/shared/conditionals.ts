// A choice between two values, whether it is written as a ternary or as an `if` that returns or assigns.
import {
  isSameCode,
  literalValue,
  nextStatement,
  php,
  previousStatement,
  relativeClassName,
  statementsOf,
  type Assign,
  type Expression,
  type If,
  type Node,
  type Piece,
  type Range,
  type Statement,
  type Ternary,
  type TransformFile,
} from "phplift/transform";

export interface Conditional {
  node: Ternary | If;
  test: Expression;
  then: Expression;
  else: Expression;
  /** What both branches of an `if` assign to. It is evaluated after the test, and in a rewrite before it. */
  target?: Expression;
  /** The `return` after an `if` that has no `else`. */
  follower?: Statement;
  /** The assignment of the `else` value before an `if` that has no `else`. */
  leader?: Statement;
}

/**
 * - `test ? a : b`
 * - `if (test) { return a; } else { return b; }`, or with no `else` around the second `return`
 * - `if (test) { $v = a; } else { $v = b; }`
 * - `$v = b; if (test) { $v = a; }`, where `b` is a plain value
 */
export function conditionalOf(node: Ternary | If): Conditional | undefined {
  const { test } = node;
  if (node.kind === "ternary") return node.then ? { node, test, then: node.then, else: node.else } : undefined;
  const first = isWholeStatement(node) ? soleStatement(node.then) : undefined;
  if (first?.kind === "return") {
    const follower = node.else ? undefined : nextStatement(node);
    const second = follower ?? soleStatement(node.else);
    if (!first.value || second?.kind !== "return" || !second.value) return undefined;
    return { node, test, then: first.value, else: second.value, follower };
  }
  const then = assignmentIn(first);
  const leader = then && !node.else ? previousStatement(node) : undefined;
  const otherwise = then && assignmentIn(leader ?? soleStatement(node.else));
  if (!then || !otherwise || !isSameCode(then.target, otherwise.target)) return undefined;
  if (leader && (then.target.kind !== "variable" || !isPlainValue(otherwise.value))) return undefined;
  return { node, test, then: then.value, else: otherwise.value, target: then.target, leader };
}

/** A value that is the same whenever it is worked out, and whose working out loads no class. */
export function isPlainValue(value: Expression): boolean {
  if (value.kind === "array") return value.items.length === 0;
  if (value.kind === "classConstant")
    return value.name.kind === "identifier" && value.class.kind === "name" && relativeClassName(value.class) === "self";
  return value.kind === "constant" || literalValue(value) !== undefined;
}

/** The statements, or the ternary, that make the choice. */
export function rangeOf({ node, leader, follower }: Conditional): Range {
  return { start: (leader ?? node).start, end: (follower ?? node).end };
}

/** Puts one value in the place of the choice: as an expression, a `return` or an assignment. */
export function replaceConditional(choice: Conditional, value: Piece, file: TransformFile): void {
  const { node, target, leader, follower } = choice;
  if (node.kind === "ternary") {
    return node.parens && endsCoalescing(node) ? file.replaceRange(node.parens, value) : file.replace(node, value);
  }
  const statement = target ? php`${target} = ${value};` : php`return ${value};`;
  if (leader ?? follower) file.replaceRange(rangeOf(choice), statement);
  else file.replace(node, statement);
}

/** `a ?? (b ?? c)` needs no parentheses, as long as no operator follows it. */
function endsCoalescing(node: Ternary): boolean {
  const { parent } = node;
  if (parent?.kind !== "binary" || parent.operator !== "??" || parent.right !== node) return false;
  let whole = parent;
  while (whole.parent?.kind === "binary" && whole.parent.right === whole) whole = whole.parent;
  return whole.parent?.kind !== "binary" && whole.parent?.kind !== "ternary";
}

/** False for the `if` of an `elseif` or an `else if`. */
export function isWholeStatement(node: If): boolean {
  return !(node.parent?.kind === "if" && node.parent.else === node);
}

/** The one statement of a body, with or without braces. */
export function soleStatement(body: Statement | null): Statement | undefined {
  const statements = body ? statementsOf(body) : [];
  return statements.length === 1 ? statements[0] : undefined;
}

/** The statement as a plain `target = value;`. */
export function assignmentIn(statement: Node | undefined): Assign | undefined {
  const expression = statement?.kind === "expressionStatement" ? statement.expression : undefined;
  return expression?.kind === "assign" && expression.operator === "=" && !expression.byRef ? expression : undefined;
}
