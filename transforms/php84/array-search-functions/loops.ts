import {
  contains,
  enclosing,
  enclosingFunction,
  indentationAt,
  isSameCode,
  literalInteger,
  literalValue,
  localAccessOf,
  nextStatement,
  php,
  previousStatement,
  statementsOf,
  type Expression,
  type Foreach,
  type If,
  type Node,
  type Piece,
  type Range,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { assignmentIn, soleStatement } from "../../shared/conditionals.js";
import { isTakenForArray } from "../../shared/known-arrays.js";
import { endsWithLoop } from "../../shared/loop-variables.js";
import { negationOf, obstacleToMoving, obstacleToStopping, rulesOutNull } from "./conditions.js";

const LONGEST_CONDITION = 80;
const LONGEST_LINE = 120;
const TAB = "    ";

/** A `foreach` whose body is one `if`. */
interface Search {
  loop: Foreach;
  check: If;
  key: Variable | null;
  value: Variable;
}

/** What the code yields, and how a statement that yields it takes the code's place. */
interface Outcome {
  range: Range;
  found: Expression;
  missing: Expression;
  statement: (result: Piece) => Piece;
  /** The variable that takes the result. */
  flag?: Variable;
  /** Whether the loop goes on after a match. */
  runsToEnd?: boolean;
}

/** `test` is left out where the loop's condition stays as it is. */
interface Plan {
  builtin: string;
  test?: Piece;
  range: Range;
  statement: (call: Piece) => Piece;
}

export function replaceLoop(loop: Foreach, file: TransformFile): void {
  const { key, value } = loop;
  const check = soleStatement(loop.body);
  if (check?.kind !== "if" || check.else || value.kind !== "variable" || (key && key.kind !== "variable")) return;
  const search = { loop, check, key, value };
  const outcome = returnedOutcome(search) ?? assignedOutcome(search);
  const plan = (outcome && planResult(search, outcome, file)) ?? planGuard(search, file);
  if (!plan || loop.byRef || enclosingFunction(loop)?.byRef) return;

  const { test } = check;
  if (
    test.end - test.start > LONGEST_CONDITION ||
    file.text(test).includes("\n") ||
    file.text(loop.subject).includes("\n")
  ) {
    return file.skip(loop, "the condition is too long for an arrow function");
  }
  if (![key, value].every((variable) => !variable || endsWithLoop(variable.name, loop, file))) {
    return file.skip(loop, "a loop variable may be read afterwards");
  }
  if (!isTakenForArray(loop.subject, file)) return file.skip(loop, "the subject may be no array");
  const obstacle = obstacleToMoving(test, loop, file) ?? (outcome && obstacleToAssigning(search, outcome, file));
  if (obstacle) return file.skip(loop, obstacle);

  const builtin = file.spellBuiltin(plan.builtin, loop)!;
  const parameters = key && mentions(test, key) ? php`${value}, ${key}` : value;
  const callback = php`fn (${parameters}) => ${plan.test ?? test}`;
  const inline = plan.statement(php`${builtin}(${loop.subject}, ${callback})`);
  const margin = indentationAt(file.tree.source, plan.range.start).replaceAll("\t", TAB);
  const fits = margin.length + file.preview(inline, plan.range).split("\n")[0]!.length <= LONGEST_LINE;
  if (!fits && plan.range === loop) return file.skip(loop, "the condition is too long for an arrow function");
  const code = fits ? inline : plan.statement(php`${builtin}(\n    ${loop.subject},\n    ${callback}\n)`);
  if (plan.range === loop) file.replace(loop, code);
  else file.replaceRange(plan.range, code);
}

/** `foreach (...) { if (...) { return found; } } return missing;` */
function returnedOutcome({ loop, check }: Search): Outcome | undefined {
  const early = soleStatement(check.then);
  if (early?.kind !== "return" || !early.value) return undefined;
  const statement = (result: Piece): Piece => php`return ${result};`;
  const late = nextStatement(loop);
  if (late?.kind !== "return" || !late.value) return undefined;
  return { range: { start: loop.start, end: late.end }, found: early.value, missing: late.value, statement };
}

/** `$flag = missing; foreach (...) { if (...) { $flag = found; break; } }` */
function assignedOutcome({ loop, check }: Search): Outcome | undefined {
  const [first, second, third] = statementsOf(check.then);
  const before = previousStatement(loop);
  const [start, update] = [assignmentIn(before), assignmentIn(first)];
  if (!start || !update || start.target.kind !== "variable" || !isSameCode(start.target, update.target))
    return undefined;
  const stops = second?.kind === "break" && (!second.levels || literalInteger(second.levels) === 1);
  if (third || (second && !stops) || (!stops && update.value.kind !== "boolean")) return undefined;
  const flag = start.target;
  return {
    range: { start: before!.start, end: loop.end },
    found: update.value,
    missing: start.value,
    statement: (result) => php`${flag} = ${result};`,
    flag,
    runsToEnd: !stops,
  };
}

function planResult({ check, key, value }: Search, outcome: Outcome, file: TransformFile): Plan | undefined {
  const { found, missing, range, statement } = outcome;
  if (found.kind === "boolean" && missing.kind === "boolean" && found.value !== missing.value) {
    if (found.value) return { builtin: "array_any", range, statement };
    const test = negationOf(check.test, file);
    return test
      ? { builtin: "array_all", test, range, statement }
      : { builtin: "array_any", range, statement: (call) => statement(php`!${call}`) };
  }
  const builtin = isSameCode(found, value)
    ? "array_find"
    : key && isSameCode(found, key)
      ? "array_find_key"
      : undefined;
  if (!builtin) return undefined;
  if (missing.kind === "null") return { builtin, range, statement };
  const isNeverNull = builtin === "array_find_key" || rulesOutNull(check.test, value, file);
  if (!isNeverNull || literalValue(missing) === undefined) return undefined;
  return { builtin, range, statement: (call) => statement(php`${call} ?? ${missing}`) };
}

/** `foreach (...) { if (...) { return or throw; } }`, which does not say what was found. */
function planGuard({ loop, check, key, value }: Search, file: TransformFile): Plan | undefined {
  const exit = soleStatement(check.then);
  const leaves = exit?.kind === "return" || (exit?.kind === "expressionStatement" && exit.expression.kind === "throw");
  // A statement that `?>` ends has no `;` to take along.
  if (!leaves || file.tree.source[exit.end - 1] !== ";") return undefined;
  if (mentions(exit, value) || (key && mentions(exit, key))) return undefined;
  return { builtin: "array_any", range: loop, statement: (call) => php`if (${call}) {\n    ${exit}\n}` };
}

function obstacleToAssigning(
  { loop, check, key, value }: Search,
  outcome: Outcome,
  file: TransformFile,
): string | undefined {
  const { flag, runsToEnd } = outcome;
  if (!flag) return undefined;
  const isShared = file
    .scopeOf(flag)
    .occurrences(flag.name)
    .some((use) => localAccessOf(use) === "reference");
  // After an exception, a `catch` or `finally` would find the variable not yet set.
  const isSeenEarly = [check.test, loop.subject, value, key].some((node) => node && mentions(node, flag));
  if (isShared || isSeenEarly || (enclosing(loop, "try") && !(file.isPure(check.test) && file.isPure(loop.subject)))) {
    return "the result's variable may be read during the search";
  }
  return runsToEnd ? obstacleToStopping(check.test, file) : undefined;
}

function mentions(root: Node, { name }: Variable): boolean {
  return contains(root, (node) => node.kind === "variable" && node.name === name);
}
