import {
  defineTransform,
  isInside,
  isSameCode,
  isStatement,
  literalInteger,
  localAccessOf,
  nextStatement,
  php,
  positionalArguments,
  type Call,
  type Expression,
  type Node,
  type Statement,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { assignmentIn } from "../shared/conditionals.js";
import { checkRepeated } from "../shared/evaluation.js";

const READS_THE_POINTER = new Set(["key", "current", "pos", "next", "prev", "each"]);
const IGNORES_THE_POINTER = new Set(["count", "sizeof", "reset", "end", "implode", "in_array", "array_key_exists"]);

export default defineTransform({
  id: "array-key-first-last",
  since: "7.3",
  summary: "Write `array_key_first` and `array_key_last` for the ways round their absence.",
  description: `
    It takes \`reset\` or \`end\` followed by \`key\`, the first or last element of \`array_keys\`, and the \`key\` of a
    one-element \`array_slice\`.`,
  example: {
    before: `
      function newest(array $rows) {
          end($rows);
          return key($rows);
      }`,
    after: `
      function newest(array $rows) {
          return array_key_last($rows);
      }`,
  },
  holdsBack: [
    "other code reads the internal pointer that `reset` or `end` moved",
    "the array may have side effects, which would happen once and not twice",
    "the value is known to be an object",
  ],
  assumes: "The value is an array, and code that is handed it later does not rely on its internal pointer.",
  calls: {
    reset: (call, file) => replacePointerMove(call, "array_key_first", file),
    end: (call, file) => replacePointerMove(call, "array_key_last", file),
    array_keys(call, file) {
      const { parent } = call;
      const array = soleArgument(call);
      if (!array || parent?.kind !== "offset" || parent.base !== call || !parent.index) return;
      if (!["read", "maybePassed", "isset"].includes(file.accessOf(parent))) return;
      if (literalInteger(parent.index) === 0) return replaceByCall(parent, "array_key_first", array, call, file);
      if (isLastIndex(parent.index, array, file) && checkRepeated([array], call, file)) {
        replaceByCall(parent, "array_key_last", array, call, file);
      }
    },
    array_slice(call, file) {
      const outer = call.parent?.parent;
      const [array, offset, length, keepsKeys] = positionalArguments(call) ?? [];
      if (outer?.kind !== "call" || file.builtinName(outer) !== "key" || soleArgument(outer) !== call) return;
      if (!array || literalInteger(length) !== 1 || keepsKeys?.kind !== "boolean" || !keepsKeys.value) return;
      const start = literalInteger(offset);
      if (start === 0 || start === -1)
        replaceByCall(outer, start ? "array_key_last" : "array_key_first", array, call, file);
    },
  },
});

function replacePointerMove(move: Call, name: string, file: TransformFile): void {
  const statement = move.parent;
  const array = soleArgument(move);
  if (!array || statement?.kind !== "expressionStatement") return;
  const read = valueOf(nextStatement(statement));
  if (read?.kind !== "call" || file.builtinName(read) !== "key") return;
  const again = soleArgument(read);
  if (!again || !isSameCode(array, again) || !checkRepeated([array], move, file)) return;
  const readers = [...READS_THE_POINTER].flatMap((reader) => file.callsNamed(reader));
  const owner = array.kind === "variable" ? file.scopeOf(array).owner : file.tree.program;
  if (
    readers.some(
      (call) => call !== read && isInside(call, owner) && call.args[0] && isSameCode(call.args[0].value, array),
    )
  ) {
    return file.skip(move, "other code reads the array's internal pointer");
  }
  const type = file.typeOf(array);
  if (!type.mayBe("array")) return file.skip(move, "the value is no array");
  if (!type.is("array")) file.assume("the value is an array");
  if (array.kind !== "variable" || mayCarryPointerOff(array, read, file)) {
    file.assume("no other code relies on the array's internal pointer");
  }
  file.remove(statement);
  replaceByCall(read, name, again, read, file);
}

/** A copy of an array keeps its pointer, so any later use of the whole array can pass it on. */
function mayCarryPointerOff(array: Variable, read: Call, file: TransformFile): boolean {
  const scope = file.scopeOf(array);
  if (scope.exposesVariables || scope.hasGoto || scope.readsArguments || scope.compacted.has(array.name)) return true;
  return scope.occurrences(array.name).some((use) => {
    const { parent } = use;
    if (localAccessOf(use) === "reference") return true;
    if (isInside(use, read) || (use.start < array.start && !isInLoop(array))) return false;
    if (parent?.kind === "argument") return !IGNORES_THE_POINTER.has(file.builtinName(parent.parent) ?? "");
    return !["offset", "foreach", "empty", "isset", "parameter", "if", "unary"].includes(parent!.kind);
  });
}

function isInLoop(node: Node): boolean {
  for (let above = node.parent; above; above = above.parent) {
    if (isStatement(above) && ["while", "doWhile", "for", "foreach"].includes(above.kind)) return true;
  }
  return false;
}

/** `count($array) - 1` */
function isLastIndex(index: Expression, array: Expression, file: TransformFile): boolean {
  if (index.kind !== "binary" || index.operator !== "-" || literalInteger(index.right) !== 1) return false;
  const counted = index.left.kind === "call" && file.builtinName(index.left) === "count" && soleArgument(index.left);
  return !!counted && isSameCode(counted, array);
}

/** What the statement returns, or assigns to a variable. */
function valueOf(statement: Statement | undefined): Expression | null {
  if (statement?.kind === "return") return statement.value;
  const assignment = assignmentIn(statement);
  return assignment?.target.kind === "variable" ? assignment.value : null;
}

function soleArgument(call: Call): Expression | undefined {
  return call.args.length === 1 ? positionalArguments(call)?.[0] : undefined;
}

function replaceByCall(node: Expression, name: string, array: Expression, model: Call, file: TransformFile): void {
  file.replace(node, php`${file.spellBuiltin(name, model) ?? name}(${array})`);
}
