import {
  defineTransform,
  isSameCode,
  isThis,
  php,
  positionalArguments,
  type Expression,
  type If,
  type Ternary,
  type TransformFile,
} from "phplift/transform";
import { collapseConditional } from "../shared/collapse-conditional.js";
import { conditionalOf, type Conditional } from "../shared/conditionals.js";
import { nullTestOf, operandsOf, withoutNegation, type NullTest } from "../shared/conditions.js";
import { checkCoalesced, checkRepeated, inputsOf, NO_MAGIC } from "../shared/evaluation.js";

export default defineTransform({
  id: "null-coalescing",
  since: "7.0",
  summary: "Write `??` for a choice between a value that is set and a fallback.",
  description: `
    The test can be \`isset\`, \`is_null\`, a strict comparison with null or, where the fallback is null,
    \`array_key_exists\`. The choice can be a ternary, or an \`if\` whose two branches return or assign.
    The fallback can also be a literal or a constant that is assigned just before the \`if\`.`,
  example: {
    before: "$page = isset($_GET['page']) ? $_GET['page'] : 1;",
    after: "$page = $_GET['page'] ?? 1;",
  },
  holdsBack: [
    "the value may have side effects, which would happen once and not twice",
    "a property is read through `__get`, which `??` calls even where `isset` is false",
    "the function returns by reference",
    "the target of the assignments may have side effects, which would come before the test",
    "a `catch`, a reference or the test itself could see the fallback that was assigned first",
    "the result would be too long to read well",
  ],
  assumes: `
    A value of unknown type acts as a plain array or object. It does not if its \`offsetExists\` or \`__isset\` is true
    for a null, or if it has \`__get\` without \`__isset\`.`,
  visit: { ternary: coalesce, if: coalesce },
});

function coalesce(node: Ternary | If, file: TransformFile): void {
  const choice = conditionalOf(node);
  if (!choice) return;
  const test = nullTestOf(choice.test, file) ?? deepestIsset(choice.test);
  if (!test) return coalesceExistingKey(choice, file);
  const [value, fallback] = test.isNull ? [choice.else, choice.then] : [choice.then, choice.else];
  if (!isSameCode(test.subject, value)) return;
  if (fallback.kind === "null" && !test.isQuiet && node.kind === "if") {
    // The test changes nothing, and `?? null` would only hide a warning.
    return checkRepeated([value], node, file) ? collapseConditional(choice, value, file) : undefined;
  }
  const isSound = isReadAlike(test, fallback)
    ? checkRepeated(inputsOf(value, file), node, file)
    : checkCoalesced(value, node, file);
  if (isSound) collapseConditional(choice, php`${value} ?? ${fallback}`, file);
}

/** `isset($a['k']) && isset($a['k']['l'])` and `isset($a['k'], $a['k']['l'])` say what their last part says. */
function deepestIsset(test: Expression): NullTest | undefined {
  const parts = operandsOf(test, "&&");
  if (!parts.every((part) => part.kind === "isset")) return undefined;
  const subjects = parts.flatMap(({ operands }) => operands);
  const subject = subjects.pop()!;
  const isPassedThrough = (earlier: Expression): boolean => {
    for (let step = subject; step.kind === "offset" || step.kind === "property";) {
      step = step.kind === "offset" ? step.base : step.object;
      if (isSameCode(step, earlier)) return !isThis(step);
    }
    return false;
  };
  return subjects.length > 0 && subjects.every(isPassedThrough) ? { subject, isNull: false, isQuiet: true } : undefined;
}

/** `isset($a['k']) ? $a['k'] : null` asks an `ArrayAccess` just what `??` does, and a null from it ends up as null. */
function isReadAlike({ subject, isQuiet }: NullTest, fallback: Expression): boolean {
  if (!isQuiet || fallback.kind !== "null" || subject.kind !== "offset") return false;
  const { base, index } = subject;
  return (
    base.kind === "variable" && (index?.kind === "integer" || (index?.kind === "string" && /^[a-z_]/i.test(index.raw)))
  );
}

function coalesceExistingKey(choice: Conditional, file: TransformFile): void {
  const { test, isNegated } = withoutNegation(choice.test);
  const [value, fallback] = isNegated ? [choice.else, choice.then] : [choice.then, choice.else];
  if (fallback.kind !== "null" || value.kind !== "offset" || !value.index) return;
  if (test.kind !== "call" || file.builtinName(test) !== "array_key_exists") return;
  const [key, array] = positionalArguments(test) ?? [];
  if (!key || !array || !isSameCode(key, value.index) || !isSameCode(array, value.base)) return;
  if (!checkCoalesced(array, choice.node, file) || !checkRepeated([key], choice.node, file)) return;
  // PHP 8 takes only an array here, and PHP 7.4 deprecates anything else.
  if (file.target < "8.0" && !file.typeOf(array).is("array")) file.assume(NO_MAGIC);
  collapseConditional(choice, php`${value} ?? ${fallback}`, file);
}
