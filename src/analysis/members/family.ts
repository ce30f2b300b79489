import type { ClassInfo } from "../index/class-info.js";
import type { Project, Relatives } from "../index/project.js";

const families = new WeakMap<ClassInfo, Relatives>();

/** Every other class, interface and trait that can have a part in an instance of this class. */
export function relativesOf(owner: ClassInfo, project: Project): Relatives {
  let relatives = families.get(owner);
  if (relatives) return relatives;
  const below = project.descendantsOf(owner);
  const above = [owner, ...below.classes].map((info) => project.ancestorsOf(info));
  const classes = new Set([below, ...above].flatMap((some) => some.classes));
  classes.delete(owner);
  relatives = { classes: [...classes], isComplete: [below, ...above].every(({ isComplete }) => isComplete) };
  families.set(owner, relatives);
  return relatives;
}
