// Reads branches as a choice of one value that goes to one place.
import {
  contains,
  isAssignmentUnseen,
  isSameCode,
  isWritable,
  mentions,
  nextStatement,
  previousStatement,
  statementListOf,
  type Expression,
  type Range,
  type Statement,
  type TransformFile,
} from "phplift/transform";
import { assignmentIn, isPlainValue } from "../../shared/conditionals.js";
import { leaves, type Branch, type Branching } from "./branches.js";

export type Sink = { kind: "return" | "echo" } | { kind: "assign"; target: Expression; operator: string };

export interface Arm {
  labels: Expression[];
  isDefault: boolean;
  value: Expression;
  /** The stretch of the old code whose comments it takes. */
  source: Range;
}

/** Its range is that of all the statements that the `match` replaces. */
export interface Selection extends Range {
  sink: Sink;
  arms: Arm[];
}

/** A value, and where it goes; a `throw` goes nowhere. */
interface Outcome {
  value: Expression;
  sink?: Sink;
}

export function selectionOf(branching: Branching, file: TransformFile): Selection | undefined {
  const { node, last } = branching;
  const branches = branching.branches.filter(
    ({ statement, isDefault, labels }) => statement || !isDefault || labels.length > 0,
  );
  const outcomes = branches.map(({ statement }) => outcomeOf(statement));
  const sinks = outcomes.flatMap((outcome) => outcome?.sink ?? []);
  const [sink] = sinks;
  if (!sink || outcomes.includes(undefined) || !sinks.every((other) => isSameSink(sink, other))) return undefined;
  const arms = branches.map((branch, at) => armOf(branch, outcomes[at]!.value, branches[at - 1]?.end ?? node.start));
  const selection = { start: node.start, end: last.end, sink, arms };
  if (arms.some(({ isDefault }) => isDefault) || !statementListOf(node)) return selection;
  return withFollower(selection, last) ?? withInitialValue(selection, branching, file) ?? selection;
}

function armOf({ labels, isDefault, end }: Branch, value: Expression, start: number): Arm {
  return { labels, isDefault, value, source: { start, end } };
}

/** Where every branch returns, the `return` or `throw` that follows is the default. */
function withFollower(selection: Selection, last: Statement): Selection | undefined {
  const follower = selection.sink.kind === "return" ? nextStatement(last) : undefined;
  const outcome = leaves(follower) ? outcomeOf(follower) : undefined;
  if (!follower || !outcome) return undefined;
  const source = { start: selection.arms.at(-1)!.source.end, end: follower.end };
  const arms = [...selection.arms, { labels: [], isDefault: true, value: outcome.value, source }];
  return { ...selection, end: follower.end, arms };
}

/** A plain value that is assigned just before, and that nothing reads, is the default. */
function withInitialValue(selection: Selection, { node }: Branching, file: TransformFile): Selection | undefined {
  const { sink, arms, end } = selection;
  const previous = previousStatement(node);
  const { target, value } = assignmentIn(previous) ?? {};
  if (sink.kind !== "assign" || sink.operator !== "=" || !previous || !value || target?.kind !== "variable")
    return undefined;
  if (!isSameCode(target, sink.target) || !isPlainValue(value)) return undefined;
  const read = [
    node.kind === "switch" ? node.subject : node.test,
    ...arms.flatMap((arm) => [...arm.labels, arm.value]),
  ];
  if (read.some((part) => mentions(part, target)) || !isAssignmentUnseen(file, target)) return undefined;
  const fallback = { labels: [], isDefault: true, value, source: { start: end, end } };
  return { ...selection, start: previous.start, arms: [...arms, fallback] };
}

function outcomeOf(statement: Statement | undefined): Outcome | undefined {
  if (statement?.kind === "return")
    return statement.value ? { value: statement.value, sink: { kind: "return" } } : undefined;
  if (statement?.kind === "echo") {
    return statement.values.length === 1 && !statement.short
      ? { value: statement.values[0]!, sink: { kind: "echo" } }
      : undefined;
  }
  const expression = statement?.kind === "expressionStatement" ? statement.expression : undefined;
  if (expression?.kind === "throw") return { value: expression };
  if (expression?.kind !== "assign" || expression.byRef || expression.operator === "??=") return undefined;
  const { target, operator, value } = expression;
  const destructuresByValue =
    target.kind === "array" && !contains(target, (node) => node.kind === "arrayItem" && node.byRef);
  return isWritable(target) || destructuresByValue ? { value, sink: { kind: "assign", target, operator } } : undefined;
}

function isSameSink(first: Sink, second: Sink): boolean {
  if (first.kind !== "assign" || second.kind !== "assign") return first.kind === second.kind;
  return first.operator === second.operator && isSameCode(first.target, second.target);
}
