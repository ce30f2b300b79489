// Idioms made of calls to builtins, matched from the outside in or from the inside out.
import {
  literalInteger,
  positionalArguments,
  type Call,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";

/** The arguments of a call to that builtin; none for anything else. */
export function argumentsOf(node: Node | null | undefined, name: string, file: TransformFile): Expression[] {
  return (node?.kind === "call" && file.builtinName(node) === name && positionalArguments(node)) || [];
}

/** The call to one of these builtins whose first argument is this expression. */
export function callAround(node: Expression, names: readonly string[], file: TransformFile): Call | undefined {
  const call = node.parent?.kind === "argument" ? node.parent.parent : undefined;
  const isFirst = call?.kind === "call" && positionalArguments(call)?.[0] === node;
  return isFirst && names.includes(file.builtinName(call) ?? "") ? call : undefined;
}

/** The `$a` of `count($a)`. */
export function countedBy(node: Node | undefined, file: TransformFile): Expression | undefined {
  const [array, mode] = [...argumentsOf(node, "count", file), ...argumentsOf(node, "sizeof", file)];
  return mode ? undefined : array;
}

/** The `$a` of `count($a) - 1`. */
export function lastIndexOf(node: Node | null | undefined, file: TransformFile): Expression | undefined {
  const isLessOne = node?.kind === "binary" && node.operator === "-" && literalInteger(node.right) === 1;
  return isLessOne ? countedBy(node.left, file) : undefined;
}

export function countAround(array: Expression, file: TransformFile): Call | undefined {
  const call = callAround(array, ["count", "sizeof"], file);
  return call?.args.length === 1 ? call : undefined;
}

/** The expression with a `?? null` after it, if it has one. */
export function withNullFallback(node: Expression): Expression {
  const { parent } = node;
  const isTested = parent?.kind === "binary" && parent.operator === "??" && parent.left === node;
  return isTested && parent.right.kind === "null" ? parent : node;
}
