import {
  bindTypeText,
  familyOf,
  traitsOf,
  unionOf,
  yieldedValues,
  yieldKey,
  type ClassInfo,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import type { Objection } from "../../shared/native-types.js";

/** A property that subclasses declare again. PHP wants the same type in each. */
export interface Redeclarations {
  key: string;
  count: number;
  /** From the docblock of the first declaration. */
  type: TypeText;
}

const SHARED: Objection = { reason: "another class or a trait declares the property too, or may" };

/** Undefined if this is the property's only declaration. */
export function redeclarationsOf(
  { project, settings }: TransformFile,
  owner: ClassInfo,
  name: string,
): Redeclarations | Objection | undefined {
  if (owner.type === "class" && owner.own("property", name)!.visibility === "private")
    return traitsOf(project, owner).some((trait) => !trait || trait.own("property", name)) ? SHARED : undefined;
  if (!settings.unsafe) return SHARED;
  const declares = (info: ClassInfo): boolean => {
    const property = info.own("property", name);
    return (
      property !== undefined && (property.visibility !== "private" || info.type === "trait" || owner.type === "trait")
    );
  };
  const line = [owner, ...project.ancestorsOf(owner).classes].filter(declares);
  const head = line.find((info) => !project.ancestorsOf(info).classes.some(declares)) ?? owner;
  const heirs = project.descendantsOf(head);
  if (!heirs.isComplete || [head, ...heirs.classes].some((info) => !project.ancestorsOf(info).isComplete))
    return SHARED;
  const members = [...familyOf(project, head).values()].filter(declares);
  if (members.length === 1 && members[0] === owner) return undefined;
  if (!members.includes(owner) || members.some(({ type, origin }) => type !== "class" || origin !== "project"))
    return SHARED;
  const yielded = members.map((info) => project.facts(yieldedValues, yieldKey(info.name, "property", name))[0]?.value);
  const documented = yielded[members.indexOf(head)]?.documented;
  if (!documented) return SHARED;
  const mayBeNull = members.some(
    (info, at) => !info.own("property", name)!.hasDefault || yielded[at]?.clues.includes("null"),
  );
  const type = unionOf([bindTypeText(documented.replace(/\bstatic\b/, "self"), head), ...(mayBeNull ? ["null"] : [])]);
  return { key: `${head.name}::$${name}`, count: members.length, type };
}
