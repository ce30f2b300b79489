import {
  enclosingFunction,
  walkOwnCode,
  type Expression,
  type FunctionDeclaration,
  type Method,
  type Node,
  type Return,
  type Statement,
} from "../../syntax/index.js";
import { literalInteger, literalValue } from "../literals.js";
import type { SourceFile } from "../source-file.js";
import { scratchMap } from "../scratch.js";

export type NamedFunction = FunctionDeclaration | Method;

/** The ways in which a function's own code hands something back. */
export interface Exits {
  values: Expression[];
  bareReturns: Return[];
  isGenerator: boolean;
}

const LOOPS = new Set(["while", "doWhile", "for", "foreach", "switch"]);
const NO_EXITS: Exits = { values: [], bareReturns: [], isGenerator: false };
const exitsByFile = scratchMap<SourceFile, Map<Node | undefined, Exits>>();

export function exitsOf(file: SourceFile, declaration: NamedFunction): Exits {
  let all = exitsByFile.get(file);
  if (!all) exitsByFile.set(file, (all = gatherExits(file)));
  return all.get(declaration) ?? NO_EXITS;
}

function gatherExits({ tree }: SourceFile): Map<Node | undefined, Exits> {
  const all = new Map<Node | undefined, Exits>();
  for (const node of [...tree.all("return"), ...tree.all("yield"), ...tree.all("yieldFrom")]) {
    const owner = enclosingFunction(node);
    let exits = all.get(owner);
    if (!exits) all.set(owner, (exits = { values: [], bareReturns: [], isGenerator: false }));
    if (node.kind !== "return") exits.isGenerator = true;
    else if (node.value) exits.values.push(node.value);
    else exits.bareReturns.push(node);
  }
  return all;
}

/** Whether control may run past the end of the statement. `stops` says which expressions never yield a value. */
export function mayComplete(statement: Statement, stops: (expression: Expression) => boolean): boolean {
  const completes = (inner: Statement): boolean => mayComplete(inner, stops);
  // Only the last statement counts, so that code which a `goto` reaches is never taken for dead.
  const listCompletes = (list: readonly Statement[]): boolean => {
    const last = list.findLast(({ kind }) => kind !== "noop" && kind !== "function" && kind !== "class");
    return !last || completes(last);
  };
  switch (statement.kind) {
    case "return":
      return false;
    case "expressionStatement":
      return !stops(statement.expression);
    case "block":
      return listCompletes(statement.body);
    case "if": {
      let branch: Statement | null = statement;
      for (; branch?.kind === "if"; branch = branch.else) if (completes(branch.then)) return true;
      return !branch || completes(branch);
    }
    case "try":
      if (statement.finally && !completes(statement.finally)) return false;
      return completes(statement.body) || statement.catches.some(({ body }) => completes(body));
    case "switch":
      return (
        statement.cases.every(({ test }) => test) || listCompletes(statement.cases.at(-1)!.body) || isLeft(statement)
      );
    case "while":
    case "doWhile":
      return !isAlwaysTrue(statement.test) || isLeft(statement);
    case "for":
      return !statement.test.every(isAlwaysTrue) || isLeft(statement);
    default:
      return true;
  }
}

export function throwsOrExits({ kind }: Expression): boolean {
  return kind === "throw" || kind === "exit";
}

function isAlwaysTrue(test: Expression): boolean {
  return literalValue(test) === true || literalValue(test) === 1;
}

/** Whether a `break`, or in a switch a `continue`, leads to the code after this loop or switch. */
function isLeft(loop: Statement): boolean {
  let found = false;
  walkOwnCode(loop, (node) => {
    if (node.kind !== "break" && node.kind !== "continue") return;
    let depth = 1;
    for (let above = node.parent!; above !== loop; above = above.parent!) if (LOOPS.has(above.kind)) depth++;
    found ||= (literalInteger(node.levels) ?? 1) === depth && (node.kind === "break" || loop.kind === "switch");
  });
  return found;
}
