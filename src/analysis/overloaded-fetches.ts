import type { Expression, Offset, Property, Variable } from "../syntax/index.js";
import { isRead, localAccessOf } from "./access.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { ClassInfo } from "./index/class-info.js";

/**
 * The steps of a chain such as `$a->b['c']`, last first, on which `isset`, `??` and a plain read may disagree: those
 * that may go through `ArrayAccess` or `__get`, or into a string by a key such as "1st".
 */
export function overloadsIn(file: AnalysedFile, chain: Expression): (Offset | Property)[] {
  const steps: (Offset | Property)[] = [];
  for (let step = chain; step.kind === "offset" || step.kind === "property";) {
    if (!(step.kind === "offset" ? isPlainOffset(file, step) : isPlainProperty(file, step))) steps.push(step);
    step = step.kind === "offset" ? step.base : step.object;
  }
  return steps;
}

/** Whether the step is known to go through `__get`, rather than just not known not to. */
export function isOverloaded(file: AnalysedFile, step: Offset | Property): boolean {
  if (step.kind === "offset" || file.propertyOf(step)) return false;
  return (file.receiverOf(step).classes ?? []).some((name) => file.project.memberOf(name, "method", "__get"));
}

function isPlainOffset(file: AnalysedFile, { base, index }: Offset): boolean {
  if (base.kind === "variable" && isStaticArray(file, base)) return true;
  const type = file.typeOf(base);
  if (type.mayBe("object")) return false;
  if (!type.mayBe("string") || !index) return true;
  const key = file.typeOf(index);
  return key.is("int") || (typeof key.value === "string" && /^[a-z_]/i.test(key.value));
}

function isPlainProperty(file: AnalysedFile, access: Property): boolean {
  const declared = file.propertyOf(access);
  if (declared?.info.hasHooks) return false;
  const receiver = file.receiverOf(access);
  const { project } = file;
  const lacksGetter = (info: ClassInfo | undefined): boolean =>
    info !== undefined && project.findMember(info, "method", "__get") === "absent";
  // A declared property reaches `__get` only after an `unset`, which is how lazy objects load themselves.
  if (declared) return !receiver.classes!.some((name) => project.memberOf(name, "method", "__get"));
  return (
    receiver.classes?.every((name) => {
      const info = project.findClass(name);
      if (!info || info.origin === "builtin") return name === "stdClass" && receiver.isExact;
      if (receiver.isExact) return lacksGetter(info);
      return project.isClosed(info) && [info, ...project.descendantsOf(info).classes].every(lacksGetter);
    }) === true
  );
}

/** `static $cache = [];` that is written only element by element. */
function isStaticArray(file: AnalysedFile, variable: Variable): boolean {
  if (file.tree.all("staticVariable").length === 0) return false;
  const scope = file.scopeOf(variable);
  const [first, ...others] = scope.occurrences(variable.name);
  const declaration = first?.parent;
  if (declaration?.kind !== "staticVariable" || (declaration.default && declaration.default.kind !== "array")) {
    return false;
  }
  const keepsAnArray = (use: Variable): boolean =>
    (use.parent?.kind === "offset" && use.parent.base === use) ||
    (use.parent?.kind === "assign" && localAccessOf(use) === "assign" && use.parent.value.kind === "array") ||
    isRead(file.accessOf(use));
  return !scope.acceptsVariables && others.every(keepsAnArray);
}
