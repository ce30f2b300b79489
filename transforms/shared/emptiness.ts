// Tests of whether an array or a string is empty, and what they prove for the code behind them.
import {
  contains,
  isCallLike,
  isFunctionLike,
  isInside,
  isRead,
  isSameCode,
  isStatement,
  literalInteger,
  literalString,
  localAccessOf,
  previousStatement,
  statementsOf,
  type Expression,
  type Node,
  type Statement,
  type TransformFile,
} from "phplift/transform";
import { argumentsOf, callAround, countAround, countedBy } from "./builtin-calls.js";
import { comparisonAround, connectiveOf, equalityWith, isCondition, withoutNegation } from "./conditions.js";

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
  return isGuarded(array, (test, outcome) => showsElement(test, outcome, array, file), file);
}

/** The same for a value of any type. `$a !== []` does not show it. */
export function isKnownTruthy(value: Expression, file: TransformFile): boolean {
  return isGuarded(value, (test, outcome) => showsTruthy(test, outcome, value), file);
}

/** The same for a string that is not `''`. */
export function isKnownNonEmptyString(text: Expression, file: TransformFile): boolean {
  return isGuarded(text, (test, outcome) => showsCharacter(test, outcome, text, file), file);
}

/** Whether one test, with no `!`, `&&` or `||` at its top, proves the point by having that outcome. */
type Proof = (test: Expression, outcome: boolean) => boolean;

function isGuarded(value: Expression, proves: Proof, file: TransformFile): boolean {
  const shows = (condition: Expression, result: boolean): boolean => {
    const { test, isNegated } = withoutNegation(condition);
    const outcome = result !== isNegated;
    const connective = connectiveOf(test);
    if (test.kind !== "binary" || !connective) return proves(test, outcome);
    return connective === (outcome ? "&&" : "||") && (shows(test.left, outcome) || shows(test.right, outcome));
  };
  for (let node: Node = value; node.parent && !isFunctionLike(node); node = node.parent) {
    const guard = guardsOf(node).find(([test, outcome]) => shows(test, outcome));
    if (guard) return !mayChangeSince(guard[0], value, node, file);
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

function showsTruthy(test: Expression, outcome: boolean, value: Expression): boolean {
  return test.kind === "empty" ? !outcome && isSameCode(test.operand, value) : outcome && isSameCode(test, value);
}

function showsCharacter(test: Expression, outcome: boolean, text: Expression, file: TransformFile): boolean {
  const isMeasured = (node: Expression): boolean =>
    argumentsOf(node, "strlen", file).some((measured) => isSameCode(measured, text));
  if (test.kind !== "binary") return showsTruthy(test, outcome, text) || (outcome && isMeasured(test));
  const equality = equalityWith(test, (side) => literalString(side) === "");
  if (equality) return equality.isNegated === outcome && isSameCode(equality.subject, text);
  return [test.left, test.right].some((side) => isMeasured(side) && rulesOutZero(side, outcome));
}

function showsElement(test: Expression, outcome: boolean, array: Expression, file: TransformFile): boolean {
  const isArray = (node: Node | undefined): boolean => node !== undefined && isSameCode(node, array);
  if (test.kind !== "binary") return showsTruthy(test, outcome, array) || (outcome && isArray(countedBy(test, file)));
  return [test.left, test.right].some((side) => {
    if (isArray(side)) return emptinessTestAround(side, file)?.isEmpty === !outcome;
    return isArray(countedBy(side, file)) && rulesOutZero(side, outcome);
  });
}

/** Whether the comparison around a count or a length cannot have that outcome for 0. */
function rulesOutZero(measure: Expression, outcome: boolean): boolean {
  const comparison = comparisonAround(measure);
  const size = literalInteger(comparison?.other);
  return size !== undefined && holdsForZero(comparison!.operator, size) !== outcome;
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
