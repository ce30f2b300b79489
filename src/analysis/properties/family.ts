import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { foldCase } from "../names.js";
import { scratchMap } from "../scratch.js";

const families = scratchMap<ClassInfo, Map<string, ClassInfo>>();

/**
 * Every class, trait and interface that an instance of this class may also be an instance of, or run the code of:
 * itself, its descendants, and the ancestors of them all. By name in lower case.
 */
export function familyOf(project: Project, info: ClassInfo): ReadonlyMap<string, ClassInfo> {
  let family = families.get(info);
  if (!family) {
    const line = [info, ...project.descendantsOf(info).classes];
    const members = line.flatMap((member) => [member, ...project.ancestorsOf(member).classes]);
    families.set(info, (family = new Map(members.map((member) => [foldCase(member.name), member]))));
  }
  return family;
}

/** Whether an object that is known to be a `className` may be an instance of the class. */
export function mayBeInstanceOf(project: Project, className: string, info: ClassInfo): boolean {
  const family = familyOf(project, info);
  if (family.has(foldCase(className))) return true;
  const found = project.findClass(className);
  if (found) return family.has(foldCase(found.name));
  return !project.ancestorsOf(info).isComplete;
}

/** The traits whose code runs in the class's own scope, nested ones too. Undefined stands for an unknown one. */
export function traitsOf(project: Project, info: ClassInfo): (ClassInfo | undefined)[] {
  const found = new Set<ClassInfo | undefined>([info]);
  for (const user of found) for (const name of user?.traits ?? []) found.add(project.findClass(name));
  return [...found].slice(1);
}
