import { contains, isFunctionLike, isInside, type FunctionLike, type Node } from "../../syntax/index.js";

const LOOPS = new Set(["while", "doWhile", "for", "foreach"]);

/** Whether one call of the function may run two of these nodes, or one of them twice. They lie inside it. */
export function mayRunTwice(nodes: readonly Node[], owner: FunctionLike): boolean {
  if (nodes.some((node) => mayRepeat(node, owner)) || contains(owner, ({ kind }) => kind === "goto")) return true;
  const ordered = nodes.toSorted((a, b) => a.start - b.start);
  return ordered.some((node, at) => ordered.slice(0, at).some((earlier) => !excludeEachOther(earlier, node)));
}

function mayRepeat(node: Node, owner: FunctionLike): boolean {
  for (let above = node.parent!; above !== owner; above = above.parent!) {
    if (LOOPS.has(above.kind) || isFunctionLike(above)) return true;
  }
  return false;
}

function excludeEachOther(first: Node, second: Node): boolean {
  let branch = first;
  while (!isInside(second, branch.parent!)) branch = branch.parent!;
  const fork = branch.parent!;
  if (fork.kind === "if" || fork.kind === "ternary") return branch === fork.then;
  if (fork.kind === "switch" && branch.kind === "case") {
    return (
      branch.body.some((statement) => statement.end >= first.end && /^(break|return)$/.test(statement.kind)) &&
      !(branch.test && isInside(first, branch.test))
    );
  }
  if (fork.kind === "block") return returnsAfter(first, branch);
  return fork.kind === "match" && branch.kind === "matchArm" && isInside(first, branch.value);
}

/** `if (...) { first; return; }`, with no jump or handler that could lead on instead. */
function returnsAfter(first: Node, statement: Node): boolean {
  if (contains(statement, ({ kind }) => kind === "try" || kind === "break" || kind === "continue")) return false;
  for (let above = first; above !== statement;) {
    above = above.parent!;
    if (above.kind === "block" && above.body.at(-1)?.kind === "return") return true;
  }
  return false;
}
