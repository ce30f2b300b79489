import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import type { Fact } from "../index/summarise.js";
import { foldCase, isSameName } from "../names.js";
import { classUses } from "../properties/class-uses.js";
import { familyOf, traitsOf } from "../properties/family.js";
import { isPassedByReference, methodReferences } from "../properties/passing.js";
import { FOR_ONE_PROPERTY, routes, routesOf, type Route } from "../properties/routes.js";
import { ANY_PROPERTY } from "../properties/writes.js";
import { scratchMap } from "../scratch.js";
import { creatingWrites, namesAskedFor, nearbyKey, type CreatingWrite } from "./facts.js";

export const DYNAMIC_PROPERTY_FACTS: readonly Fact[] = [
  creatingWrites,
  routes,
  methodReferences,
  namesAskedFor,
  classUses,
];

/** PHP's own classes that answer for properties which they do not declare. */
const HANDLES_PROPERTIES = /^(stdClass|SimpleXMLElement|DateInterval|PDORow|variant|FFI\\CData)$/i;

/** With more, most would be marked for nothing, and the write is reported instead. */
const MOST_IMPLEMENTERS = 3;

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
  const magic = write.reads === "replace" ? ["__get", "__set"] : [write.reads ? "__get" : "__set"];
  return (write.inSetter ?? magic.some(lacks)) && !acceptsAnyProperty(project, info);
}

const known = scratchMap<ClassInfo, Set<string>>();

/** The undeclared properties that the project makes on instances of the class. `ANY_PROPERTY` stands for computed ones. */
export function dynamicNamesOf(project: Project, info: ClassInfo): ReadonlySet<string> {
  let names = known.get(info);
  if (names) return names;
  const traits = traitsOf(project, info).flatMap((trait) => (trait ? foldCase(trait.name) : []));
  const writes = [...traits.flatMap((key) => writesUnder(project, key)), ...writesOn(project, info)];
  const found = writes.filter((write) => isLikely(project, info, write) && isDynamicInLine(project, info, write));
  // Code that is given an interface writes to whichever class implements it.
  for (const contract of project.ancestorsOf(info).classes) {
    if (contract.type !== "interface" || contract.origin !== "project") continue;
    const implementers = (): ClassInfo[] =>
      project.descendantsOf(contract).classes.filter(({ type }) => type === "class");
    const isMissing = (write: CreatingWrite): boolean =>
      !write.computed &&
      implementers().length <= MOST_IMPLEMENTERS &&
      implementers().every((one) => isDynamicInLine(project, one, write));
    found.push(...writesUnder(project, foldCase(contract.name)).filter(isMissing));
  }
  known.set(info, (names = new Set(found.map(({ name }) => name))));
  return names;
}

/** Whether anything speaks for a property that the class does not declare. `dynamicNamesOf` asks for better evidence. */
export function mayGainProperties(project: Project, info: ClassInfo): boolean {
  const line = [info, ...project.descendantsOf(info).classes];
  return [...familyOf(project, info).values()].some((member) =>
    [...writesOn(project, member), ...writesUnder(project, nearbyKey(member.name))].some(
      ({ name, passing }) =>
        typeof project.findMember(line.includes(member) ? member : info, "property", name) !== "object" &&
        (!passing || isPassedByReference(project, passing) === "yes"),
    ),
  );
}

function writesOn(project: Project, { name }: ClassInfo): CreatingWrite[] {
  const own = foldCase(name);
  const onRoutes = routesOf(project, own).flatMap((route) => {
    const writes = writesUnder(project, route.replace(FOR_ONE_PROPERTY, ""));
    return writes.length > 0 && isUnambiguous(project, route) ? writes : [];
  });
  return [...writesUnder(project, own), ...onRoutes];
}

/** An argument's route holds only the method's name, which says little if several classes have one of that name. */
function isUnambiguous(project: Project, route: Route): boolean {
  const method = /([\w\x80-\xff]+)\(/.exec(route)?.[1];
  return method === undefined || project.facts(methodReferences, method).length <= 1;
}

function writesUnder(project: Project, key: string): CreatingWrite[] {
  return project.facts(creatingWrites, key).map(({ value }) => value);
}

/** A name that the class's own code computes is taken for a declared one, if there are any. */
function isLikely(project: Project, info: ClassInfo, { computed }: CreatingWrite): boolean {
  if (computed !== "unchecked") return computed !== "checked";
  const declares = (member: ClassInfo): boolean => member.allOwn("property").some(({ isStatic }) => !isStatic);
  return !info.isAbstract && ![...familyOf(project, info).values()].some(declares);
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
