import type { Expression, Node } from "./nodes.js";
import { associativity, BINARY_PRECEDENCE, PRECEDENCE } from "./precedence.js";

const VARIABLE_LIKE = ["variable", "variableVariable", "offset"];
const CALLS = ["call", "methodCall", "staticCall"];
const MEMBERS = ["property", "staticProperty"];
const CALLABLE = new Set([...VARIABLE_LIKE, ...CALLS, "string", "array"]);
const DEREFERENCEABLE = new Set([...CALLABLE, ...MEMBERS, "constant", "classConstant"]);
const CLASS_REFERENCES = new Set([...VARIABLE_LIKE, ...MEMBERS]);

export function precedenceOf(node: Node): number {
  switch (node.kind) {
    case "binary":
      return BINARY_PRECEDENCE.get(node.operator)!;
    case "unary":
      return node.operator === "!" ? PRECEDENCE.not : PRECEDENCE.unary;
    case "cast":
      return PRECEDENCE.unary;
    case "throw":
    case "arrowFunction":
    case "include":
    case "print":
    case "yield":
    case "yieldFrom":
    case "assign":
    case "ternary":
    case "instanceof":
    case "clone":
      return PRECEDENCE[node.kind];
    default:
      return PRECEDENCE.primary;
  }
}

/** The operand with which an operator's text ends. */
function lastOperand(node: Node): Node | null {
  if (precedenceOf(node) === PRECEDENCE.primary || node.kind === "instanceof") return null;
  let last = node.firstChild;
  while (last?.nextSibling) last = last.nextSibling;
  return last;
}

/** The loosest operator still open where the expression ends: `!$a = 1` swallows a `&&` that follows. */
function trailingPrecedence(expression: Node): number {
  let level = precedenceOf(expression);
  for (let node = lastOperand(expression); node && !node.parens; node = lastOperand(node)) {
    level = Math.min(level, precedenceOf(node));
  }
  return level;
}

/** The precedence of the operator written right after the slot, or 0. */
function followingPrecedence(slot: Node): number {
  let node = slot;
  while (node.parent && lastOperand(node.parent) === node) {
    node = node.parent;
    if (node.parens) return 0;
  }
  const { parent } = node;
  const isFollowed =
    (parent?.kind === "binary" || parent?.kind === "ternary" || parent?.kind === "instanceof") &&
    parent.firstChild === node;
  return isFollowed ? precedenceOf(parent) : 0;
}

function isDereferenced(slot: Node, parent: Node): boolean {
  const isAccess = ["offset", "classConstant", ...MEMBERS, ...CALLS].includes(parent.kind);
  return isAccess && parent.firstChild === slot;
}

// PHP 7 and 8 rank `.` differently against these, so the parentheses are always written.
function mixesConcatenation(outer: number, inner: number): boolean {
  const rivals: number[] = [PRECEDENCE.additive, PRECEDENCE.shift];
  return (
    (outer === PRECEDENCE.concat && rivals.includes(inner)) || (inner === PRECEDENCE.concat && rivals.includes(outer))
  );
}

function bindsTooLoosely(expression: Expression, slot: Node, parent: Node): boolean {
  const inner = precedenceOf(expression);
  const outer = precedenceOf(parent);
  if (outer === PRECEDENCE.primary) return false;
  switch (parent.kind) {
    case "binary":
      if (expression.kind === "throw" && parent.right === slot) return false;
      if (mixesConcatenation(outer, inner)) return true;
      return inner === outer ? associativity(outer) !== (parent.left === slot ? "left" : "right") : inner < outer;
    case "ternary":
      return expression.kind === "throw" ? parent.test === slot : inner <= outer;
    case "unary":
      if ("+-".includes(parent.operator) && (expression.kind === "unary" || expression.kind === "update")) return true;
      return inner < outer;
    case "assign":
    case "arrowFunction":
    case "throw":
    case "yield":
      return expression.kind === "binary" && inner < outer;
    default:
      return inner < outer;
  }
}

/** Whether `expression` must be put in parentheses to stand where `slot` does, in a tree of its own or the same. */
export function needsParentheses(expression: Expression, slot: Node): boolean {
  const { parent } = slot;
  if (!parent) return false;
  if (isDereferenced(slot, parent)) {
    if (expression.kind === "string" && !["single", "double"].includes(expression.quote)) return true;
    if (expression.kind === "constant" && "class" in parent) return true;
    return !(parent.kind === "call" ? CALLABLE : DEREFERENCEABLE).has(expression.kind);
  }
  if ((parent.kind === "new" || parent.kind === "instanceof") && parent.class === slot) {
    return !isClassReference(expression);
  }
  return bindsTooLoosely(expression, slot, parent) || trailingPrecedence(expression) < followingPrecedence(slot);
}

function isClassReference(expression: Node): boolean {
  if (expression.kind === "name") return true;
  if (!CLASS_REFERENCES.has(expression.kind) || expression.parens) return false;
  return expression.kind === "variable" || isClassReference(expression.firstChild!);
}

/** Whether the expression ends in an operator looser than its own, which would take in what follows. */
export function isOpenEnded(expression: Expression): boolean {
  return trailingPrecedence(expression) < precedenceOf(expression);
}
