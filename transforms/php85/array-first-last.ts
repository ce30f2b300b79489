import {
  defineTransform,
  isRead,
  isSameCode,
  isWritable,
  literalInteger,
  php,
  positionalArguments,
  readsOf,
  type Call,
  type Expression,
  type Offset,
  type TransformFile,
} from "phplift/transform";
import { argumentsOf, lastIndexOf, withNullFallback } from "../shared/builtin-calls.js";
import { assignmentIn } from "../shared/conditionals.js";
import { isCondition } from "../shared/conditions.js";
import { isKnownNonEmpty, isKnownTruthy } from "../shared/emptiness.js";
import { canReadOnce, isTakenForArray } from "../shared/known-arrays.js";
import { isAlwaysList, isNeverEmpty, isPointerRead, isPointerUnseen } from "./array-first-last/local-arrays.js";

type Builtin = "array_first" | "array_last";

export default defineTransform({
  id: "array-first-last",
  since: "8.5",
  summary: "Call `array_first` and `array_last` to read the first and the last value of an array.",
  description: `
    They replace \`$a[array_key_last($a)]\`, \`array_values($a)[0]\`, \`array_slice($a, -1)[0]\`, \`$a[count($a) - 1]\`
    on a list, and \`reset($a)\` and \`end($a)\`.`,
  example: {
    before: `
      function extension(string $name) {
          $parts = explode('.', $name);
          return end($parts);
      }`,
    after: `
      function extension(string $name) {
          $parts = explode('.', $name);
          return array_last($parts);
      }`,
  },
  holdsBack: [
    "the element is written, bound by reference or tested with `isset`",
    "the array comes from an expression with side effects, which happened twice",
    "the array may be empty, and `false` from `reset` or `end` can be told from null",
    "the array's pointer, which `reset` and `end` move, is read",
  ],
  assumes: `
    No other function reads the array's pointer, a value of unknown type is an array, an array that is indexed by its
    count is a list, and reading the array runs no \`__get\` or \`offsetGet\`.`,
  calls: {
    array_key_first: (call, file) => replaceKeyLookup(call, "array_first", file),
    array_key_last: (call, file) => replaceKeyLookup(call, "array_last", file),
    array_values(call, file) {
      const element = firstElementOf(call);
      const [array] = element ? argumentsOf(call, "array_values", file) : [];
      if (!array) return;
      const slice = endSliceOf(array, file);
      replaceElement(element!, call, slice?.builtin ?? "array_first", slice?.array ?? array, file);
    },
    array_slice(call, file) {
      const element = firstElementOf(call);
      const slice = element && endSliceOf(call, file);
      if (!slice) return;
      // The slice keeps a string key, so that there is no element 0.
      const isQuiet = file.accessOf(element) === "isset" || element.parent?.kind === "unary";
      if (isQuiet && !isAlwaysList(slice.array, file)) return file.skip(element, "the key may be a string");
      replaceElement(element, call, slice.builtin, slice.array, file);
    },
    count: replaceCountLookup,
    sizeof: replaceCountLookup,
    reset: (call, file) => replacePointerMove(call, "array_first", file),
    end: (call, file) => replacePointerMove(call, "array_last", file),
  },
});

/** `$a[array_key_first($a)]` */
function replaceKeyLookup(call: Call, builtin: Builtin, file: TransformFile): void {
  const element = call.parent;
  const [array] = positionalArguments(call) ?? [];
  if (element?.kind !== "offset" || element.index !== call || !array || !isSameCode(element.base, array)) return;
  if (canReadOnce(array, file)) replaceElement(element, call, builtin, array, file);
}

/** `$a[count($a) - 1]` */
function replaceCountLookup(call: Call, file: TransformFile): void {
  const element = call.parent?.parent;
  const array = element?.kind === "offset" ? lastIndexOf(element.index, file) : undefined;
  if (element?.kind !== "offset" || !array || !isSameCode(element.base, array)) return;
  if (!isRead(file.accessOf(element)) || !canReadOnce(array, file)) return;
  if (!isAlwaysList(array, file)) {
    if (!isTakenForArray(array, file)) return file.skip(element, "the value may be no array");
    file.assume("the array is a list");
  }
  replaceElement(element, call, "array_last", array, file);
}

function replacePointerMove(call: Call, builtin: Builtin, file: TransformFile): void {
  const [array] = positionalArguments(call) ?? [];
  if (!array || !isWritable(array) || call.parent?.kind === "expressionStatement" || call.parent?.kind === "for")
    return;
  if (isPointerRead(array, file)) return file.skip(call, "the array's pointer is read");
  if (
    !takesFalseAsNull(call, file) &&
    !isStoredForTests(call, file) &&
    !isNeverEmpty(array, file) &&
    !isKnownNonEmpty(array, file)
  ) {
    return file.skip(call, "the array may be empty, which gives false");
  }
  const type = file.typeOf(array);
  if (type.isKnown && type.mayBe("object")) return file.skip(call, "the value may be no array");
  if (type.mayBe("object")) file.assume("the value is an array");
  if (!isPointerUnseen(array, file)) file.assume("no other function reads the array's pointer");
  file.replace(call.callee, file.spellBuiltin(builtin, call)!);
}

/** Whether the code around does the same with `false` as with null. */
function takesFalseAsNull(node: Expression, file: TransformFile): boolean {
  const parent = node.parent!;
  switch (parent.kind) {
    case "offset":
    case "ternary":
      return parent.firstChild === node;
    case "property":
    case "methodCall":
      return parent.object === node && !parent.nullsafe;
    case "cast":
      return parent.type !== "array" && parent.type !== "object";
    case "binary":
      if (parent.operator !== "===" && parent.operator !== "!==") return parent.operator === "." || isCondition(node);
      return !file.typeOf(parent.left === node ? parent.right : parent.left).mayBe("null", "false");
    default:
      return isCondition(node) || ["echo", "empty", "instanceof"].includes(parent.kind);
  }
}

/** Whether the result goes to a variable that is only tested, or used once it is known to be truthy. */
function isStoredForTests({ parent }: Call, file: TransformFile): boolean {
  const target = assignmentIn(parent?.parent ?? undefined)?.target;
  const reads = target?.kind === "variable" ? readsOf(target, file) : undefined;
  const cannotTell = (use: Expression): boolean =>
    isRead(file.accessOf(use)) && (takesFalseAsNull(use, file) || isKnownTruthy(use, file));
  return parent?.kind === "assign" && reads !== undefined && reads.every(cannotTell);
}

function firstElementOf(call: Call): Offset | undefined {
  const { parent } = call;
  return parent?.kind === "offset" && parent.base === call && literalInteger(parent.index) === 0 ? parent : undefined;
}

/** `array_slice($a, 0, 1)` and `array_slice($a, -1)` */
function endSliceOf(node: Expression, file: TransformFile): { array: Expression; builtin: Builtin } | undefined {
  const [array, offset, length, keepsKeys] = argumentsOf(node, "array_slice", file);
  if (!array || keepsKeys || (length && literalInteger(length) !== 1)) return undefined;
  if (literalInteger(offset) === -1) return { array, builtin: "array_last" };
  return literalInteger(offset) === 0 && length ? { array, builtin: "array_first" } : undefined;
}

function replaceElement(element: Offset, call: Call, builtin: Builtin, array: Expression, file: TransformFile): void {
  if (!isRead(file.accessOf(element))) return file.skip(element, "the element may be written");
  file.replace(withNullFallback(element), php`${file.spellBuiltin(builtin, call)!}(${array})`);
}
