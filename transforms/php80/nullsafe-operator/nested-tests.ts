// `if` inside `if`, each testing one more step of a chain for null.
import {
  isInside,
  isSameCode,
  join,
  nextStatement,
  php,
  previousStatement,
  statementsOf,
  SUPERGLOBALS,
  type Expression,
  type If,
  type Piece,
  type Statement,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { collapseConditional, TOO_LONG } from "../../shared/collapse-conditional.js";
import { assignmentIn, isWholeStatement, type Conditional } from "../../shared/conditionals.js";
import { operandsOf } from "../../shared/conditions.js";
import { hasDestructor } from "../../shared/destructors.js";
import { fitsIn } from "../../shared/line-width.js";
import { guardedChain } from "./chains.js";

/** A stretch of the whole chain, and the tests that guard it. */
interface Leg {
  tests: Expression[];
  chain: Expression;
  /** The variable that carries it to the next leg. */
  carrier?: Variable;
}

export function replaceNestedTests(node: If, file: TransformFile): void {
  const legs: Leg[] = [];
  let tests: Expression[] = [];
  let step: Statement = node;
  let depth = 0;
  for (; step.kind === "if"; depth++) {
    const body: readonly Statement[] = statementsOf(step.then);
    if (step.else || body.length === 0 || body.length > 2) return;
    tests.push(...operandsOf(step.test, "&&"));
    step = body.at(-1)!;
    if (body.length === 1) continue;
    const { target, value } = assignmentIn(body[0]) ?? {};
    if (step.kind !== "if" || target?.kind !== "variable" || !value) return;
    legs.push({ tests, chain: value, carrier: target });
    tests = [];
  }
  if (depth < 2 || !isWholeStatement(node)) return;
  const choice = choiceEndingIn(step, node);
  const call = step.kind === "expressionStatement" && step.expression.kind === "methodCall" ? step.expression : null;
  const last = choice?.then ?? call;
  const chain = last && joinLegs([...legs, { tests, chain: last }], node, file);
  if (!chain) return;
  if (choice) collapseConditional(choice, chain, file);
  else if (fitsIn(node, php`${chain};`, file)) file.replace(node, php`${chain};`);
  else file.skip(node, TOO_LONG);
}

/** The innermost statement returns and `return null` follows, or it assigns to a variable that was just set to null. */
function choiceEndingIn(innermost: Statement, node: If): Conditional | undefined {
  const { test } = node;
  if (innermost.kind === "return") {
    const follower = nextStatement(node);
    if (!innermost.value || follower?.kind !== "return" || follower.value?.kind !== "null") return undefined;
    return { node, test, then: innermost.value, else: follower.value, follower };
  }
  const leader = previousStatement(node);
  const [first, second] = [assignmentIn(leader), assignmentIn(innermost)];
  if (first?.value.kind !== "null" || second?.target.kind !== "variable") return undefined;
  if (!isSameCode(first.target, second.target)) return undefined;
  return { node, test, then: second.value, else: first.value, target: second.target, leader };
}

function joinLegs(legs: Leg[], node: If, file: TransformFile): Piece | void {
  const pieces: Piece[] = [];
  for (const [at, leg] of legs.entries()) {
    const previous = legs[at - 1];
    const root = rootOf(leg.chain);
    if (previous && !(root && isSameCode(root, previous.carrier!))) return;
    const piece = guardedChain(leg.chain, leg.tests, false, node, file, previous && root!.end);
    if (!piece) return;
    const obstacle = previous && obstacleToDropping(previous, root!, leg.tests, file);
    if (obstacle) return file.skip(node, obstacle);
    pieces.push(piece);
  }
  return php`${join(pieces, "")}`;
}

/** The `$a` of `$a->b()['c']`, unless there are parentheses on the way, which end a `?->`. */
function rootOf(chain: Expression): Expression | undefined {
  if (chain.parens) return undefined;
  if (chain.kind === "offset") return rootOf(chain.base);
  return chain.kind === "property" || chain.kind === "methodCall" ? rootOf(chain.object) : chain;
}

function obstacleToDropping(leg: Leg, root: Expression, tests: Expression[], file: TransformFile): string | undefined {
  const carrier = leg.carrier!;
  const scope = file.scopeOf(carrier);
  const isOwn = (use: Variable): boolean =>
    use === carrier || use === root || tests.some((test) => isInside(use, test));
  const isReadByName = scope.exposesVariables || scope.compacted.has(carrier.name) || SUPERGLOBALS.has(carrier.name);
  if (isReadByName || !scope.occurrences(carrier.name).every(isOwn)) return "a step's variable is used elsewhere";
  // What a plain read finds is held by its owner too.
  if (file.isPure(leg.chain)) return undefined;
  const { classes } = file.typeOf(leg.chain);
  if (!classes) file.assume("the object between two steps has no destructor");
  return classes && hasDestructor(classes, file) ? "a step's destructor would run sooner" : undefined;
}
