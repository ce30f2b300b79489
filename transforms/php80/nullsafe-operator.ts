import {
  defineTransform,
  literalValue,
  localAccessOf,
  php,
  type Binary,
  type Expression,
  type If,
  type Piece,
  type Ternary,
  type TransformFile,
} from "phplift/transform";
import { collapseConditional } from "../shared/collapse-conditional.js";
import { conditionalOf, isWholeStatement, soleStatement } from "../shared/conditionals.js";
import {
  connectiveOf,
  equalityWith,
  isCondition,
  operandsOf,
  withoutNegation,
  type Equality,
} from "../shared/conditions.js";
import { checkQuietRead, isDereferenced } from "../shared/evaluation.js";
import { fitsIn } from "../shared/line-width.js";
import { neighboursAt, replaceNeighbours } from "../shared/neighbours.js";
import { presenceTestOf } from "../shared/presence.js";
import { guardedChain, linksOn } from "./nullsafe-operator/chains.js";
import { replaceNestedTests } from "./nullsafe-operator/nested-tests.js";

export default defineTransform({
  id: "nullsafe-operator",
  since: "8.0",
  summary: "Write `?->` for a test for null that only guards an access.",
  description: `
    It takes ternaries, \`if\` statements that return, assign or call a method, and tests joined by \`&&\`. Nested
    tests become one chain, also where a variable carries each step to the next. A test of truthiness counts where the value is known to be an object or null.`,
  example: {
    before: "function city(?User $user) { return $user !== null ? $user->city() : null; }",
    after: "function city(?User $user) { return $user?->city(); }",
  },
  holdsBack: [
    "the test is of truthiness, and the value may be false, empty or a falsy object",
    "the test is `isset` or `empty`, and the value may be missing, which `?->` warns of",
    "the value may have side effects, which would happen once and not twice",
    "the fallback is not null, and the method may return null",
    "the result is dereferenced, bound by reference or returned by reference, which PHP refuses for `?->`",
    "a variable between two steps is used elsewhere, or holds an object whose destructor would run sooner",
    "the result would be too long to read well",
  ],
  assumes: `
    Reading the tested value runs no magic method with side effects, and an object of unknown class that a variable
    held between two steps has no destructor.`,
  visit: {
    ternary: replaceChoice,
    if(node, file) {
      replaceChoice(node, file);
      replaceGuardedCall(node, file);
      replaceNestedTests(node, file);
    },
    binary: replaceJoinedTests,
  },
});

function replaceChoice(node: Ternary | If, file: TransformFile): void {
  const choice = conditionalOf(node);
  if (!choice || (node.kind === "ternary" && (isDereferenced(node) || node.parent?.kind === "foreach"))) return;
  const isNull = connectiveOf(choice.test)
    ? connectiveOf(choice.test) === "||"
    : presenceTestOf(choice.test, file).isNull;
  const [value, fallback] = isNull ? [choice.else, choice.then] : [choice.then, choice.else];
  if (fallback.kind !== "null" && (value.kind !== "methodCall" || node.kind === "if")) return;
  const tests = operandsOf(choice.test, isNull ? "||" : "&&");
  if (fallback.kind !== "null" && !(linksOn(value, subjectsOf(tests, file)) && isNeverNull(value, file))) return;
  const chain = guardedChain(value, tests, isNull, node, file);
  if (!chain || (localAccessOf(node) === "isset" && !checkQuietRead(value, node, file))) return;
  collapseConditional(choice, fallback.kind === "null" ? chain : php`${chain} ?? ${fallback}`, file);
}

function replaceGuardedCall(node: If, file: TransformFile): void {
  const statement = node.else || !isWholeStatement(node) ? undefined : soleStatement(node.then);
  if (statement?.kind !== "expressionStatement" || statement.expression.kind !== "methodCall") return;
  const chain = guardedChain(statement.expression, operandsOf(node.test, "&&"), false, node, file);
  if (chain) file.replace(node, php`${chain};`);
}

/** `$a !== null && $a->b !== null`, `$a !== null && $a->b === 1`, their negations, and `$a !== null && $a->isOpen()` as a condition. */
function replaceJoinedTests(node: Binary, file: TransformFile): void {
  const pair = neighboursAt(node);
  if (!pair) return;
  const { first, second } = pair;
  const isNull = pair.connective === "||";
  const comparison = equalityWith(second, isFixed);
  const { test, isNegated } = withoutNegation(second);
  const value = comparison?.subject ?? test;
  if (value.kind !== "methodCall" && value.kind !== "property") return;
  const givesBoolean = comparison !== undefined || isNegated;
  if (comparison ? outcomeForNull(comparison, file) !== isNull : isNegated !== isNull) return;
  if (!givesBoolean && first === node.left && !isCondition(node)) return;
  const chain = guardedChain(value, [first], isNull, first, file);
  if (!chain) return;
  const code = comparison ? comparing(chain, comparison) : isNegated ? php`!${chain}` : chain;
  if (fitsIn({ start: first.start, end: second.end }, code, file)) replaceNeighbours(pair, code, file);
}

function isFixed(value: Expression): boolean {
  return (
    literalValue(value) !== undefined ||
    (value.kind === "classConstant" && value.class.kind === "name" && value.name.kind === "identifier")
  );
}

/** What a strict comparison gives if its subject is null. */
function outcomeForNull({ other, isStrict, isNegated }: Equality, file: TransformFile): boolean | undefined {
  if (!isStrict) return undefined;
  return other.kind === "null" ? !isNegated : isNeverNull(other, file) ? isNegated : undefined;
}

function comparing(chain: Piece, { node, subject, other }: Equality): Piece {
  return node.left === subject ? php`${chain} ${node.operator} ${other}` : php`${other} ${node.operator} ${chain}`;
}

function subjectsOf(conditions: Expression[], file: TransformFile): Expression[] {
  return conditions.map((condition) => presenceTestOf(condition, file).subject);
}

function isNeverNull(value: Expression, file: TransformFile): boolean {
  return !file.typeOf(value).mayBe("null");
}
