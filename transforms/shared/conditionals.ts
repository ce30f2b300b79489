// A choice between two values, whether it is written as a ternary or as an `if` that returns or assigns.
import {
  isSameCode,
  nextStatement,
  php,
  statementsOf,
  type Assign,
  type Expression,
  type If,
  type Node,
  type Piece,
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
}

/**
 * - `test ? a : b`
 * - `if (test) { return a; } else { return b; }`, or with no `else` around the second `return`
 * - `if (test) { $v = a; } else { $v = b; }`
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
  const [then, otherwise] = [assignmentIn(first), first && assignmentIn(soleStatement(node.else))];
  if (!then || !otherwise || !isSameCode(then.target, otherwise.target)) return undefined;
  return { node, test, then: then.value, else: otherwise.value, target: then.target };
}

/** Puts one value in the place of the choice: as an expression, a `return` or an assignment. */
export function replaceConditional({ node, target, follower }: Conditional, value: Piece, file: TransformFile): void {
  if (node.kind === "ternary") return file.replace(node, value);
  const statement = target ? php`${target} = ${value};` : php`return ${value};`;
  if (follower) file.replaceRange({ start: node.start, end: follower.end }, statement);
  else file.replace(node, statement);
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
