import {
  defineTransform,
  isSameCode,
  literalInteger,
  literalString,
  looseEqualityOf,
  php,
  positionalArguments,
  Type,
  type Call,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { comparisonAround, equalityAround, isCondition, replaceTest, type Equality } from "../shared/conditions.js";
import { isKnownNonEmptyString } from "../shared/emptiness.js";
import { checkRepeated } from "../shared/evaluation.js";
import { affixTakenBy, isLengthOf, type Affix } from "./string-functions/affixes.js";

/** The expression that tests a call's result, and whether it holds when the needle is not found. */
interface Test {
  node: Expression;
  isNegated: boolean;
}

export default defineTransform({
  id: "string-functions",
  since: "8.0",
  summary: "Write `str_contains`, `str_starts_with` and `str_ends_with` for their older spellings.",
  description: "It takes tests of the result of `strpos`, `strstr`, `substr`, `strncmp` and `substr_compare`.",
  example: {
    before: "$isLocal = strpos($url, '//') === false || substr($url, -6) === '.local';",
    after: "$isLocal = !str_contains($url, '//') || str_ends_with($url, '.local');",
  },
  holdsBack: [
    "`strpos` is given an offset, or its result is compared loosely, which takes position 0 for false",
    "the needle is known to be possibly no string and the code may come from PHP 7, which searched for that byte",
    "the result of `strstr` is used as a condition and may be the falsy string `'0'`",
    "a piece of the string is compared loosely with a numeric string",
    "the needle is evaluated twice, or before the haystack, and one of them may have side effects",
  ],
  assumes:
    "A needle that is compared with the result of `substr` is a string, is not empty, and under `==` is not numeric.",
  calls: { strpos, strstr, strchr: strstr, substr, strncmp, substr_compare: substrCompare },
});

function strpos(call: Call, file: TransformFile): void {
  const [haystack, needle, offset] = positionalArguments(call) ?? [];
  if (!haystack || !needle || (offset && literalInteger(offset) !== 0)) return;
  const comparison = comparisonAround(call);
  // Beside `false`, -1 counts as true, so `false > -1` does not hold.
  if (comparison?.operator === ">" && literalInteger(comparison.other) === -1) {
    return search(call, "str_contains", { node: comparison.node, isNegated: false }, file);
  }
  const test = equalityAround(call);
  if (!test?.isStrict) return;
  if (isFalse(test.other)) search(call, "str_contains", { node: test.node, isNegated: !test.isNegated }, file);
  else if (literalInteger(test.other) === 0) search(call, "str_starts_with", test, file);
}

function strstr(call: Call, file: TransformFile): void {
  const [, needle] = positionalArguments(call) ?? [];
  if (!needle || call.args.length > 2) return;
  const equality = equalityAround(call);
  const test = equality && isFalse(equality.other) ? equality : undefined;
  if (!test && !isCondition(call)) return;
  if (!test?.isStrict) {
    const { value } = file.typeOf(needle);
    if (!value || value === "0") return file.skip(call, "the result of strstr may be the falsy string '0'");
  }
  const node = test?.node ?? (call.parent?.kind === "cast" ? call.parent : call);
  search(call, "str_contains", { node, isNegated: test !== undefined && !test.isNegated }, file);
}

/** On PHP 8 both functions read their arguments alike, so a needle of unknown type means the same to either. */
function search(call: Call, name: string, test: Test, file: TransformFile): void {
  const [haystack, needle] = positionalArguments(call) as [Expression, Expression];
  if (needle.kind !== "string" && (file.from ?? "7.4") < "8.0") {
    const type = file.typeOf(needle);
    if (type.isKnown && type.mayBe("int", "float"))
      return file.skip(call, "PHP 7 takes a number as the needle for a byte");
  }
  write(call, name, haystack, needle, test, file);
}

function substr(call: Call, file: TransformFile): void {
  const test = equalityAround(call);
  const [haystack, offset, length] = (test && positionalArguments(call)) ?? [];
  const affix = test && haystack && offset && affixTakenBy(haystack, offset, length, test.other, file);
  if (!test || !haystack || !affix) return;
  const needle = test.other;
  if (!checkComparison(test, file) || !checkAffix(affix, needle, call, file)) return;
  if (needle.start < call.start && !checkSwap(haystack, needle, call, file)) return;
  write(call, affix.name, haystack, needle, test, file);
}

function checkComparison({ node, other: needle, isStrict }: Equality, file: TransformFile): boolean {
  const type = file.typeOf(needle);
  const equality = isStrict ? "strict" : looseEqualityOf(Type.of("string"), type, file.from);
  if (equality === "loose" || !type.mayBe("string")) {
    file.skip(node, "the needle may be compared as a number");
    return false;
  }
  if (!type.is("string")) file.assume("the needle is a string");
  else if (equality === "likely") file.assume("the needle is no numeric string");
  return true;
}

function strncmp(call: Call, file: TransformFile): void {
  const test = zeroTestOf(call);
  const [first, second, length] = (test && positionalArguments(call)) ?? [];
  if (!test || !first || !second || !length) return;
  const [haystack, needle] = isLengthOf(length, second, file) ? [first, second] : [second, first];
  if (needle === first && (!isLengthOf(length, first, file) || isSameCode(first, second))) return;
  if (needle === first && !checkSwap(haystack, needle, call, file)) return;
  if (checkAffix({ name: "str_starts_with", repeated: [needle] }, needle, call, file)) {
    write(call, "str_starts_with", haystack, needle, test, file);
  }
}

function substrCompare(call: Call, file: TransformFile): void {
  const test = zeroTestOf(call);
  const [haystack, needle, offset, length, ignoresCase] = (test && positionalArguments(call)) ?? [];
  const affix = haystack && needle && offset && !ignoresCase && affixTakenBy(haystack, offset, length, needle, file);
  if (test && affix && checkAffix(affix, needle, call, file)) write(call, affix.name, haystack, needle, test, file);
}

function checkAffix({ repeated, failsOnEmpty }: Affix, needle: Expression, call: Call, file: TransformFile): boolean {
  if (!checkRepeated(repeated, call, file)) return false;
  const type = file.typeOf(needle);
  if (failsOnEmpty && type.value === "") {
    file.skip(call, "the needle is empty");
    return false;
  }
  if (failsOnEmpty && type.value === undefined && !hasText(needle, file)) {
    if (!type.is("string") || !isKnownNonEmptyString(needle, file)) file.assume("the needle is not empty");
  }
  if (repeated.some((operand) => file.typeOf(operand).mayBe("object"))) file.assume("the needle is a string");
  return true;
}

/** For a needle that is written before the haystack. */
function checkSwap(haystack: Expression, needle: Expression, call: Call, file: TransformFile): boolean {
  if (needle.kind === "string" || needle.kind === "classConstant" || file.effectsOf(haystack) !== "some") return true;
  file.skip(call, "the needle would be evaluated after a haystack that may have side effects");
  return false;
}

function hasText(node: Expression, file: TransformFile): boolean {
  if (node.kind === "constant") return /^(PHP_EOL|DIRECTORY_SEPARATOR|PATH_SEPARATOR)$/.test(file.constantNameOf(node));
  if (node.kind === "template")
    return node.quote === "double" && node.parts.some(({ kind }) => kind === "templateText");
  if (node.kind === "binary" && node.operator === ".") return hasText(node.right, file) || hasText(node.left, file);
  return !!literalString(node);
}

/** A comparison function gives 0, which is falsy, for a match. */
function zeroTestOf(call: Call): Test | undefined {
  const equality = equalityAround(call);
  if (equality) return literalInteger(equality.other) === 0 ? equality : undefined;
  return isCondition(call) ? { node: call.parent?.kind === "cast" ? call.parent : call, isNegated: true } : undefined;
}

function isFalse(node: Expression): boolean {
  return node.kind === "boolean" && !node.value;
}

function write(
  call: Call,
  name: string,
  haystack: Expression,
  needle: Expression,
  test: Test,
  file: TransformFile,
): void {
  const builtin = file.spellBuiltin(name, call);
  if (builtin) replaceTest(test.node, php`${builtin}(${haystack}, ${needle})`, test.isNegated, file);
}
