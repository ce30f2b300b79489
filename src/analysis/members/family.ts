import type { ClassInfo } from "../index/class-info.js";
import type { Project, Relatives } from "../index/project.js";
import { familyOf } from "../properties/family.js";

/** The class's family without the class itself, and whether the index knows all of it. */
export function relativesOf(owner: ClassInfo, project: Project): Relatives {
  const family = [...familyOf(project, owner).values()];
  return {
    classes: family.filter((info) => info !== owner),
    isComplete: project.descendantsOf(owner).isComplete && family.every((info) => project.ancestorsOf(info).isComplete),
  };
}
