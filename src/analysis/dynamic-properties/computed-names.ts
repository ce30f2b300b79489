import { enclosingFunction, type Node, type Property } from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import { literalString } from "../literals.js";
import type { SourceFile } from "../source-file.js";

/**
 * What is known of a computed name that is written.
 * - `foreign`: it comes from outside unchecked, as a parameter or as a key of a loop.
 * - `unchecked`: the class's own code chooses it, so it is likely to be declared.
 * - `checked`: the code tests it first, or restores what the object had.
 */
export type Computed = "foreign" | "unchecked" | "checked";

const CHECKS_THE_NAME =
  /\b(property_exists|get_class_vars|in_array|array_key_exists|hasProperty|getProperties|switch)\s*\(|\bisset\s*\([^)]*(->|\[|::)|(foreach|get_object_vars)\s*\(\s*\$this\b(?!->)|\bself\s+\$/i;
const RESTORES_ITS_OWN = /^(__(unserialize|wakeup|clone|set_state|destruct)|unserialize)$/i;

/** The names themselves, where the function spells them all. */
export function judgeComputedName(access: Property, file: SourceFile): Computed | string[] {
  const { name, parent } = access;
  const owner = enclosingFunction(access);
  if (parent?.kind !== "assign" || (owner?.kind === "method" && RESTORES_ITS_OWN.test(owner.name.name)))
    return "checked";
  if (owner && CHECKS_THE_NAME.test(file.text({ start: owner.start, end: access.start }))) return "checked";
  if (name.kind !== "variable") return "unchecked";
  const writes = file
    .scopeOf(name)
    .occurrences(name.name)
    .filter((use) => localAccessOf(use) === "assign");
  const spelled = writes.flatMap(valuesGivenBy).map(literalString);
  if (spelled.length > 0 && spelled.every((one) => one !== undefined)) return spelled;
  const isForeign = (use: Node): boolean =>
    use.parent?.kind === "foreach"
      ? use.parent.key === use
        ? use.parent.subject.kind !== "array"
        : /^array_keys\s*\(\s*\$(?!this\b)/.test(file.text(use.parent.subject))
      : use.parent?.kind === "parameter" && owner!.modifiers.every((modifier) => !/^pr/.test(modifier.name));
  return writes.some(isForeign) ? "foreign" : "unchecked";
}

function valuesGivenBy(write: Node): (Node | null | undefined)[] {
  const { parent } = write;
  if (parent?.kind === "assign") return [parent.value];
  if (parent?.kind !== "foreach" || parent.subject.kind !== "array") return [undefined];
  return parent.subject.items.map((item) => (parent.key === write ? item?.key : item?.value));
}
