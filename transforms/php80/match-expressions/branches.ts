// Reads a `switch` and a chain of `if` as the same thing: a subject, and branches that labels lead to.
import {
  isSameCode,
  literalInteger,
  literalValue,
  nextStatement,
  previousStatement,
  statementsOf,
  type Expression,
  type If,
  type Statement,
  type Switch,
} from "phplift/transform";
import { isWholeStatement, soleStatement } from "../../shared/conditionals.js";
import { equalityWith, operandsOf, type Equality } from "../../shared/conditions.js";

export interface Branch {
  labels: Expression[];
  isDefault: boolean;
  /** Its one statement besides `break`; undefined if it does nothing. */
  statement: Statement | undefined;
  end: number;
}

export interface Branching {
  node: Switch | If;
  /** The last statement that it takes in, where several `if` statements stand in a row. */
  last: Statement;
  subject: Expression;
  branches: Branch[];
  /** The labels that are compared by `==`. */
  looseLabels: Expression[];
}

/** With fewer, the `if` reads as well. */
const FEWEST_TESTS = 2;

export function branchesOfSwitch(node: Switch): Branching | undefined {
  const branches: Branch[] = [];
  let tests: (Expression | null)[] = [];
  for (const clause of node.cases) {
    tests.push(clause.test);
    const isLast = clause === node.cases.at(-1);
    const body = clause.body.flatMap(statementsOf);
    if (body.length === 0 && !isLast) continue;
    const final = body.at(-1);
    const breaks = final?.kind === "break" && (!final.levels || literalInteger(final.levels) === 1);
    const [statement, ...others] = breaks ? body.slice(0, -1) : body;
    if (others.length > 0 || !(breaks || isLast || leaves(statement))) return undefined;
    branches.push({
      labels: tests.filter((test) => test !== null),
      isDefault: tests.includes(null),
      statement,
      end: clause.end,
    });
    tests = [];
  }
  const looseLabels = branches.flatMap(({ labels }) => labels);
  return looseLabels.length > 0 ? { node, last: node, subject: node.subject, branches, looseLabels } : undefined;
}

export function branchesOfChain(node: If): Branching | undefined {
  if ((node.else ?? nextStatement(node))?.kind !== "if") return undefined;
  const subject = isWholeStatement(node) ? equalitiesIn(node.test)?.[0]?.subject : undefined;
  if (!subject) return undefined;
  const previous = previousStatement(node);
  if (previous?.kind === "if" && leadsOn(previous) && equalitiesOn(subject, previous)) return undefined;
  const branching: Branching = { node, last: node, subject, branches: [], looseLabels: [] };
  for (let step: Statement | null | undefined = node; step;) {
    const equalities: Equality[] | undefined = step.kind === "if" ? equalitiesOn(subject, step) : undefined;
    const statement = soleStatement(step.kind === "if" ? step.then : step);
    if (!statement || (step.kind === "if" && !equalities)) return undefined;
    const labels = equalities?.map(({ other }) => other) ?? [];
    branching.branches.push({ labels, isDefault: !equalities, statement, end: statement.end });
    branching.looseLabels.push(...(equalities ?? []).flatMap(({ isStrict, other }) => (isStrict ? [] : other)));
    if (step.kind !== "if") break;
    const next: Statement | undefined = step === branching.last && leadsOn(step) ? nextStatement(step) : undefined;
    step = next?.kind === "if" && equalitiesOn(subject, next) ? (branching.last = next) : step.else;
  }
  return branching.branches.filter(({ isDefault }) => !isDefault).length >= FEWEST_TESTS ? branching : undefined;
}

/** Whether what follows the `if` is in effect its `else`. */
function leadsOn(node: If): boolean {
  return !node.else && leaves(soleStatement(node.then));
}

export function leaves(statement: Statement | undefined): boolean {
  return (
    statement?.kind === "return" || (statement?.kind === "expressionStatement" && statement.expression.kind === "throw")
  );
}

function equalitiesOn(subject: Expression, { test }: If): Equality[] | undefined {
  const equalities = equalitiesIn(test);
  return equalities?.every((equality) => isSameCode(equality.subject, subject)) ? equalities : undefined;
}

function equalitiesIn(test: Expression): Equality[] | undefined {
  const equalities = operandsOf(test, "||").map((operand) => equalityWith(operand, isFixed));
  return equalities.every((equality) => equality?.isNegated === false) ? (equalities as Equality[]) : undefined;
}

export function isFixed(node: Expression): boolean {
  const isConstant = node.kind === "constant" || (node.kind === "classConstant" && node.class.kind === "name");
  return isConstant || literalValue(node) !== undefined;
}
