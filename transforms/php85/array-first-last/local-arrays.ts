// What all the uses of a local variable say of the array in it.
import {
  isFunctionLike,
  isInside,
  isRead,
  isSameCode,
  isStatement,
  localAccessOf,
  previousStatement,
  SUPERGLOBALS,
  type Expression,
  type Node,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { argumentsOf, callAround } from "../../shared/builtin-calls.js";
import { assignmentIn } from "../../shared/conditionals.js";
import { isCondition } from "../../shared/conditions.js";

const MAKES_LIST = /^(explode|str_split|mb_str_split|preg_split|range|array_keys|array_values|func_get_args)$/;
/** Builtins that neither read an array's pointer nor return a copy that shares it. */
const IGNORES_POINTER =
  /^(count|sizeof|reset|end|implode|join|in_array|is_array|min|max|json_encode|u?[ak]?r?sort|array_(pop|push|shift|unshift|keys|key_exists|key_first|key_last|first|last|search|sum|flip|reverse))$/;
const POINTER_READERS = ["current", "pos", "key", "next", "prev", "each"];

/** The uses of a variable that lives and dies in one call of a function, with no other name for it. */
function usesOfLocal(array: Expression, file: TransformFile): readonly Variable[] | undefined {
  if (array.kind !== "variable" || SUPERGLOBALS.has(array.name)) return undefined;
  const scope = file.scopeOf(array);
  if (scope.exposesVariables || scope.readsArguments || scope.compacted.has(array.name)) return undefined;
  const uses = scope.occurrences(array.name);
  return uses.some((use) => localAccessOf(use) === "reference") ? undefined : uses;
}

/** Whether every value that the variable is given passes the test, and nothing changes it in place. */
function isAlways(array: Expression, test: (value: Expression) => boolean, file: TransformFile): boolean {
  const uses = usesOfLocal(array, file);
  const given = uses && valueGivenJustBefore(array, uses);
  if (given) return test(given);
  const values = uses?.map((use) => {
    const { parent } = use;
    if (parent?.kind === "assign" && parent.target === use && parent.operator === "=") return test(parent.value);
    return isRead(file.accessOf(use)) || callAround(use, ["reset", "end"], file) ? undefined : false;
  });
  // A closure's captured value comes from elsewhere.
  const isOwn = uses?.[0]?.parent?.kind === "assign" && file.scopeOf(array).owner.kind !== "arrowFunction";
  return isOwn && values!.includes(true) && !values!.includes(false);
}

/** The `explode(...)` of `$a = explode(...); $a = end($a);`, whatever else the variable is used for. */
function valueGivenJustBefore(array: Expression, uses: readonly Variable[]): Expression | undefined {
  let statement: Node = array;
  while (!isStatement(statement) && !isFunctionLike(statement)) statement = statement.parent!;
  if (statement.kind !== "expressionStatement" && statement.kind !== "return") return undefined;
  const [given, stored] = [assignmentIn(previousStatement(statement)), assignmentIn(statement)?.target];
  const isAlone = uses.every((use) => use === array || use === stored || !isInside(use, statement));
  return given && isAlone && isSameCode(given.target, array) ? given.value : undefined;
}

export function isAlwaysList(array: Expression, file: TransformFile): boolean {
  const isList = (value: Expression): boolean =>
    value.kind === "array"
      ? value.items.every((item) => !item?.key && !item?.spread)
      : MAKES_LIST.test(file.builtinName(value) ?? "");
  return isAlways(array, isList, file);
}

export function isNeverEmpty(array: Expression, file: TransformFile): boolean {
  const hasElement = (value: Expression): boolean =>
    value.kind === "array" ? value.items.some((item) => !item?.spread) : isExplodedWhole(value, file);
  return isAlways(array, hasElement, file);
}

/** Only a negative limit makes `explode` return an empty array. */
function isExplodedWhole(value: Expression, file: TransformFile): boolean {
  const [, text, limit] = argumentsOf(value, "explode", file);
  return text !== undefined && (!limit || limit.kind === "integer");
}

/** Whether no code can tell where the array's pointer is. A copy of an array has its pointer in the same place. */
export function isPointerUnseen(array: Expression, file: TransformFile): boolean {
  const ignoresPointer = (use: Variable): boolean => {
    const parent = use.parent!;
    if (parent.kind === "argument") return parent.spread || IGNORES_POINTER.test(file.builtinName(parent.parent) ?? "");
    if (parent.kind === "assign") return parent.target === use || parent.target.kind === "array";
    if (parent.kind === "binary" && /^[=!]=/.test(parent.operator)) return true;
    return isCondition(use) || ["offset", "foreach", "parameter", "isset", "empty", "unset"].includes(parent.kind);
  };
  const uses = usesOfLocal(array, file);
  const consumer = array.parent?.parent?.parent;
  const isOverwritten = consumer?.kind === "assign" && consumer.operator === "=" && isSameCode(consumer.target, array);
  return uses !== undefined && (isOverwritten || uses.every(ignoresPointer));
}

/** Whether the file asks where this array's pointer is; for a variable, in the same function. */
export function isPointerRead(array: Expression, file: TransformFile): boolean {
  const readers = POINTER_READERS.flatMap((name) => file.callsNamed(name));
  return readers.some((call) => {
    const isSame = call.args[0] !== undefined && isSameCode(call.args[0].value, array);
    return isSame && (array.kind !== "variable" || file.scopeOf(call) === file.scopeOf(array));
  });
}
