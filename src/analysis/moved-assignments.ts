import { contains, isFunctionLike, type Expression, type Node, type Variable } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import { literalValue } from "./literals.js";
import { SUPERGLOBALS } from "./scope.js";

export function mentions(code: Node, { name }: Variable): boolean {
  return contains(code, (node) => node.kind === "variable" && node.name === name);
}

/** Whether PHP works out where this target is only after the value that it assigns, as with `$a->b[$c]`. */
export function isResolvedLast(target: Expression): boolean {
  switch (target.kind) {
    case "variable":
      return true;
    case "offset":
      return (!target.index || isFixedOrVariable(target.index)) && isResolvedLast(target.base);
    case "property":
      return target.name.kind === "identifier" && isResolvedLast(target.object);
    case "staticProperty":
      return target.name.kind === "identifier" && target.class.kind === "name";
    default:
      return false;
  }
}

function isFixedOrVariable(index: Expression): boolean {
  const isConstant = index.kind === "constant" || (index.kind === "classConstant" && index.class.kind === "name");
  return isConstant || index.kind === "variable" || literalValue(index) !== undefined;
}

/**
 * Whether an assignment to this variable can wait until after code that does not mention it, and be dropped if that
 * code throws: no handler, reference or destructor can tell.
 */
export function isAssignmentUnseen(file: AnalysedFile, target: Variable): boolean {
  const scope = file.scopeOf(target);
  if (SUPERGLOBALS.has(target.name)) return false;
  if (scope.exposesVariables || scope.readsArguments || scope.compacted.has(target.name)) return false;
  for (let above = target.parent; above && !isFunctionLike(above); above = above.parent) {
    if (above.kind === "try") return false;
  }
  // The type is the old value's. A reference has none, so it may be an object too.
  return !file.typeOf(target).mayBe("object");
}
