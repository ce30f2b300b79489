import {
  defineTransform,
  enclosing,
  enclosingFunction,
  isThis,
  join,
  lineStart,
  literalValue,
  localAccessOf,
  nextStatement,
  php,
  previousStatement,
  startsLine,
  type Call,
  type Code,
  type Expression,
  type ExpressionStatement,
  type MethodCall,
  type Node,
  type StaticCall,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { TOO_LONG } from "../shared/collapse-conditional.js";

type Step = Call | MethodCall | StaticCall;

/** `c(b(a($subject)))` has the steps a, b and c. */
interface Chain {
  subject: Expression;
  steps: Step[];
}

const LONGEST_LINE = 120;
/** They look at their caller, so PHP refuses to call them through a closure. */
const NEEDS_ITS_CALLER = /^(assert|compact|extract|func_get_arg|get_defined_vars)$/;
const OWNS_ITS_LINES = new Set(["assign", "return", "echo", "expressionStatement", "arrayItem"]);
const TAKES_A_VALUE = new Set(["assign", "return", "echo", "arrowFunction", "arrayItem", "argument"]);

export default defineTransform({
  id: "pipe-operator",
  since: "8.5",
  tier: "opt-in",
  summary: "Write nested one-argument calls, and runs of reassignments, as a pipeline with `|>`.",
  description: "Two calls make a pipeline as a whole value; as an operand, a statement or on a literal it takes three.",
  example: {
    before: "$slug = strtolower(trim($title));",
    after: "$slug = $title |> trim(...) |> strtolower(...);",
  },
  holdsBack: [
    "a callee is unknown, takes its argument by reference, or looks at its caller as `compact` does",
    "a method's receiver is not `$this` or a named class, since it would be evaluated later",
    "the result is passed, returned or bound by reference, or has a member or element taken from it",
    "other code can see the variable between two reassignments: a `catch`, a reference, or a function that shares it",
    "the variable may hold an object from before, whose destructor would run later",
    "the pipeline would break across lines in the middle of another expression",
  ],
  visit: { call: pipeNested, methodCall: pipeNested, staticCall: pipeNested, expressionStatement: pipeReassignments },
});

function pipeNested(call: Step, file: TransformFile): void {
  const inner = call.args[0]?.value;
  if (!inner || !hasStepShape(call) || !hasStepShape(inner)) return;
  const outer = call.parent?.kind === "argument" ? call.parent.parent : undefined;
  if (outer && isStep(outer, file)) return;
  const chain = chainOf(call, file);
  const readsWellShort = TAKES_A_VALUE.has(call.parent!.kind) && literalValue(chain.subject) === undefined;
  if (chain.steps.length < (readsWellShort ? 2 : 3)) return;
  if (!isOnlyAValue(call, file)) return file.skip(call, "the result may be used as a reference or dereferenced");
  const code = pipeline(chain, call, file);
  const isMidLine = !OWNS_ITS_LINES.has(call.parent!.kind) && !startsLine(file.tree.source, call.start);
  if (isMidLine && file.preview(code, call).includes("\n")) return file.skip(call, TOO_LONG);
  file.replace(call, call.parent!.kind === "binary" && !call.parens ? php`(${code})` : code);
}

function pipeReassignments(first: ExpressionStatement, file: TransformFile): void {
  const start = assignmentIn(first);
  if (!start) return;
  const { name } = start.variable;
  const stepsOf = (statement: Node | undefined): Step[] => {
    const next = assignmentIn(statement);
    const chain = next?.variable.name === name ? chainOf(next.value, file) : undefined;
    return chain?.subject.kind === "variable" && chain.subject.name === name ? chain.steps : [];
  };
  const later: Step[] = [];
  let last = first;
  for (
    let steps;
    (steps = stepsOf(nextStatement(last))).length > 0;
    last = nextStatement(last) as ExpressionStatement
  ) {
    later.push(...steps);
  }
  const isMidRun = (): boolean =>
    assignmentIn(previousStatement(first))?.variable.name === name && stepsOf(first).length > 0;
  if (later.length === 0 || isMidRun()) return;
  const { subject, steps } = chainOf(start.value, file);
  if (steps.length + later.length < 2) return;
  const obstacle = obstacleToMerging(start.variable, later, last, file);
  if (obstacle) return file.skip(first, obstacle);
  const range = { start: start.value.parens?.start ?? start.value.start, end: last.expression.end };
  file.replaceRange(range, pipeline({ subject, steps: [...steps, ...later] }, start.value, file));
}

function assignmentIn(statement: Node | undefined): { variable: Variable; value: Expression } | undefined {
  const assign = statement?.kind === "expressionStatement" ? statement.expression : undefined;
  if (assign?.kind !== "assign" || assign.operator !== "=" || assign.byRef || assign.parens) return undefined;
  return assign.target.kind === "variable" ? { variable: assign.target, value: assign.value } : undefined;
}

function obstacleToMerging(variable: Variable, steps: Step[], last: Node, file: TransformFile): string | undefined {
  const scope = file.scopeOf(variable);
  const uses = scope.occurrences(variable.name);
  const runsUserCode = steps.some((step) => file.mayRunUserCode(step));
  const attempt = enclosing(variable, "try");
  const isCaught = attempt !== undefined && enclosingFunction(attempt) === enclosingFunction(variable);
  const isShared =
    scope.acceptsVariables ||
    /^(_[A-Z]+|GLOBALS)$/.test(variable.name) ||
    (scope.owner.kind === "program" && runsUserCode) ||
    uses.some((use) => localAccessOf(use) === "reference");
  if (isCaught || isShared) return "other code can see the variable between the assignments";
  const mayHoldObject = ({ parent, start }: Variable): boolean =>
    (start < variable.start || start > last.end) &&
    parent?.kind === "assign" &&
    file.typeOf(parent.value).mayBe("object");
  return runsUserCode && uses.some(mayHoldObject) ? "a destructor could run later" : undefined;
}

function chainOf(expression: Expression, file: TransformFile): Chain {
  const steps: Step[] = [];
  let subject = expression;
  for (; isStep(subject, file); subject = subject.args[0]!.value) steps.unshift(subject);
  return { subject, steps };
}

function hasStepShape(node: Node): node is Step {
  if (node.kind !== "call" && node.kind !== "methodCall" && node.kind !== "staticCall") return false;
  if (node.args.length !== 1 || node.args[0]!.name || node.args[0]!.spread) return false;
  if (node.kind === "call") return node.callee.kind === "name";
  return (
    node.name.kind === "identifier" &&
    (node.kind === "staticCall" ? node.class.kind === "name" : isThis(node.object) && !node.nullsafe)
  );
}

function isStep(node: Node, file: TransformFile): node is Step {
  if (!hasStepShape(node) || NEEDS_ITS_CALLER.test(file.builtinName(node) ?? "")) return false;
  const parameter = file.parameterFor(node.args[0]!);
  return parameter !== undefined && !parameter?.byRef;
}

function isOnlyAValue(call: Step, file: TransformFile): boolean {
  const parent = call.parent!;
  if (parent.kind === "argument") {
    const parameter = parent.parent?.kind === "exit" ? null : file.parameterFor(parent);
    return parameter !== undefined && !parameter?.byRef;
  }
  if (["return", "yield", "arrowFunction"].includes(parent.kind) && enclosingFunction(call)?.byRef) return false;
  const isDereferenced = parent.firstChild === call && /offset|property|call|classConstant/i.test(parent.kind);
  return !isDereferenced && localAccessOf(call) === "read";
}

function pipeline({ subject, steps }: Chain, place: Node, file: TransformFile): Code {
  const stages = steps.map(
    (step) => `|> ${file.text({ start: step.start, end: step.argumentList!.start }).trim()}(...)`,
  );
  // Few readers know how `|>` binds against other operators.
  const input = subject.kind === "binary" && subject.operator !== "|>" ? php`(${subject})` : subject;
  const oneLine = php`${input} ${join(stages, " ")}`;
  const width = place.start - lineStart(file.tree.source, place.start) + file.preview(oneLine, place).length;
  return width <= LONGEST_LINE ? oneLine : php`${input}${join(["", ...stages], "\n    ")}`;
}
