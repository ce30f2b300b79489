import { contains, isFunctionLike, isInside, type FunctionLike, type Node } from "../../syntax/index.js";

const LOOPS = new Set(["while", "doWhile", "for", "foreach"]);

/** Whether one call of the function may run two of these nodes, or one of them twice. They lie inside it. */
export function mayRunTwice(nodes: readonly Node[], owner: FunctionLike): boolean {
  if (nodes.some((node) => mayRepeat(node, owner)) || contains(owner, ({ kind }) => kind === "goto")) return true;
  const ordered = nodes.toSorted((a, b) => a.start - b.start);
  return ordered.some((node, at) => at > 0 && !excludeEachOther(ordered[at - 1]!, node));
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
  return fork.kind === "match" && branch.kind === "matchArm" && isInside(first, branch.value);
}
