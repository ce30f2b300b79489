import { memberName, type Expression } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { Type } from "./types/type.js";
import { everySource } from "./value-sources.js";

/** By the depth of the reflectors in the result. PHP types these only tentatively, and its lists as plain arrays. */
const GIVES_REFLECTORS = [
  /^get(method|constructor|prototype|hook|property|parentclass|declaringclass|declaringfunction)$/i,
  /^get(methods|hooks|properties|parameters|interfaces|traits)$/i,
];

/** Whether every object that the expression can give is a `ReflectionClass`, a `ReflectionMethod` or one of their kin. */
export function isReflector(file: AnalysedFile, expression: Expression): boolean {
  const asked = new Set<Expression>();
  const isKin = (name: string): boolean => file.project.isA(name, "Reflector") === true;
  const holdsReflectors = (start: Expression): boolean => {
    // In `$class = $class->getParentClass()` the other sources decide.
    if (asked.has(start)) return true;
    asked.add(start);
    return everySource(file, start, (node, depth) => {
      if (node.kind === "methodCall" && GIVES_REFLECTORS[depth]?.test(memberName(node) ?? "")) {
        if (holdsReflectors(node.object)) return true;
      }
      if (node.kind === "null" || node.kind === "boolean") return true;
      let type: Type | undefined = file.typeOf(node);
      for (let level = 0; level < depth; level++) type = type?.is("array") ? type.element : undefined;
      return type?.classes?.every(isKin);
    });
  };
  return holdsReflectors(expression);
}
