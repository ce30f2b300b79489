import {
  enclosingFunction,
  isAssignmentUnseen,
  isInside,
  isResolvedLast,
  php,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import { assignmentIn, rangeOf, replaceConditional, type Conditional } from "./conditionals.js";
import { fitsIn, lineCountOf } from "./line-width.js";

export const RETURNS_A_REFERENCE = "the function returns by reference";
export const TOO_LONG = "the result would be too long to read well";

/** Replaces the choice by one value, unless an `if` does more than choose or the result reads worse. */
export function collapseConditional(choice: Conditional, value: Piece, file: TransformFile): void {
  const { node, target } = choice;
  if (!canDropLeader(choice, file)) return file.skip(node, "other code could see the variable's first value");
  if (!target && enclosingFunction(node)?.byRef) return file.skip(node, RETURNS_A_REFERENCE);
  if (target && !isResolvedLast(target) && !file.isPure(target)) {
    return file.skip(node, "the assignment's target would be evaluated before the test");
  }
  const isStatement = node.kind === "if";
  const code = !isStatement ? value : target ? php`${target} = ${value};` : php`return ${value};`;
  const spansLines = isStatement && [choice.then, choice.else].some((branch) => lineCountOf(branch, file) > 1);
  if (spansLines || !fitsIn(rangeOf(choice), code, file)) return file.skip(node, TOO_LONG);
  replaceConditional(choice, value, file);
}

function canDropLeader({ node, leader }: Conditional, file: TransformFile): boolean {
  const first = assignmentIn(leader)?.target;
  if (first?.kind !== "variable") return true;
  const usesInside = file
    .scopeOf(first)
    .occurrences(first.name)
    .filter((use) => isInside(use, node));
  return usesInside.length === 1 && isAssignmentUnseen(file, first);
}
