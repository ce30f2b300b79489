import { isInside, localAccessOf, type Foreach, type Node, type TransformFile, type Variable } from "phplift/transform";

const LOOPS = new Set(["for", "foreach", "while", "doWhile"]);

/** Whether nothing can see the value that the loop leaves in this variable. */
export function endsWithLoop(name: string, loop: Foreach, file: TransformFile): boolean {
  const scope = file.scopeOf(loop);
  if (scope.exposesVariables || scope.readsArguments || scope.hasGoto || scope.compacted.has(name)) return false;
  return scope.occurrences(name).every((use) => {
    if (localAccessOf(use) === "reference") return false;
    return isInside(use, loop) || isBoundAnew(use, loop) || (use.start < loop.start && !sharesLoop(use, loop));
  });
}

/** Whether the use belongs to another `foreach`, which sets the variable before reading it. */
function isBoundAnew(use: Variable, loop: Foreach): boolean {
  for (let above: Node | null = use.parent; above && !isInside(loop, above); above = above.parent) {
    if (above.kind !== "foreach" || isInside(use, above.subject)) continue;
    if ([above.key, above.value].some((bound) => bound?.kind === "variable" && bound.name === use.name)) return true;
  }
  return false;
}

function sharesLoop(use: Variable, loop: Foreach): boolean {
  for (let above = loop.parent; above; above = above.parent) {
    if (LOOPS.has(above.kind) && isInside(use, above)) return true;
  }
  return false;
}
