import {
  defineTransform,
  isSameCode,
  literalInteger,
  literalValue,
  nextStatement,
  php,
  previousStatement,
  type Call,
  type Expression,
  type Foreach,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { argumentsOf, lastIndexOf } from "../shared/builtin-calls.js";
import { assignmentIn, soleStatement } from "../shared/conditionals.js";
import { equalityAround, equalityWith, replaceTest, type Equality } from "../shared/conditions.js";
import { isKnownNonEmpty } from "../shared/emptiness.js";
import { canReadOnce, isTakenForArray } from "../shared/known-arrays.js";
import { endsWithLoop } from "../shared/loop-variables.js";

export default defineTransform({
  id: "array-is-list",
  since: "8.1",
  summary: "Call `array_is_list` in place of the idioms that test for the keys 0, 1, 2 and so on.",
  description: `
    \`array_keys($a) === range(0, count($a) - 1)\` is false for an empty array, where \`array_is_list\` is true. So it
    gains \`$a !== []\`, unless a test before it has ruled that out.`,
  example: { before: "if (array_values($rows) === $rows) {}", after: "if (array_is_list($rows)) {}" },
  holdsBack: [
    "the comparison is loose",
    "the array comes from an expression with side effects, which happened twice",
    "a loop runs over something that may be no array, or its variables are read after it",
  ],
  assumes:
    "Reading the array runs no `__get` or `offsetGet`, and a loop's subject is an array where a docblock says so.",
  calls: {
    array_values(call, file) {
      const [array] = argumentsOf(call, "array_values", file);
      const equality = equalityAround(call);
      if (array && equality && isSameCode(equality.other, array)) replaceComparison(equality, call, array, true, file);
    },
    array_keys(call, file) {
      const equality = equalityAround(call);
      const [array, wanted] = equality ? argumentsOf(call, "array_keys", file) : [];
      if (!equality || !array || wanted) return;
      const [list, alsoWanted] = argumentsOf(equality.other, "array_keys", file);
      const [low, high, step] = argumentsOf(equality.other, "range", file);
      const renumbered = alsoWanted ? undefined : argumentsOf(list, "array_values", file)[0];
      const counted = literalInteger(low) === 0 && !step ? lastIndexOf(high, file) : undefined;
      const compared = renumbered ?? counted;
      if (compared && isSameCode(compared, array)) replaceComparison(equality, call, array, !counted, file);
    },
  },
  visit: { foreach: replaceLoop },
});

function replaceComparison(
  { node, isStrict, isNegated }: Equality,
  call: Call,
  array: Expression,
  acceptsEmpty: boolean,
  file: TransformFile,
): void {
  if (!isStrict) return file.skip(node, "the comparison is loose");
  if (!canReadOnce(array, file)) return;
  const isList = php`${file.spellBuiltin("array_is_list", call)!}(${array})`;
  if (acceptsEmpty || isKnownNonEmpty(array, file)) return replaceTest(node, isList, isNegated, file);
  file.replace(node, isNegated ? php`${array} === [] || !${isList}` : php`${array} !== [] && ${isList}`);
}

/** `$i = 0; foreach ($a as $key => $value) { if ($key !== $i++) { return false; } } return true;` */
function replaceLoop(loop: Foreach, file: TransformFile): void {
  const { key, value, subject } = loop;
  const check = key && soleStatement(loop.body);
  if (check?.kind !== "if" || check.else || key?.kind !== "variable" || value.kind !== "variable") return;
  const mismatch = equalityWith(check.test, (side) => side.kind === "update" && side.operator === "++");
  if (mismatch?.operator !== "!==" || mismatch.other.kind !== "update" || !isSameCode(mismatch.subject, key)) return;
  const { operand: counter, prefix } = mismatch.other;
  const [before, after] = [previousStatement(loop), nextStatement(loop)];
  const start = assignmentIn(before);
  if (!start || !isSameCode(start.target, counter) || literalInteger(start.value) !== (prefix ? -1 : 0)) return;
  const [early, late] = [returnedBy(soleStatement(check.then)), returnedBy(after)];
  if (typeof early !== "boolean" || late !== !early || counter.kind !== "variable" || loop.byRef) return;
  const names = new Set([key.name, value.name, counter.name]);
  const isCounterLocal = file.scopeOf(loop).occurrences(counter.name).length === 2;
  if (names.size < 3 || !isCounterLocal || ![...names].every((name) => endsWithLoop(name, loop, file))) {
    return file.skip(loop, "a loop variable may be read afterwards");
  }
  if (!isTakenForArray(subject, file)) return file.skip(loop, "the subject may be no array");
  const isList = php`${file.spellBuiltin("array_is_list", loop)!}(${subject})`;
  file.replaceRange({ start: before!.start, end: after!.end }, late ? php`return ${isList};` : php`return !${isList};`);
}

function returnedBy(statement: Node | undefined): unknown {
  return statement?.kind === "return" ? literalValue(statement.value) : undefined;
}
