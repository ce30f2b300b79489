import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import type { Fact } from "../index/summarise.js";
import { foldCase, isSameName } from "../names.js";
import { classUses } from "../properties/class-uses.js";
import { traitsOf } from "../properties/family.js";
import { isPassedByReference } from "../properties/passing.js";
import { ANY_PROPERTY } from "../properties/writes.js";
import { creatingWrites, makers, namesAskedFor, type CreatingWrite } from "./facts.js";
import { scratchMap } from "../scratch.js";

export const DYNAMIC_PROPERTY_FACTS: readonly Fact[] = [creatingWrites, makers, namesAskedFor, classUses];

/** PHP's own classes that answer for properties which they do not declare. */
const HANDLES_PROPERTIES = /^(stdClass|SimpleXMLElement|DateInterval|PDORow|variant|FFI\\CData)$/i;

/** Whether PHP lets any property be made on the class, or might: an ancestor is unknown. */
function acceptsAnyProperty(project: Project, info: ClassInfo): boolean {
  const { classes, isComplete } = project.ancestorsOf(info);
  const allows = ({ name, attributes = [] }: ClassInfo): boolean =>
    HANDLES_PROPERTIES.test(name) || attributes.some((attribute) => isSameName(attribute, "AllowDynamicProperties"));
  if (allows(info) || classes.some(allows)) return true;
  return !isComplete && [info, ...classes].some((member) => hasUnknownBase(project, member));
}

function hasUnknownBase(project: Project, { parent, traits = [] }: ClassInfo): boolean {
  return [parent ?? [], traits].flat().some((name) => !project.findClass(name));
}

/** Whether the write makes a property, to PHP's objection, on an object of just that class. */
export function isDynamicOn(project: Project, info: ClassInfo, write: CreatingWrite): boolean {
  const lacks = (method: string): boolean => project.findMember(info, "method", method) === "absent";
  if (write.name !== ANY_PROPERTY) {
    const found = project.findMember(info, "property", write.name);
    const isHidden =
      typeof found === "object" &&
      found.info.visibility === "private" &&
      found.owner !== info &&
      found.owner.name !== write.from;
    if (found !== "absent" && !isHidden) return false;
  }
  const passesMagicBy = write.inSetter ?? lacks(write.readsFirst ? "__get" : "__set");
  return passesMagicBy && !acceptsAnyProperty(project, info);
}

const known = scratchMap<ClassInfo, Set<string>>();

/** The undeclared properties that the project makes on instances of the class. `ANY_PROPERTY` stands for computed ones. */
export function dynamicNamesOf(project: Project, info: ClassInfo): ReadonlySet<string> {
  let names = known.get(info);
  if (names) return names;
  const own = foldCase(info.name);
  const keys = [
    own,
    ...traitsOf(project, info).flatMap((trait) => (trait ? foldCase(trait.name) : [])),
    ...project.facts(makers, own).map(({ value }) => value),
  ];
  const writes = keys.flatMap((key) => project.facts(creatingWrites, key).map(({ value }) => value));
  names = new Set(writes.filter((write) => isDynamicInLine(project, info, write)).map(({ name }) => name));
  known.set(info, names);
  return names;
}

function isDynamicInLine(project: Project, info: ClassInfo, write: CreatingWrite): boolean {
  if (!isDynamicOn(project, info, write)) return false;
  if (write.passing && isPassedByReference(project, write.passing) !== "yes") return false;
  const lacksIt = (other: ClassInfo | undefined): boolean =>
    other !== undefined && isDynamicOn(project, other, { ...write, from: write.from ?? info.name });
  const subclasses = project.descendantsOf(info).classes;
  // Code that is given a base class or one of several is taken to know which it has.
  if (!write.isThis)
    return [...subclasses, ...(write.among ?? []).map((name) => project.findClass(name))].every(lacksIt);
  const concrete = subclasses.filter(({ isAbstract }) => !isAbstract);
  return !info.isAbstract || concrete.length === 0 || concrete.some(lacksIt);
}

/** Whether code asks if a property of that name exists, or removes one, and so can tell that it is declared. */
export function isAskedByName(project: Project, name: string): boolean {
  return [name, ANY_PROPERTY].some((key) => project.facts(namesAskedFor, key).length > 0);
}
