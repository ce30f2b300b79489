import {
  argumentFor,
  defineTransform,
  enclosingClass,
  enclosingFunction,
  isInside,
  isSameCode,
  isSilenced,
  literalInteger,
  literalValue,
  php,
  walk,
  type Call,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";

const FLAG = "JSON_THROW_ON_ERROR";
const TESTS = new Set(["if", "while", "doWhile", "isset", "empty", "instanceof", "cast"]);
const TESTING_OPERATOR = /^(\?\?|&&|\|\||and|or|xor)$/;

export default defineTransform({
  id: "json-throw-on-error",
  since: "7.3",
  tier: "opt-in",
  summary: "Make `json_encode` and `json_decode` throw where nothing checks them for failure.",
  description: "This changes behaviour on purpose: bad input throws a `JsonException` where it gave null or false.",
  example: {
    before: "$data = json_decode($body, true);",
    after: "$data = json_decode($body, true, flags: JSON_THROW_ON_ERROR);",
  },
  holdsBack: [
    "the class or function calls `json_last_error`, which the flag would keep from being set",
    "the code tests the result, gives it a fallback, or silences the call",
    "the flags are not all PHP's own constants, or ask for partial output",
  ],
  calls: {
    json_encode: (call, file) => addFlag(call, [], file),
    json_decode: (call, file) => addFlag(call, ["null", "512"], file),
  },
});

/** `defaults` are those of the parameters between the first and the flags. */
function addFlag(call: Call, defaults: string[], file: TransformFile): void {
  const flags = argumentFor(call, defaults.length + 1, "flags");
  if (flags === undefined || call.args.length === 0 || (flags && file.text(flags).includes(FLAG))) return;
  if (flags && !arePlainFlags(flags.value, file)) return file.skip(call, "the flags are not known, or allow errors");
  if (isSilenced(call) || asksForLastError(call, file) || isResultTested(call, file)) {
    return file.skip(call, "the code handles a failure itself");
  }
  const flag = file.spellBuiltinConstant(FLAG, call);
  if (flags) return file.replace(flags.value, literalInteger(flags.value) === 0 ? flag : php`${flags.value} | ${flag}`);
  const gap = defaults.slice(call.args.length - 1);
  const isNamed = call.args.some(({ name }) => name) || (gap.length > 0 && file.target >= "8.0");
  file.addArgument(call, isNamed ? `flags: ${flag}` : [...gap, flag].join(", "));
}

function arePlainFlags(flags: Expression, file: TransformFile): boolean {
  if (flags.kind === "binary")
    return flags.operator === "|" && arePlainFlags(flags.left, file) && arePlainFlags(flags.right, file);
  return flags.kind === "constant"
    ? /^JSON_(?!PARTIAL)/.test(file.builtinConstant(flags)?.name ?? "")
    : literalInteger(flags) === 0;
}

function asksForLastError(call: Call, file: TransformFile): boolean {
  const unit = enclosingClass(call) ?? file.tree.program;
  return [...file.callsNamed("json_last_error"), ...file.callsNamed("json_last_error_msg")].some((other) =>
    isInside(other, unit),
  );
}

function isResultTested(call: Call, file: TransformFile): boolean {
  const { parent } = call;
  if (parent?.kind !== "assign" || parent.target.kind === "array") return isTested(call, file);
  const { target } = parent;
  let isChecked = isTested(parent, file);
  walk(enclosingFunction(call) ?? file.tree.program, (node) => {
    isChecked ||=
      node.kind === target.kind && node.start > call.end && isSameCode(node, target) && isTested(node, file);
    return !isChecked && node.end > call.end;
  });
  return isChecked;
}

function isTested(node: Node, file: TransformFile): boolean {
  const parent = node.parent!;
  switch (parent.kind) {
    case "offset":
    case "property":
      return (
        parent.firstChild === node && (file.accessOf(parent) === "isset" || ("nullsafe" in parent && parent.nullsafe))
      );
    case "ternary":
      return parent.test === node;
    case "unary":
      return parent.operator === "!";
    case "binary":
      return TESTING_OPERATOR.test(parent.operator) || [parent.left, parent.right].some(isFailure);
    case "argument":
      return file.builtinName(parent.parent)?.startsWith("is_") === true;
    default:
      return TESTS.has(parent.kind);
  }
}

function isFailure(value: Expression): boolean {
  return literalValue(value) === null || literalValue(value) === false;
}
