import type { TransformFile } from "phplift/transform";

/** Whether a class of the project below one of PHP's own has its own version of the method. */
export function isOverriddenInProject(builtinClass: string, method: string, { project }: TransformFile): boolean {
  const base = project.findClass(builtinClass);
  const subclasses = base ? project.descendantsOf(base).classes : [];
  return subclasses.some((info) => {
    const found = project.findMember(info, "method", method);
    return typeof found !== "object" || found.declaredIn.origin !== "builtin";
  });
}
