import {
  defineTransform,
  enclosingFunction,
  isAssignmentUnseen,
  isResolvedLast,
  isSameCode,
  mentions,
  nextStatement,
  php,
  previousStatement,
  statementListOf,
  type Assign,
  type Expression,
  type If,
  type Piece,
  type Range,
  type Statement,
  type Throw,
  type TransformFile,
} from "phplift/transform";
import { RETURNS_A_REFERENCE, TOO_LONG } from "../shared/collapse-conditional.js";
import { assignmentIn, isWholeStatement, soleStatement } from "../shared/conditionals.js";
import { checkCoalesced, checkQuietRead } from "../shared/evaluation.js";
import { fitsIn, lineCountOf } from "../shared/line-width.js";
import { isFalsyOnlyIfNull, presenceTestOf, type PresenceTest } from "../shared/presence.js";

/** `target = value ?? throw ...;`, or with no target a `return`, in the place of a stretch of statements. */
interface Merged extends Range {
  target?: Expression;
  value: Expression;
  thrown: Throw;
}

export default defineTransform({
  id: "throw-expressions",
  since: "8.0",
  summary: "Write `?? throw` for an `if` that throws when a value is null.",
  description:
    "The `if` joins the assignment before it or in its test, or the `return` or assignment of that value after it.",
  example: {
    before: `
      function load(int $id) {
          $user = find($id);
          if ($user === null) {
              throw new NotFound();
          }
          greet($user);
      }`,
    after: `
      function load(int $id) {
          $user = find($id) ?? throw new NotFound();
          greet($user);
      }`,
  },
  holdsBack: [
    "the test is of truthiness, and the value may be 0, false or empty",
    "the exception, a `catch`, a reference or a destructor could see that the variable was not assigned",
    "the value may have side effects, which would happen once and not twice",
    "a property is read through `__get`",
    "the function returns by reference",
    "the result would be too long to read well",
  ],
  assumes: "A value of unknown type acts as a plain array or object, whose `isset` agrees with a read.",
  visit: {
    if(node, file) {
      if (!isWholeStatement(node)) return;
      const body = soleStatement(node.then);
      const thrown = thrownBy(body);
      if (thrown) return mergeGuard(node, thrown, file);
      const last = node.else ? soleStatement(node.else) : body?.kind === "return" ? nextStatement(node) : undefined;
      const thrownLast = thrownBy(last);
      const test = thrownLast && presenceTestOf(node.test, file);
      if (!test || test.isNull || !last) return;
      mergeUse(node, test, body, thrownLast, Math.max(node.end, last.end), file);
    },
  },
});

function mergeGuard(guard: If, thrown: Throw, file: TransformFile): void {
  const test = presenceTestOf(guard.test, file);
  if (!test.isNull) return;
  if (guard.else) return mergeUse(guard, test, soleStatement(guard.else), thrown, guard.end, file);
  const { subject } = test;
  if (subject.kind === "assign") {
    const isPlain = subject.operator === "=" && !subject.byRef && statementListOf(guard);
    return isPlain ? mergeAssignment(guard, test, subject, thrown, guard.start, file) : undefined;
  }
  const previous = previousStatement(guard);
  const assignment = assignmentIn(previous);
  if (previous && assignment && subject.kind === "variable" && isSameCode(subject, assignment.target)) {
    return mergeAssignment(guard, test, assignment, thrown, previous.start, file);
  }
  const next = nextStatement(guard);
  if (next) mergeUse(guard, test, next, thrown, next.end, file);
}

function mergeAssignment(
  guard: If,
  test: PresenceTest,
  assignment: Assign,
  thrown: Throw,
  start: number,
  file: TransformFile,
): void {
  const { target, value } = assignment;
  if (value.kind === "ternary" || value.kind === "assign" || !testsForNull(test, file)) return;
  if (target.kind !== "variable" || mentions(thrown, target) || !isAssignmentUnseen(file, target)) {
    return file.skip(guard, "other code could see that the variable was not assigned");
  }
  if (checkQuietRead(coalescedIn(value).at(-1)!, guard, file))
    write({ start, end: guard.end, target, value, thrown }, file);
}

function mergeUse(
  guard: If,
  test: PresenceTest,
  use: Statement | undefined,
  thrown: Throw,
  end: number,
  file: TransformFile,
): void {
  const { target, value } = use?.kind === "return" ? { ...use, target: undefined } : (assignmentIn(use) ?? {});
  if (!value || !isSameCode(value, test.subject) || (target && !isResolvedLast(target))) return;
  if (!testsForNull(test, file) || !statementListOf(guard)) return;
  if (!target && enclosingFunction(guard)?.byRef) return file.skip(guard, RETURNS_A_REFERENCE);
  if (checkCoalesced(test.subject, guard, file)) write({ start: guard.start, end, target, value, thrown }, file);
}

function testsForNull({ subject, isLoose }: PresenceTest, file: TransformFile): boolean {
  return !isLoose || isFalsyOnlyIfNull(file.typeOf(subject), file);
}

function write(merged: Merged, file: TransformFile): void {
  const { target, value, thrown } = merged;
  // `a ?? b ?? throw` groups to the right, so the exception joins the last operand and needs no parentheses.
  const written = coalescedIn(value);
  const operands = written.length > 1 && written.at(-1)!.kind === "null" ? written.slice(0, -1) : written;
  const layouts = [" ", "\n    "].map((gap) => {
    const code = operands.reduceRight(
      (rest, operand) => php`${operand}${rest === thrown ? gap : " "}?? ${rest}`,
      thrown as Piece,
    );
    return target ? php`${target} = ${code};` : php`return ${code};`;
  });
  const isShort = lineCountOf(value, file) === 1 && lineCountOf(thrown, file) === 1;
  const layout = isShort && layouts.find((code) => fitsIn(merged, code, file));
  if (!layout) return file.skip(merged, TOO_LONG);
  file.replaceRange(merged, layout);
}

function coalescedIn(value: Expression): Expression[] {
  return value.kind === "binary" && value.operator === "??" ? [value.left, ...coalescedIn(value.right)] : [value];
}

function thrownBy(statement: Statement | undefined): Throw | undefined {
  return statement?.kind === "expressionStatement" && statement.expression.kind === "throw"
    ? statement.expression
    : undefined;
}
