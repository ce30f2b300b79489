// Tests of whether an array is empty, and what they prove for the code behind them.
import {
  contains,
  isCallLike,
  isFunctionLike,
  isInside,
  isRead,
  isSameCode,
  isStatement,
  literalInteger,
  localAccessOf,
  previousStatement,
  statementsOf,
  type Expression,
  type Node,
  type Statement,
  type TransformFile,
} from "phplift/transform";
import { callAround, countAround, countedBy } from "./builtin-calls.js";
import { comparisonAround, connectiveOf, isCondition, withoutNegation } from "./conditions.js";

export interface EmptinessTest {
  /** The whole test. It is a boolean, or stands where only its truth counts. */
  node: Expression;
  /** Whether it holds for the empty array; for any other it says the opposite. */
  isEmpty: boolean;
}

const MOST_EARLIER_STATEMENTS = 12;
const LOOPS = new Set(["for", "foreach", "while", "doWhile"]);
const LEAVES = new Set(["return", "continue", "break"]);
const EMPTY_WHEN = new Map(
  Object.entries({ "== 0": true, "< 1": true, "<= 0": true, "!= 0": false, "> 0": false, ">= 1": false }),
);

/** `!$a`, `empty($a)`, `$a === []`, `count($a) > 0` and the like, found from the array. */
export function emptinessTestAround(array: Expression, file: TransformFile): EmptinessTest | undefined {
  if (array.parent?.kind === "empty") return { node: array.parent, isEmpty: true };
  const subject = countAround(array, file) ?? array;
  if (subject.parent?.kind === "cast" && subject.parent.type === "bool")
    return { node: subject.parent, isEmpty: false };
  if (isCondition(subject)) return { node: subject, isEmpty: false };
  const comparison = comparisonAround(subject);
  if (!comparison) return undefined;
  const { node, other } = comparison;
  const operator = comparison.operator.slice(0, 2);
  const isEmptyArray = other.kind === "array" && other.items.length === 0 && /^[=!]/.test(operator);
  const size = subject === array ? (isEmptyArray ? 0 : undefined) : literalInteger(other);
  const isEmpty = EMPTY_WHEN.get(`${operator} ${size}`);
  return isEmpty === undefined ? undefined : { node, isEmpty };
}

/** Whether a test that must have been passed on the way here shows that the array has an element. */
export function isKnownNonEmpty(array: Expression, file: TransformFile): boolean {
  const shows = (test: Expression, outcome: boolean): boolean => showsElement(test, outcome, array, file);
  for (let node: Node = array; node.parent && !isFunctionLike(node); node = node.parent) {
    const guard = guardsOf(node).find(([test, outcome]) => shows(test, outcome));
    if (guard) return !mayChangeSince(guard[0], array, node, file);
  }
  return false;
}

/** The tests that decide directly whether the node runs, each with the outcome that lets it. */
function guardsOf(node: Node): [Expression, boolean][] {
  const parent = node.parent!;
  if ((parent.kind === "if" || parent.kind === "ternary") && parent.test !== node) {
    return [[parent.test, parent.then === node]];
  }
  if (parent.kind === "while" && parent.body === node) return [[parent.test, true]];
  if (parent.kind === "binary" && parent.right === node && connectiveOf(parent)) {
    return [[parent.left, connectiveOf(parent) === "&&"]];
  }
  const guards: [Expression, boolean][] = [];
  let earlier = isStatement(node) ? previousStatement(node) : undefined;
  for (let count = 0; earlier && count < MOST_EARLIER_STATEMENTS; count++, earlier = previousStatement(earlier)) {
    if (earlier.kind === "if" && leaves(earlier.then)) guards.push([earlier.test, false]);
  }
  return guards;
}

function leaves(body: Statement): boolean {
  const last = statementsOf(body).at(-1);
  return last?.kind === "expressionStatement" ? last.expression.kind === "throw" : LEAVES.has(last?.kind ?? "");
}

function showsElement(condition: Expression, result: boolean, array: Expression, file: TransformFile): boolean {
  const { test, isNegated } = withoutNegation(condition);
  const outcome = result !== isNegated;
  const isArray = (node: Node | undefined): boolean => node !== undefined && isSameCode(node, array);
  if (test.kind === "empty") return !outcome && isArray(test.operand);
  if (test.kind !== "binary") return outcome && isArray(countedBy(test, file) ?? test);
  const sides = [test.left, test.right];
  if (connectiveOf(test)) {
    return (
      connectiveOf(test) === (outcome ? "&&" : "||") && sides.some((side) => showsElement(side, outcome, array, file))
    );
  }
  return sides.some((side) => {
    if (isArray(side)) return emptinessTestAround(side, file)?.isEmpty === !outcome;
    const comparison = isArray(countedBy(side, file)) ? comparisonAround(side) : undefined;
    const size = literalInteger(comparison?.other);
    return size !== undefined && holdsForZero(comparison!.operator, size) !== outcome;
  });
}

function holdsForZero(operator: string, size: number): boolean {
  if (operator[0] === "!") return size !== 0;
  return size === 0 ? operator.includes("=") : operator[0] === (size > 0 ? "<" : ">");
}

/** Whether the array may be written between the test and this use, which lies in the `guarded` code. */
function mayChangeSince(test: Expression, array: Expression, guarded: Node, file: TransformFile): boolean {
  const between = { start: test.start, end: array.start };
  for (let node: Node = array; node !== guarded.parent; node = node.parent!) {
    if (LOOPS.has(node.kind)) between.end = node.end;
  }
  if (array.kind !== "variable") {
    const mayWrite = (node: Node): boolean =>
      isCallLike(node)
        ? file.effectsOf(node) === "some"
        : !isRead(localAccessOf(node)) && node.parent?.kind !== "argument";
    return contains(guarded.parent!, (node) => isInside(node, between) && mayWrite(node));
  }
  const scope = file.scopeOf(array);
  if (scope.acceptsVariables || scope.hasGoto || scope.owner.kind === "program") return true;
  return scope.occurrences(array.name).some((use) => {
    if (localAccessOf(use) === "reference") return true;
    // In `$a = end($a)`, the write comes after the read.
    if (use.parent?.kind === "assign" && between.end === array.start && isInside(array, use.parent.value)) return false;
    return isInside(use, between) && !isRead(file.accessOf(use)) && !callAround(use, ["reset", "end"], file);
  });
}
