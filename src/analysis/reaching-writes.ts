import { firstIndexWhere, isInside, type Expression, type Node, type Variable } from "../syntax/index.js";
import { isRead, localAccessOf } from "./access.js";
import type { AnalysedFile } from "./analysed-file.js";
import { scratchMap } from "./scratch.js";
import type { Scope } from "./scope.js";

const MOST_WRITES = 16;
const writesByOccurrences = scratchMap<readonly Variable[], Variable[]>();

/**
 * The nearest places before this use that give the variable a new value, latest first, back to one that always runs.
 * It tells where a value may come from, and proves nothing: loops, references and by-reference arguments are left out.
 */
export function reachingWrites(file: AnalysedFile, use: Variable, scope: Scope = file.scopeOf(use)): Variable[] {
  const occurrences = scope.occurrences(use.name);
  let writes = writesByOccurrences.get(occurrences);
  if (!writes) writesByOccurrences.set(occurrences, (writes = occurrences.filter(isOverwritten)));
  const end = firstIndexWhere(writes, ({ start }) => start >= use.start);
  const earlier = writes
    .slice(Math.max(end - MOST_WRITES, 0), end)
    .filter(({ parent }) => parent!.kind !== "assign" || !isInside(use, parent!))
    .reverse();
  const certain = earlier.findIndex((write) => alwaysPrecedes(write, use));
  return certain < 0 ? earlier : earlier.slice(0, certain + 1);
}

/** What a plain assignment stores in its target, or a parameter's default. */
export function writtenValue(target: Expression): Expression | undefined {
  const { parent } = target;
  if (parent?.kind === "parameter") return parent.default ?? undefined;
  return parent?.kind === "assign" && parent.target === target && parent.operator === "=" ? parent.value : undefined;
}

function isOverwritten(variable: Variable): boolean {
  return variable.parent?.kind !== "offset" && variable.parent?.kind !== "argument" && !isRead(localAccessOf(variable));
}

function alwaysPrecedes(write: Variable, use: Node): boolean {
  const statement = write.parent?.kind === "assign" ? write.parent.parent : write.parent;
  if (statement?.kind === "foreach") return isInside(use, statement);
  return statement?.kind === "expressionStatement" && isInside(use, statement.parent!);
}
