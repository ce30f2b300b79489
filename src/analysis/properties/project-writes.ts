import { enclosingClass, isThis, visibilityOf } from "../../syntax/index.js";
import type { AnalysedFile } from "../analysed-file.js";
import { argumentPassing } from "../access.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact, type Fact } from "../index/summarise.js";
import { groupBy } from "../group-by.js";
import { remember, scratchMap } from "../scratch.js";
import type { SourceFile } from "../source-file.js";
import { foldCase, isSameName } from "../names.js";
import { declaredProperties, type DeclaredProperty } from "./declared.js";
import { familyOf, mayBeInstanceOf, traitsOf } from "./family.js";
import { helperArguments, isGivenToHelper, mayBeFilled } from "./helpers.js";
import { isPassedByReference, methodReferences, type ByReference } from "./passing.js";
import { routes } from "./routes.js";
import { ANY_PROPERTY, propertyWritesIn, type LocalWrite, type PropertyWrite } from "./writes.js";

/** By property name, or `ANY_PROPERTY`. It leaves out what a class does to its own private properties on `$this`. */
export const propertyWrites = defineFact<PropertyWrite>({
  name: "propertyWrites",
  collect(file, emit) {
    for (const [name, writes] of propertyWritesIn(file)) {
      for (const write of writes) {
        if (!isOwnPrivate(name, write)) emit(name, withoutNode(write));
      }
    }
  },
});

/** The facts that `writesTo` reads. */
export const WRITE_FACTS: readonly Fact[] = [propertyWrites, methodReferences, helperArguments, routes];

export interface FoundWrite extends PropertyWrite {
  /** Set for a write in the file that asks. */
  node?: LocalWrite["node"];
  /** It does not spell the property's name. */
  isComputed: boolean;
  /** It stands in the class or in one of its family. */
  isFromWithin: boolean;
  /** For `passed`. Arguments that are certainly taken by value are left out. */
  byReference?: Exclude<ByReference, "no">;
}

function withoutNode({ how, on, from, isThis, inClosure, inAnyScope, passing }: LocalWrite): PropertyWrite {
  return { how, on, from, isThis, inClosure, inAnyScope, passing };
}

function isOwnPrivate(name: string, { node, isThis }: LocalWrite): boolean {
  const owner = isThis ? enclosingClass(node) : undefined;
  const property = owner?.type === "class" ? declaredProperties(owner).get(name) : undefined;
  return property !== undefined && visibilityOf(property.declaration) === "private";
}

const writesByKeeper = scratchMap<readonly LocalWrite[], Map<string | undefined, LocalWrite[]>>();

/** Without other classes' writes to their own private properties, of which a file of many classes has many. */
function localWritesSeenBy(file: SourceFile, className: string, name: string): LocalWrite[] {
  const writes = propertyWritesIn(file).get(name);
  if (!writes) return [];
  const keeperOf = (write: LocalWrite): string | undefined => (isOwnPrivate(name, write) ? write.from : undefined);
  const groups = remember(writesByKeeper, writes, () => groupBy(writes, keeperOf));
  return [...(groups.get(className) ?? []), ...(groups.get(undefined) ?? [])];
}

/**
 * Every write in the project that may go to the property, other than its promotion. Ask `unseenWriterOf` about the
 * code that the index does not hold.
 */
export function writesTo(file: AnalysedFile, { owner, name, declaration }: DeclaredProperty): FoundWrite[] {
  const { project } = file;
  const info = file.classInfoOf(owner);
  const visibility = visibilityOf(declaration);
  const found = [name, ANY_PROPERTY].flatMap((key) => {
    const local = localWritesSeenBy(file, info.name, key);
    const remote = project.facts(propertyWrites, key).flatMap(({ path, value }) => (path === file.path ? [] : value));
    return [...local, ...remote].flatMap((write: PropertyWrite | LocalWrite): FoundWrite[] => {
      if (!mayReach(project, write, info, key, visibility)) return [];
      const byReference = write.passing && byReferenceAt(file, write);
      if (byReference === "no") return [];
      const isFromWithin = write.from !== undefined && familyOf(project, info).has(foldCase(write.from));
      return [{ ...write, isComputed: key !== name, isFromWithin, byReference }];
    });
  });
  if (isGivenToHelper(project, info, "writes", name) || (visibility === "public" && mayBeFilled(project, info))) {
    found.push({ how: "reflection", on: info.name, inAnyScope: true, isComputed: true, isFromWithin: false });
  }
  return found;
}

function byReferenceAt(file: AnalysedFile, write: PropertyWrite | LocalWrite): ByReference {
  const answer = isPassedByReference(file.project, write.passing!);
  if (answer === "yes" || answer === "no") return answer;
  // The type of `$this` tells no more than the class that was asked about already.
  const call = "node" in write ? argumentPassing(write.node)?.parent : undefined;
  if (call?.kind === "methodCall" && isThis(call.object)) return answer;
  const argument = "node" in write ? argumentPassing(write.node) : undefined;
  const parameter = argument && file.parameterFor(argument);
  // Past the last parameter of a method, an override may have added one.
  if (parameter === undefined || (parameter === null && write.passing!.method !== undefined && answer === "unknown"))
    return answer;
  return parameter?.byRef ? "yes" : "no";
}

function mayReach(project: Project, write: PropertyWrite, info: ClassInfo, name: string, visibility: string): boolean {
  if (isForAnotherObject(project, write, name)) return true;
  const { on, from } = write;
  if (visibility !== "public" && !write.inAnyScope) {
    if (from === undefined) return false;
    const isInScope =
      visibility === "protected"
        ? familyOf(project, info).has(foldCase(from))
        : from === info.name ||
          (info.traits && traitsOf(project, info).some((trait) => isSameName(trait?.name ?? "", from)));
    if (!isInScope) return false;
  }
  if (on === undefined) return true;
  const isInFamily = familyOf(project, info).has(foldCase(on));
  if (write.how === "reflection") return isInFamily || project.isA(info.name, on) === true;
  return isInFamily || (!write.isThis && mayBeInstanceOf(project, on, info));
}

/** A closure that writes a property which its own class lacks is meant to be bound to another object. */
function isForAnotherObject(project: Project, { isThis, inClosure, from }: PropertyWrite, name: string): boolean {
  const writer = isThis && inClosure && name !== ANY_PROPERTY ? project.findClass(from) : undefined;
  return writer?.type === "class" && project.findMember(writer, "property", name) === "absent";
}

/**
 * Code that may write the property, and whose writes the index does not hold.
 * - `outside`: the users of a library.
 * - `unread`: an installed or unknown trait or ancestor, or a file that does not parse.
 */
export function unseenWriterOf(
  file: AnalysedFile,
  { owner, name, declaration }: DeclaredProperty,
): "outside" | "unread" | undefined {
  const { project } = file;
  const info = file.classInfoOf(owner);
  if (traitsOf(project, info).some((trait) => trait?.origin !== "project")) return "unread";
  if (project.isInDoubt(name) && (visibilityOf(declaration) !== "private" || project.isInDoubt(info.name)))
    return "unread";
  const visibility = info.type === "trait" ? "public" : visibilityOf(declaration);
  if (visibility === "private") return undefined;
  if (!project.isApp && (visibility === "public" || !project.isClosed(info))) return "outside";
  const isRead = (member: ClassInfo): boolean =>
    member.type === "interface" || (member.origin !== "vendor" && hasKnownBases(project, member));
  return project.isClosed(info) && [...familyOf(project, info).values()].every(isRead) ? undefined : "unread";
}

function hasKnownBases(project: Project, { parent, traits = [] }: ClassInfo): boolean {
  return [parent ?? [], traits].flat().every((name) => project.findClass(name));
}
