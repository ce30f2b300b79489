import { enclosingFunction, isInside, type FunctionDeclaration, type Method, type Node } from "../../syntax/index.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase } from "../names.js";
import type { SourceFile } from "../source-file.js";
import { methodCallsNamed } from "./calls.js";
import { reflectedClasses } from "./reflection.js";
import { argumentRoute, propertyKey, routesOf, type Route } from "./routes.js";
import { genericWritesIn } from "./writes.js";

/**
 * What a function does to whatever object or class it is given.
 * - `writes`: sets its properties, whatever their visibility.
 * - `walks`: loops over it by reference, which binds each public property.
 * - `skipsConstructor`: makes an instance without running the constructor.
 */
type Power = "writes" | "walks" | "skipsConstructor";

/** By power: the arguments that are subject to it. */
export const helperArguments = defineFact<Route>({
  name: "helperArguments",
  collect(file, emit) {
    const note = (power: Power, nodes: readonly Node[]): void => {
      for (const { name, parameters } of nodes.flatMap((node) => helpersAround(file, node))) {
        parameters.forEach((_, position) => emit(power, argumentRoute(name.name, position)));
      }
    };
    note("writes", genericWritesIn(file));
    for (const loop of file.tree.all("foreach")) {
      const { subject } = loop;
      const owner = loop.byRef && subject.kind === "variable" ? enclosingFunction(loop) : undefined;
      if (owner?.kind !== "function" && owner?.kind !== "method") continue;
      const position = owner.parameters.findIndex(
        ({ variable, type }) => file.text(variable) === file.text(subject) && !(type && /array$/.test(file.text(type))),
      );
      if (position >= 0) emit("walks", argumentRoute(owner.name.name, position));
    }
    const makers = methodCallsNamed(file.tree, "newinstancewithoutconstructor");
    if (makers.length > 0 && reflectedClasses(file).includes(undefined)) note("skipsConstructor", makers);
  },
});

/** Whether the project gives the class or an instance, or else that property's name, to a function with the power. */
export function isGivenToHelper(project: Project, info: ClassInfo, power: Power, property?: string): boolean {
  const subject = new Set(project.facts(helperArguments, power).map(({ value }) => value));
  if (subject.size === 0) return false;
  const keys = [info, ...project.descendantsOf(info).classes].map(({ name }) => name);
  if (property !== undefined) keys.push(propertyKey(property));
  return keys.some((key) => routesOf(project, foldCase(key)).some((route) => subject.has(route)));
}

/** The entry points of the usual form, serializer and mapper packages, whose code is not read. */
const FILLS_PUBLIC_PROPERTIES =
  /^(->)?(deserialize|denormalize|hydrate|populate|fill|map|maparray|mapobject|setvalue|createform|createformbuilder|setdefaults)\(/;

/** Whether code that is given the class or an instance may write its public properties without naming them. */
export function mayBeFilled(project: Project, info: ClassInfo): boolean {
  return (
    isGivenToHelper(project, info, "walks") ||
    [info, ...project.descendantsOf(info).classes].some(({ name }) =>
      routesOf(project, foldCase(name)).some((route) => FILLS_PUBLIC_PROPERTIES.test(route)),
    )
  );
}

/** The named function that holds the node, and the methods of the file that call it. */
function helpersAround({ tree }: SourceFile, node: Node): (FunctionDeclaration | Method)[] {
  let helper = enclosingFunction(node);
  while (helper && helper.kind !== "function" && helper.kind !== "method") helper = enclosingFunction(helper);
  if (!helper) return [];
  const calls = methodCallsNamed(tree, foldCase(helper.name.name));
  const callers = tree.all("method").filter((method) => calls.some((call) => isInside(call, method)));
  return [helper, ...callers].filter(({ name }) => name.name !== "__construct");
}
