import {
  enclosingClass,
  enclosingFunction,
  isFunctionLike,
  isInside,
  statementListOf,
  statementsOf,
  walk,
  type Call,
  type Expression,
  type If,
  type Node,
  type Statement,
} from "../syntax/index.js";
import { outcomeOnTarget } from "./guards.js";
import { literalString } from "./literals.js";
import { foldCase } from "./names.js";
import type { ResolvedFile } from "./resolved-file.js";
import { scratchMap } from "./scratch.js";

const PROBES = "function_exists is_callable defined class_exists method_exists extension_loaded".split(" ");
const NAMES_A_VERSION = /^(PHP|LIBXML)_(\w+_)?VERSION(_ID)?$|^phpversion$|(^|_|is)php_?(version|[5-8])/i;

const earlyExits = scratchMap<Statement[], If[]>();

/** Whether an `@` covers the node. */
export function isSilenced(node: Node): boolean {
  for (let above = node.parent; above && !isFunctionLike(above); above = above.parent) {
    if (above.kind === "unary" && above.operator === "@") return true;
  }
  return false;
}

/** Whether the node is all that a `try` holds and an `Error` is caught, as when code finds out what PHP supports. */
export function isAttempted(node: Node, file: ResolvedFile): boolean {
  let statement: Node | null = node;
  while (statement && statement.kind !== "expressionStatement" && statement.kind !== "return") {
    statement = statement.parent;
  }
  const attempt = statement?.parent?.parent;
  if (attempt?.kind !== "try" || attempt.body !== statement?.parent || attempt.body.body.length > 1) return false;
  return attempt.catches.some(({ types }) =>
    types.some((type) => /^(Throwable|(Type|Value|ArgumentCount)?Error)$/i.test(file.resolveName(type))),
  );
}

/** The tests that decide whether the node is reached: those around it, and those of the early exits before it. */
export function conditionsOf(node: Node): Expression[] {
  const tests: Expression[] = [];
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if ((parent.kind === "if" || parent.kind === "ternary") && parent.test !== inner) tests.push(parent.test);
    else if (parent.kind === "case" && parent.test && parent.test !== inner) tests.push(parent.test);
    else if (parent.kind === "binary" && parent.right === inner && /^(&&|\|\||and|or)$/.test(parent.operator)) {
      tests.push(parent.left);
    }
    for (const exit of earlyExitsIn(statementListOf(inner))) if (exit.end <= inner.start) tests.push(exit.test);
  }
  return tests;
}

/** Whether a test of the PHP version that cannot be worked out, such as one kept in a variable, leads to the node. */
export function dependsOnVersion(node: Node, file: ResolvedFile): boolean {
  const asksForVersion = (test: Expression, followsVariables: boolean): boolean => {
    let asks = false;
    walk(test, (part) => {
      const isDirectTest = followsVariables && (part.kind === "binary" || part.kind === "call");
      if (isDirectTest && outcomeOnTarget(file, part) !== undefined) return false;
      const word = part.kind === "name" ? part.text.replace(/^\\/, "") : "name" in part ? part.name : undefined;
      asks ||= typeof word === "string" && NAMES_A_VERSION.test(word);
      if (part.kind !== "variable" || !followsVariables) return;
      asks ||= file
        .scopeOf(part)
        .occurrences(part.name)
        .some(({ parent }) => parent?.kind === "assign" && asksForVersion(parent.value, false));
    });
    return asks;
  };
  return conditionsOf(node).some((test) => asksForVersion(test, true));
}

/**
 * Whether the code checks that something exists before it reaches the node. `concerns` is given each lower-case name
 * that is checked. A check elsewhere in the class counts if the node is conditional, since a flag may carry its result.
 */
export function isProbedFor(node: Node, file: ResolvedFile, concerns: (name: string) => boolean): boolean {
  const probes = PROBES.flatMap((name) => file.callsNamed(name)).filter((call) => concerns(probedName(call, file)));
  const tests = probes.length > 0 ? conditionsOf(node) : [];
  if (tests.length === 0) return false;
  const unit = enclosingClass(node) ?? enclosingFunction(node) ?? file.tree.program;
  return probes.some((probe) => isInside(probe, unit) || tests.some((test) => isInside(probe, test)));
}

function probedName({ args }: Call, file: ResolvedFile): string {
  const [first, second] = args.map(({ value }) => value);
  return foldCase(literalString(second) ?? (first && file.classNamedBy(first)) ?? "");
}

function earlyExitsIn(statements: Statement[] | undefined): If[] {
  if (!statements) return [];
  let exits = earlyExits.get(statements);
  if (!exits) earlyExits.set(statements, (exits = statements.filter(isEarlyExit)));
  return exits;
}

function isEarlyExit(statement: Statement): statement is If {
  const last = statement.kind === "if" ? statementsOf(statement.then).at(-1) : undefined;
  const ending = last?.kind === "expressionStatement" ? last.expression : last;
  // PHPUnit's `markTestSkipped` throws.
  if (ending && "name" in ending && typeof ending.name === "object" && ending.name?.kind === "identifier") {
    return ending.name.name === "markTestSkipped";
  }
  return ["return", "throw", "exit", "continue", "break"].includes(ending?.kind ?? "");
}
