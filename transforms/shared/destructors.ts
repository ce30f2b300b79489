import type { TransformFile } from "phplift/transform";

/** Whether one of these classes, or a subclass in the project, is known to have `__destruct`. */
export function hasDestructor(classNames: readonly string[], { project }: TransformFile): boolean {
  const family = classNames
    .flatMap((name) => project.findClass(name) ?? [])
    .flatMap((info) => (info.origin === "project" ? [info, ...project.descendantsOf(info).classes] : info));
  return family.some((info) => typeof project.findMember(info, "method", "__destruct") === "object");
}
