import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { enclosingClass } from "../../syntax/index.js";
import { foldCase } from "../names.js";
import { declaredProperties } from "./declared.js";
import { familyOf } from "./family.js";
import { classesNamedIn } from "./receivers.js";
import { ANY_PROPERTY, propertyWritesIn } from "./writes.js";

interface Written {
  /** Names that are written on objects of the class. */
  names: string[];
  /** The file also names the class, and writes to objects whose class it does not show. */
  isNearby?: true;
}

const NEARBY = "nearby ";

/** By class name in lower case. Under `NEARBY` and a path: what that file writes to objects of unknown class. */
export const writtenNames = defineFact<Written>({
  name: "writtenNames",
  collect(file, emit) {
    const byClass = new Map<string, Set<string>>();
    for (const [name, writes] of propertyWritesIn(file)) {
      for (const { on, how, isThis, node } of writes) {
        if (how === "passed" || how === "reflection" || how === "unset" || on === "stdClass") continue;
        if (isThis && declaredProperties(enclosingClass(node)!).has(name)) continue;
        const key = on === undefined ? NEARBY + file.path : foldCase(on);
        byClass.set(key, (byClass.get(key) ?? new Set<string>()).add(name));
      }
    }
    for (const [key, names] of byClass) emit(key, { names: [...names] });
    if (!byClass.has(NEARBY + file.path)) return;
    for (const name of classesNamedIn(file)) emit(foldCase(name), { names: [], isNearby: true });
  },
});

/** Whether the project may give an instance of the class a property that it does not declare. */
export function mayGainProperties(project: Project, info: ClassInfo): boolean {
  const line = [info, ...project.descendantsOf(info).classes];
  const lacks = (member: ClassInfo, name: string): boolean =>
    name === ANY_PROPERTY || typeof project.findMember(member, "property", name) !== "object";
  return [...familyOf(project, info)].some(([key, written]) =>
    project.facts(writtenNames, key).some(({ path, value }) => {
      const names = value.isNearby ? project.facts(writtenNames, NEARBY + path)[0]!.value.names : value.names;
      return names.some((name) => lacks(line.includes(written) ? written : info, name));
    }),
  );
}
