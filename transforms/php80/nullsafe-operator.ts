import {
  defineTransform,
  localAccessOf,
  php,
  type Binary,
  type Expression,
  type If,
  type Node,
  type Piece,
  type Ternary,
  type TransformFile,
} from "phplift/transform";
import { collapseConditional } from "../shared/collapse-conditional.js";
import { conditionalOf, isWholeStatement, soleStatement } from "../shared/conditionals.js";
import { connectiveOf, equalityWith, isCondition, operandsOf, withoutNegation } from "../shared/conditions.js";
import { checkQuietRead, checkRepeated, isDereferenced } from "../shared/evaluation.js";
import { fitsIn } from "../shared/line-width.js";
import { neighboursAt, replaceNeighbours } from "../shared/neighbours.js";
import { isFalsyOnlyIfNull, presenceTestOf, type PresenceTest } from "../shared/presence.js";
import { linksOn, withNullsafe } from "./nullsafe-operator/chains.js";

export default defineTransform({
  id: "nullsafe-operator",
  since: "8.0",
  summary: "Write `?->` for a test for null that only guards an access.",
  description: `
    It takes ternaries, \`if\` statements that return, assign or call a method, and tests joined by \`&&\`. Nested
    tests become one chain. A test of truthiness counts where the value is known to be an object or null.`,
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
    "the result would be too long to read well",
  ],
  assumes: "Reading the tested value runs no magic method with side effects.",
  visit: {
    ternary: replaceChoice,
    if(node, file) {
      replaceChoice(node, file);
      replaceGuardedCall(node, file);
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

/** `$a !== null && $a->b !== null`, its negation, and `$a !== null && $a->isOpen()` as a condition. */
function replaceJoinedTests(node: Binary, file: TransformFile): void {
  const pair = neighboursAt(node);
  if (!pair) return;
  const { first, second } = pair;
  const isNull = pair.connective === "||";
  const comparison = equalityWith(second, ({ kind }) => kind === "null");
  const { test, isNegated } = withoutNegation(second);
  const value = comparison?.subject ?? test;
  if (value.kind !== "methodCall" && value.kind !== "property") return;
  const givesBoolean = comparison !== undefined || isNegated;
  if (comparison ? !comparison.isStrict || comparison.isNegated === isNull : isNegated !== isNull) return;
  if (!givesBoolean && first === node.left && !isCondition(node)) return;
  const chain = guardedChain(value, [first], isNull, first, file);
  if (!chain) return;
  const operator = isNull ? "===" : "!==";
  const compared = comparison?.node.left === value ? php`${chain} ${operator} null` : php`null ${operator} ${chain}`;
  const code = comparison ? compared : isNegated ? php`!${chain}` : chain;
  if (fitsIn({ start: first.start, end: second.end }, code, file)) replaceNeighbours(pair, code, file);
}

/** The chain with `?->` after each tested value, if every test finds, or with `isNull` misses, one of its links. */
function guardedChain(
  chain: Expression,
  conditions: Expression[],
  isNull: boolean,
  place: Node,
  file: TransformFile,
): Piece | undefined {
  const tests = conditions.map((condition) => presenceTestOf(condition, file));
  const links =
    tests.every((test) => test.isNull === isNull) &&
    linksOn(
      chain,
      tests.map(({ subject }) => subject),
    );
  if (!links) return undefined;
  const obstacle = tests.map((test) => obstacleIn(test, file)).find(Boolean);
  if (obstacle) return void file.skip(place, obstacle);
  return checkRepeated([links.at(-1)!.object], place, file) ? withNullsafe(chain, links, file) : undefined;
}

function obstacleIn({ subject, isLoose, isQuiet }: PresenceTest, file: TransformFile): string | undefined {
  if (isQuiet && (subject.kind !== "variable" || file.typeOf(subject).mayBeUndefined))
    return "the value may be missing";
  return isLoose && !isFalsyOnlyIfNull(file.typeOf(subject), file) ? "the value may be falsy and not null" : undefined;
}

function subjectsOf(conditions: Expression[], file: TransformFile): Expression[] {
  return conditions.map((condition) => presenceTestOf(condition, file).subject);
}

function isNeverNull(value: Expression, file: TransformFile): boolean {
  return !file.typeOf(value).mayBe("null");
}
