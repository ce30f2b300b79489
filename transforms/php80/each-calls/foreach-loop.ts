import {
  contains,
  enclosing,
  isInside,
  isSameCode,
  localAccessOf,
  previousStatement,
  type Expression,
  type Node,
  type Statement,
  type TransformFile,
  type Variable,
  type While,
} from "phplift/transform";

const IGNORES_POINTER = new Set(["count", "sizeof", "reset", "implode", "in_array", "array_keys", "is_array"]);

/** The statement just before the loop, if it leaves the array's pointer on the first element. */
export function rewindBefore(loop: While, array: Expression, file: TransformFile): Statement | undefined {
  const previous = previousStatement(loop);
  const step = previous?.kind === "expressionStatement" ? previous.expression : undefined;
  const isReset = step?.kind === "call" && file.builtinName(step) === "reset";
  const isFresh = step?.kind === "assign" && step.operator === "=" && step.value.kind === "array";
  const rewound = isReset ? step.args[0]?.value : isFresh ? step.target : undefined;
  return rewound && isSameCode(rewound, array) ? previous : undefined;
}

/**
 * `foreach` walks a copy, leaves the pointer where it was, and keeps its last key and value where `each` gave null.
 * Whether the function's own code shows that none of this is noticed.
 */
export function hidesDifferences(loop: While, array: Expression, targets: Variable[], file: TransformFile): boolean {
  const scope = file.scopeOf(loop);
  const root = rootOf(array);
  const names = [...targets, ...(array.kind === "variable" ? [array] : [])].map(({ name }) => name);
  if (scope.hasGoto || names.some((name) => scope.compacted.has(name))) return false;
  if (names.some((name) => scope.occurrences(name).some((use) => localAccessOf(use) === "reference"))) return false;
  if (contains(loop.body, (node) => isSameCode(node, array) || (isSameCode(node, root) && isWritten(node))))
    return false;
  const laterUses = (name: string): Variable[] => scope.occurrences(name).filter((use) => mayFollow(use, loop));
  if (array.kind === "variable" && !laterUses(array.name).every((use) => ignoresPointer(use, file))) return false;
  return targets.every((target) => laterUses(target.name).every((use) => isBoundAgain(use, loop)));
}

function rootOf(place: Expression): Expression {
  return place.kind === "offset" ? rootOf(place.base) : place.kind === "property" ? rootOf(place.object) : place;
}

function isWritten(node: Node): boolean {
  return localAccessOf(node) !== "read" && localAccessOf(node) !== "isset";
}

function mayFollow(use: Variable, loop: While): boolean {
  if (use.start >= loop.start) return use.start >= loop.end;
  for (let above = loop.parent; above; above = above.parent) {
    if (["while", "doWhile", "for", "foreach"].includes(above.kind) && isInside(use, above)) return true;
  }
  return false;
}

function ignoresPointer(use: Variable, file: TransformFile): boolean {
  const { parent } = use;
  if (parent?.kind === "offset" || parent?.kind === "foreach" || localAccessOf(use) === "assign") return true;
  const name = parent?.kind === "argument" ? (file.builtinName(parent.parent) ?? "") : "";
  const loop = name === "each" ? enclosing(use, "while") : undefined;
  return loop ? isInside(use, loop.test) && rewindBefore(loop, use, file) !== undefined : IGNORES_POINTER.has(name);
}

/** Whether the use is a write, or lies in a separate loop whose head writes the variable. */
function isBoundAgain(use: Variable, loop: While): boolean {
  const binds = (node: Node): boolean => isSameCode(node, use) && localAccessOf(node) === "assign";
  for (let above = use.parent; above && !isInside(loop, above); above = above.parent) {
    const heads = above.kind === "while" ? [above.test] : above.kind === "foreach" ? [above.key, above.value] : [];
    const body = above.kind === "while" || above.kind === "foreach" ? above.body : undefined;
    if (body && isInside(use, body) && heads.some((head) => head && contains(head, binds))) return true;
  }
  return binds(use);
}
