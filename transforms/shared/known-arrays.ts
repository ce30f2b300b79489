import { isMeantAsArray, type Expression, type TransformFile } from "phplift/transform";

/** Whether the value can be taken for an array. Where only a docblock or a default says so, the change is unsafe. */
export function isTakenForArray(node: Expression, file: TransformFile): boolean {
  const type = file.typeOf(node);
  if (type.is("array")) return true;
  if (type.isKnown || !type.mayBe("array") || !isMeantAsArray(node, file)) return false;
  file.assume("the value is an array, as its docblock or default says");
  return true;
}

/** Whether an array that is read twice can be read once instead. Records why not, or what that assumes. */
export function canReadOnce(array: Expression, file: TransformFile): boolean {
  const effects = file.effectsOf(array);
  if (effects === "some") file.skip(array, "the array's expression has side effects");
  if (effects === "magic") file.assume("reading the array runs no magic method");
  return effects !== "some";
}
