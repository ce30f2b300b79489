import { enclosingClass, enclosingFunction, type Node, type Property } from "../../syntax/index.js";
import { defineFact } from "../index/summarise.js";
import { literalString } from "../literals.js";
import { foldCase } from "../names.js";
import { declaredProperties } from "../properties/declared.js";
import type { Passing } from "../properties/passing.js";
import { classesNamedIn, localClassesOf } from "../properties/receivers.js";
import { ANY_PROPERTY, propertyWritesIn, type LocalWrite } from "../properties/writes.js";
import type { SourceFile } from "../source-file.js";
import { judgeComputedName, type Computed } from "./computed-names.js";
import { originOf } from "./origins.js";

/** A write that makes the property if the object lacks it. */
export interface CreatingWrite {
  /** Or `ANY_PROPERTY`, for a computed name. */
  name: string;
  computed?: Computed;
  isThis?: true;
  /** It reads the property first: to change it `inPlace`, as `$a->list[] = 1` does, or to `replace` it, as `++` does. */
  reads?: "inPlace" | "replace";
  /** It stands in `__set`, so that it does not go there again. */
  inSetter?: true;
  /** The class whose code it is, for a write to another object. */
  from?: string;
  /** All the classes that the object may have, if there are several. */
  among?: readonly string[];
  /** It is an argument, and a write only if the callee takes it by reference. */
  passing?: Passing;
}

/** The key, in `creatingWrites`, of the writes to objects of unknown class in the files that name this one. */
export function nearbyKey(className: string): string {
  return `near ${foldCase(className)}`;
}

/** By the object's class in lower case, or else by the route on which it came, and by `nearbyKey`. */
export const creatingWrites = defineFact<CreatingWrite>({
  name: "creatingWrites",
  collect(file, emit) {
    const strays = new Set<string>();
    for (const [name, writes] of propertyWritesIn(file)) {
      for (const write of writes) {
        const { node, on } = write;
        if (node.kind !== "property" || on === "stdClass" || !mayCreate(name, write)) continue;
        if (isOnlyForOldVersions(node, file)) continue;
        const origin = on === undefined ? originOf(node.object, file) : { class: foldCase(on) };
        if (origin?.class === undefined && !write.passing) strays.add(name);
        const key = origin?.class ?? origin?.route;
        if (key === undefined || key === "stdclass" || write.inAnyScope) continue;
        const names = name === ANY_PROPERTY ? judgeComputedName(node, file) : [name];
        // A function that fills any object it is given is mostly given the names that the class declares.
        const computed = names === "foreign" && origin?.route ? "unchecked" : names;
        if (typeof computed === "string") emit(key, { name, computed, ...describe(write, node, file) });
        else for (const one of computed) emit(key, { name: one, ...describe(write, node, file) });
      }
    }
    if (strays.size === 0) return;
    // One name stands for them all, since a class is unlikely to declare each of several.
    const name = strays.size === 1 ? [...strays][0]! : ANY_PROPERTY;
    for (const className of classesNamedIn(file)) emit(nearbyKey(className), { name });
  },
});

/** By property name: those that `property_exists` asks about, or that `unset` takes away. */
export const namesAskedFor = defineFact<true>({
  name: "namesAskedFor",
  collect(file, emit) {
    for (const { args } of file.callsNamed("property_exists")) {
      const name = literalString(args[1]?.value);
      // Once its constructor has run, an object has the property either way; its class does not.
      if (name !== undefined) emit(name, true);
      else if (args[0] && file.classNamedBy(args[0].value) !== undefined) emit(ANY_PROPERTY, true);
    }
    for (const { operands } of file.tree.all("unset")) {
      for (const operand of operands)
        if (operand.kind === "property" && operand.name.kind === "identifier") emit(operand.name.name, true);
    }
  },
});

function mayCreate(name: string, { node, how, isThis, passing }: LocalWrite): boolean {
  if (how === "unset" || how === "nested") return false;
  if (how === "passed" && !passing?.function && !(isThis && passing?.class)) return false;
  return !isThis || !declaredProperties(enclosingClass(node)!).has(name);
}

/** Behind a test of `PHP_VERSION_ID` that fails from 8.2 on, which is where these writes begin to matter. */
function isOnlyForOldVersions(node: Node, file: SourceFile): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind !== "if" || parent.test.kind !== "binary") continue;
    const [, operator, version] = /^\\?PHP_VERSION_ID\s*(<|>=)\s*(\d+)$/.exec(file.text(parent.test)) ?? [];
    if (Number(version) <= 80200 && inner === (operator === "<" ? parent.then : parent.else)) return true;
  }
  return false;
}

function describe(write: LocalWrite, node: Property, file: SourceFile): Omit<CreatingWrite, "name"> {
  const { isThis, from, passing } = write;
  const among = isThis ? undefined : localClassesOf(file, node.object);
  return {
    isThis,
    reads: readingOf(write),
    inSetter: (isThis && isInSetter(node)) || undefined,
    from: isThis ? undefined : from,
    among: among && among.length > 1 ? among : undefined,
    passing,
  };
}

export function readingOf({ how, node: { parent } }: LocalWrite): CreatingWrite["reads"] {
  if (how === "assign") return undefined;
  return how === "modify" && (parent?.kind === "assign" || parent?.kind === "update") ? "replace" : "inPlace";
}

function isInSetter(node: Node): boolean {
  const owner = enclosingFunction(node);
  return owner?.kind === "method" && foldCase(owner.name.name) === "__set";
}
