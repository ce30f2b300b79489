import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { methodCallsNamed } from "./calls.js";

type Bearer = "parameter" | "property";

/** The files that instantiate whatever attributes they find on parameters, or on properties. */
export const attributeReaders = defineFact<1>({
  name: "attributeReaders",
  collect({ tree }, emit) {
    const takesAll = methodCallsNamed(tree, "getattributes").some(({ args }) => args.length === 0);
    if (!takesAll || methodCallsNamed(tree, "newinstance").length === 0) return;
    if (/getParameters|ReflectionParameter/i.test(tree.source)) emit("parameter", 1);
    if (/getPropert(y|ies)|ReflectionProperty/i.test(tree.source)) emit("property", 1);
  },
});

/** PHP checks an attribute's target only when it is instantiated. */
export function instantiatesEveryAttribute(project: Project, bearer: Bearer): boolean {
  return project.facts(attributeReaders, bearer).length > 0;
}
