import { contains, enclosingClass, memberName, type Method, type Node } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import { isSameName, relativeClassName } from "./names.js";
import { calledName } from "./scope.js";

/**
 * Whether a static method may tell if it is called as `self::name()`, which passes on the class that `static` means,
 * or by its class's name, which does not.
 */
export function mayBindLate(className: string | undefined, name: string, place: Node, file: AnalysedFile): boolean {
  const declaration = enclosingClass(place);
  if (!declaration || className === undefined || !isSameName(className, file.classNameOf(declaration))) return true;
  const { project } = file;
  const info = file.classInfoOf(declaration);
  if (info.type !== "trait" && project.isClosed(info) && project.descendantsOf(info).classes.length === 0) return false;

  const seen = new Set<Method>();
  const methodBindsLate = (called: string | undefined): boolean => {
    const method = declaration.members.find(
      (member): member is Method => member.kind === "method" && isSameName(member.name.name, called ?? ""),
    );
    if (!method?.body) return true;
    return !seen.has(method) && seen.add(method) && contains(method, bindsLate);
  };
  const bindsLate = (node: Node): boolean => {
    if (node.kind === "name" || node.kind === "namedType") return relativeClassName(node) === "static";
    if (node.kind === "call") return /^(get_called_class|forward_static_call)/.test(calledName(node));
    if (node.kind === "string") return /^(self|static|parent)(::|$)/i.test(node.raw);
    if (node.kind !== "staticCall" || node.class.kind !== "name") return node.kind === "include";
    const relative = relativeClassName(node.class);
    return relative === "parent" || (relative === "self" && methodBindsLate(memberName(node)));
  };
  return methodBindsLate(name);
}
