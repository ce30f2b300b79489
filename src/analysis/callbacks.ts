// Where a callable is called, and where one that is written as a literal comes from.
import {
  enclosingFunction,
  hasModifier,
  type Call,
  type Expression,
  type Node,
  type Variable,
} from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import { argumentFor, positionalArguments } from "./arguments.js";

/**
 * The builtins that check a callback, call it and keep no hold on it, each with the callback's position. A negative
 * number says how many of the last arguments are callbacks.
 */
// prettier-ignore
const CALLBACK_POSITIONS = new Map(Object.entries({
  array_map: 0, call_user_func: 0, call_user_func_array: 0,
  array_all: 1, array_any: 1, array_filter: 1, array_find: 1, array_find_key: 1, array_reduce: 1, array_walk: 1,
  array_walk_recursive: 1, iterator_apply: 1, mb_ereg_replace_callback: 1, preg_replace_callback: 1, uasort: 1,
  uksort: 1, usort: 1,
  array_diff_uassoc: -1, array_diff_ukey: -1, array_intersect_uassoc: -1, array_intersect_ukey: -1, array_udiff: -1,
  array_udiff_assoc: -1, array_uintersect: -1, array_uintersect_assoc: -1,
  array_udiff_uassoc: -2, array_uintersect_uassoc: -2,
}));

export const CALLBACK_FUNCTIONS: readonly string[] = [...CALLBACK_POSITIONS.keys(), "preg_replace_callback_array"];

/** The arguments that one of `CALLBACK_FUNCTIONS` does nothing with but call. */
export function callbacksOf(call: Call, file: AnalysedFile): Expression[] {
  const name = file.builtinName(call) ?? "";
  if (name === "preg_replace_callback_array") {
    const table = argumentFor(call, 0, "pattern")?.value;
    return table?.kind === "array" ? table.items.flatMap((item) => (item?.key && !item.byRef ? item.value : [])) : [];
  }
  const position = CALLBACK_POSITIONS.get(name);
  if (position === undefined) return [];
  if (position < 0) return positionalArguments(call)?.slice(position) ?? [];
  const argument = argumentFor(call, position, "callback");
  return argument ? [argument.value] : [];
}

/** The call to one of `CALLBACK_FUNCTIONS` that takes this expression as a callback. */
export function builtinCalling(node: Expression, file: AnalysedFile): Call | undefined {
  const argument = node.parent?.kind === "arrayItem" ? node.parent.parent!.parent : node.parent;
  const call = argument?.kind === "argument" ? argument.parent : undefined;
  return call?.kind === "call" && callbacksOf(call, file).includes(node) ? call : undefined;
}

/** Whether the value is called on the spot, directly or by a builtin. */
export function isCalled(node: Expression, file: AnalysedFile): boolean {
  return (node.parent?.kind === "call" && node.parent.callee === node) || builtinCalling(node, file) !== undefined;
}

/**
 * The expressions that may yield this value: itself, the ternary that it is a branch of, or every other use of the
 * variable that it is stored in. Undefined if that variable can be reached in other ways too.
 */
export function usesOfValue(node: Expression, file: AnalysedFile): Expression[] | undefined {
  const { parent } = node;
  if (parent?.kind === "ternary" && parent.test !== node) return usesOfValue(parent, file);
  if (parent?.kind === "binary" && parent.operator === "??" && parent.right === node) return usesOfValue(parent, file);
  if (parent?.kind !== "assign" || parent.target.kind !== "variable" || !isOverwritten(parent.target)) return [node];
  return readsOf(parent.target, file);
}

/** Every use of a local variable that does not overwrite it. Undefined if it can be read by name or by a caller. */
export function readsOf(variable: Variable, file: AnalysedFile): Variable[] | undefined {
  const scope = file.scopeOf(variable);
  if (scope.exposesVariables || scope.readsArguments || scope.compacted.has(variable.name)) return undefined;
  return scope.occurrences(variable.name).filter((use) => !isOverwritten(use));
}

function isOverwritten(variable: Variable): boolean {
  const { parent } = variable;
  if (parent?.kind === "parameter") return !parent.byRef && parent.modifiers.length === 0;
  if (parent?.kind !== "assign" || parent.target !== variable) return false;
  return parent.operator === "=" && !parent.byRef && parent.parent?.kind === "expressionStatement";
}

/** The branches of a ternary and the fallback of `??`, at any depth; else the expression itself. */
export function alternativesOf(node: Expression): Expression[] {
  if (node.kind === "ternary") return [...(node.then ? alternativesOf(node.then) : []), ...alternativesOf(node.else)];
  return node.kind === "binary" && node.operator === "??" ? alternativesOf(node.right) : [node];
}

/** Whether `$this` is set at that place. */
export function hasThis(place: Node): boolean {
  let around = enclosingFunction(place);
  while ((around?.kind === "closure" || around?.kind === "arrowFunction") && !hasModifier(around, "static")) {
    around = enclosingFunction(around);
  }
  return (around?.kind === "method" || around?.kind === "propertyHook") && !hasModifier(around, "static");
}
