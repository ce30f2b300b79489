import { enclosingFunction, type Argument, type ArrayLiteral, type Node } from "../syntax/index.js";

/**
 * What the code around an expression does with it.
 * - `isset`: read with no warning if missing, as by `isset`, `empty` and `??`.
 * - `assign`: overwritten whole, by `=`, destructuring, `foreach` or `catch`.
 * - `modify`: changed in place, by `+=`, `++`, or a write, unset or reference of one of its elements.
 * - `reference`: bound to another variable, so that it can change at any later time.
 * - `passed`: it, or an element of it, is an argument that is taken by reference.
 * - `maybePassed`: the same, but the callee's parameters are unknown.
 *
 * A write to `$a->b` only reads `$a`.
 */
export type Access = "read" | "isset" | "assign" | "modify" | "unset" | "reference" | "passed" | "maybePassed";

const WRITABLE = new Set(["variable", "variableVariable", "offset", "property", "staticProperty"]);

export function isWritable(node: Node): boolean {
  return WRITABLE.has(node.kind);
}

export function isRead(access: Access): boolean {
  return access === "read" || access === "isset";
}

/** The access as far as one file shows it: every writable argument is `maybePassed`. */
export function localAccessOf(node: Node): Access {
  const { parent } = node;
  switch (parent?.kind) {
    case "argument":
      return isWritable(node) && parent.parent?.kind !== "exit" ? "maybePassed" : "read";
    case "offset":
      return parent.base === node ? accessOfBase(localAccessOf(parent)) : "read";
    case "property":
      return parent.object === node && localAccessOf(parent) === "isset" ? "isset" : "read";
    case "assign":
      if (parent.byRef) return "reference";
      if (parent.target === node) return parent.operator === "=" ? "assign" : "modify";
      return bindsReferences(parent.target) ? "modify" : "read";
    case "binary":
      return parent.operator === "??" && parent.left === node ? "isset" : "read";
    case "update":
      return "modify";
    case "isset":
    case "empty":
      return "isset";
    case "unset":
      return "unset";
    case "arrayItem":
      if (parent.value !== node) return "read";
      return parent.byRef ? "reference" : isPattern(parent.parent as ArrayLiteral) ? "assign" : "read";
    case "foreach":
      if (parent.subject === node) return parent.byRef || bindsReferences(parent.value) ? "modify" : "read";
      return parent.byRef && parent.value === node ? "reference" : "assign";
    case "catch":
      return "assign";
    case "parameter":
      return parent.variable !== node ? "read" : parent.byRef ? "reference" : "assign";
    case "closureUse":
      return parent.byRef ? "reference" : "read";
    case "global":
      return "reference";
    case "staticVariable":
      return parent.variable === node ? "reference" : "read";
    case "return":
    case "yield":
    case "arrowFunction":
    case "propertyHook":
      return isWritable(node) && enclosingFunction(node)?.byRef ? "reference" : "read";
    default:
      return "read";
  }
}

function accessOfBase(elementAccess: Access): Access {
  return isRead(elementAccess) || elementAccess === "maybePassed" ? elementAccess : "modify";
}

/** Whether the array is the target of a destructuring. */
export function isPattern(array: ArrayLiteral): boolean {
  return array.syntax === "list" || localAccessOf(array) === "assign";
}

function bindsReferences(target: Node): boolean {
  return target.kind === "array" && target.items.some((item) => item && (item.byRef || bindsReferences(item.value)));
}

/** The argument that passes this expression or an element of it. */
export function argumentPassing(node: Node): Argument | undefined {
  let passed = node;
  while (passed.parent?.kind === "offset" && passed.parent.base === passed) passed = passed.parent;
  return passed.parent?.kind === "argument" ? passed.parent : undefined;
}
