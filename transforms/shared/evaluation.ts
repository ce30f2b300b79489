// What a rewrite must settle before it evaluates an operand less often, or in another way. A check that fails records
// the skip, and one that rests on an assumption states it.
import {
  isFunctionLike,
  isOverloaded,
  localAccessOf,
  overloadsIn,
  type Expression,
  type Node,
  type Offset,
  type Property,
  type TransformFile,
} from "phplift/transform";

export const NO_MAGIC = "no magic method or ArrayAccess object behaves unlike a plain property or array";

/** Whether operands that are evaluated twice can be evaluated once. */
export function checkRepeated(operands: readonly Expression[], place: Node, file: TransformFile): boolean {
  const effects = operands.map((operand) => file.effectsOf(operand));
  if (effects.includes("some")) {
    file.skip(place, "an operand that is evaluated twice may have side effects");
    return false;
  }
  if (effects.includes("magic")) file.assume(NO_MAGIC);
  return true;
}

/** Whether the expression can become the left side of `??`, which asks `__isset` and `offsetExists` before it reads. */
export function checkQuietRead(subject: Expression, place: Node, file: TransformFile): boolean {
  const overloads = overloadsIn(file, subject);
  if (overloads.some((step) => isOverloaded(file, step))) {
    file.skip(place, "the property is read through __get");
    return false;
  }
  if (overloads.length > 0) file.assume(NO_MAGIC);
  return true;
}

/** Both checks, for a chain that is tested and then used. */
export function checkCoalesced(subject: Expression, place: Node, file: TransformFile): boolean {
  return checkRepeated(inputsOf(subject, file), place, file) && checkQuietRead(subject, place, file);
}

/** What a chain such as `$a[$b]->$c` evaluates besides its own steps: `$a`, `$b` and `$c`. */
export function inputsOf(chain: Expression, file: TransformFile): Expression[] {
  const inputs: Expression[] = [];
  let step = chain;
  while (step.kind === "offset" || (step.kind === "property" && !file.propertyOf(step)?.info.hasHooks)) {
    const key = keyOf(step);
    if (key) inputs.push(key);
    step = step.kind === "offset" ? step.base : step.object;
  }
  return [...inputs, step];
}

function keyOf(step: Offset | Property): Expression | null {
  return step.kind === "offset" ? step.index : step.name.kind === "identifier" ? null : step.name;
}

/** Whether a `catch` in the same function sees what the expression throws. */
export function isTried(expression: Expression): boolean {
  for (let node: Node = expression; node.parent && !isFunctionLike(node); node = node.parent) {
    if (node.parent.kind === "try" && node.parent.body === node && node.parent.catches.length > 0) return true;
  }
  return false;
}

/** Whether an element, member or call is taken from the expression. */
export function isDereferenced(node: Expression): boolean {
  const { parent } = node;
  return parent?.firstChild === node && /^(offset|classConstant|call|new|\w+Call|\w*[pP]roperty)$/.test(parent.kind);
}

/** PHP lets a call's result be bound by reference or have an element written, and refuses that for any other value. */
export function isWrittenTo(call: Expression, file: TransformFile): boolean {
  let whole = call;
  while (whole.parent?.kind === "offset" && whole.parent.base === whole) whole = whole.parent;
  return (
    isPassedByReference(whole, file) ||
    ![call, whole].every((node) => /^(read|isset|maybePassed)$/.test(localAccessOf(node)))
  );
}

/** PHP lets a call's result be passed by reference, with a notice at most, and refuses any other value. */
export function isPassedByReference({ parent }: Expression, file: TransformFile): boolean {
  return parent?.kind === "argument" && file.parameterFor(parent)?.byRef === true;
}
