import { isSameCode, isThis, previousStatement, statementsOf, type Expression, type Node } from "../../syntax/index.js";
import type { AnalysedFile } from "../analysed-file.js";

/** Whether the statement before `return $this->x` fills the property if it is null, as a lazy getter does. */
export function isFilledJustBefore(file: AnalysedFile, value: Expression): boolean {
  const isOwn = value.kind === "property" ? isThis(value.object) : value.kind === "staticProperty";
  const before = isOwn && value.parent!.kind === "return" ? previousStatement(value.parent!) : undefined;
  if (before?.kind !== "if" || before.else || !holdsForNull(file, before.test, value)) return false;
  const last = statementsOf(before.then).at(-1);
  const write = last?.kind === "expressionStatement" ? last.expression : undefined;
  if (write?.kind !== "assign" || write.operator !== "=" || !isSameCode(write.target, value)) return false;
  const stored = file.typeOf(write.value);
  return stored.isKnown && !stored.mayBe("null") && !stored.mayBeUndefined && isPlain(file, value);
}

function isPlain(file: AnalysedFile, value: Expression): boolean {
  if (value.kind !== "property") return true;
  const found = file.propertyOf(value);
  // A subclass may give hooks to any other.
  return found !== undefined && !found.info.hasHooks && (found.info.visibility === "private" || !!found.owner.isFinal);
}

function holdsForNull(file: AnalysedFile, test: Expression, value: Expression): boolean {
  const isValue = (node: Node | null | undefined): boolean => !!node && isSameCode(node, value);
  switch (test.kind) {
    case "unary":
      return (
        test.operator === "!" &&
        (isValue(test.operand) || (test.operand.kind === "isset" && isValue(test.operand.firstChild)))
      );
    case "empty":
      return isValue(test.firstChild);
    case "binary": {
      const sides = [test.left, test.right];
      return /^===?$/.test(test.operator) && sides.some(isValue) && sides.some(({ kind }) => kind === "null");
    }
    case "call":
      return file.builtinName(test) === "is_null" && isValue(test.args[0]?.value);
    default:
      return false;
  }
}
