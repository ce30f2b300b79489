import {
  enclosingClass,
  enclosingFunction,
  isThis,
  memberName,
  type Expression,
  type FunctionLike,
  type Node,
  type Property,
  type Variable,
} from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import { defineFact } from "../index/summarise.js";
import { literalString } from "../literals.js";
import { foldCase } from "../names.js";
import { declaredProperties } from "../properties/declared.js";
import type { Passing } from "../properties/passing.js";
import { localClassesOf } from "../properties/receivers.js";
import { ANY_PROPERTY, propertyWritesIn, type LocalWrite } from "../properties/writes.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";

/** A write that makes the property if the object lacks it. */
export interface CreatingWrite {
  /** Or `ANY_PROPERTY`, for a computed name that nothing checks. */
  name: string;
  isThis?: true;
  /** It reads the property first, as `$a->list[] = 1` does, and so goes to `__get`. */
  readsFirst?: true;
  /** It stands in `__set`, so that it does not go there again. */
  inSetter?: true;
  /** The class whose code it is, for a write to another object. */
  from?: string;
  /** All the classes that the object may have, if there are several. */
  among?: readonly string[];
  /** It is an argument, and a write only if the function takes it by reference. */
  passing?: Passing;
}

const CHECKS_THE_NAME =
  /\b(property_exists|get_object_vars|get_class_vars|in_array|array_key_exists|hasProperty|getProperties|switch|isset)\s*\(|foreach\s*\(\s*\$this\s+as/i;
const RESTORES_ITS_OWN = /^(__(unserialize|wakeup|clone|set_state|destruct)|unserialize)$/i;
const MOST_STEPS = 3;
const SCALAR_TYPE = /^\??(void|never|mixed|int|float|string|bool|array|iterable|callable|object)$/i;

/** By the object's class in lower case, or else by the function that gave the object, as `makers` names it. */
export const creatingWrites = defineFact<CreatingWrite>({
  name: "creatingWrites",
  collect(file, emit) {
    for (const [name, writes] of propertyWritesIn(file)) {
      for (const write of writes) {
        const { node, on, from, how, passing } = write;
        if (node.kind !== "property" || on === "stdClass" || !mayCreate(name, write)) continue;
        if (name === ANY_PROPERTY && !takesAnyName(node, file)) continue;
        const key = on === undefined ? originOf(node.object, file) : foldCase(on);
        if (key === undefined || key === "stdclass") continue;
        const among = write.isThis ? undefined : localClassesOf(file, node.object);
        emit(key, {
          name,
          isThis: write.isThis,
          readsFirst: how !== "assign" || undefined,
          inSetter: (write.isThis && methodNameAround(node) === "__set") || undefined,
          from: write.isThis ? undefined : from,
          among: among && among.length > 1 ? among : undefined,
          passing,
        });
      }
    }
  },
});

/** By class name in lower case: the functions and methods that return an instance. */
export const makers = defineFact<string>({
  name: "makers",
  collect(file, emit) {
    const note = (maker: FunctionLike | undefined, made: Node): void => {
      const className = file.resolveClass(made);
      if (className === undefined) return;
      if (maker?.kind === "function") emit(foldCase(className), makerKey("", maker.name.name));
      if (maker?.kind === "method")
        emit(foldCase(className), makerKey(file.classNameOf(enclosingClass(maker)!), maker.name.name));
    };
    for (const maker of [...file.tree.all("function"), ...file.tree.all("method")]) {
      const type = maker.returnType?.kind === "nullableType" ? maker.returnType.type : maker.returnType;
      if (type?.kind === "namedType" && !SCALAR_TYPE.test(type.text)) note(maker, type);
    }
    for (const node of file.tree.all("new"))
      if (node.parent?.kind === "return") note(enclosingFunction(node), node.class);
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

function mayCreate(name: string, { node, how, isThis, inAnyScope, passing }: LocalWrite): boolean {
  if (inAnyScope || how === "unset" || how === "nested" || (how === "passed" && !passing?.function)) return false;
  return !isThis || !declaredProperties(enclosingClass(node)!).has(name);
}

function methodNameAround(node: Node): string {
  const owner = enclosingFunction(node);
  return owner?.kind === "method" ? foldCase(owner.name.name) : "";
}

/** Whether a computed name comes from outside unchecked: as a parameter, or as a key of a loop. */
function takesAnyName(access: Property, file: SourceFile): boolean {
  const { name, parent } = access;
  const owner = enclosingFunction(access);
  if (name.kind !== "variable" || parent?.kind !== "assign" || RESTORES_ITS_OWN.test(methodNameAround(access)))
    return false;
  if (owner && CHECKS_THE_NAME.test(file.text({ start: owner.start, end: access.start }))) return false;
  return file
    .scopeOf(name)
    .occurrences(name.name)
    .some((use) =>
      use.parent?.kind === "foreach"
        ? use.parent.key === use && use.parent.subject.kind !== "array"
        : use.parent?.kind === "parameter" && owner?.modifiers.every((modifier) => !/^pr/.test(modifier.name)),
    );
}

function makerKey(className: string, name: string): string {
  return foldCase(`${className}::${name}`);
}

/** The class or the maker that the object was last seen to come from. A wrong guess costs only a needless attribute. */
function originOf(object: Expression, file: SourceFile, steps: number = 0): string | undefined {
  switch (object.kind) {
    case "new":
      return foldCase(file.resolveClass(object.class) ?? "") || undefined;
    case "variable":
    case "property": {
      const value = steps < MOST_STEPS ? lastValueOf(object, file) : undefined;
      if (value) return originOf(value, file, steps + 1);
      return steps > 0 ? foldCase(localClassesOf(file, object)?.[0] ?? "") || undefined : undefined;
    }
    case "call":
      return makerKey("", calledName(object));
    case "staticCall":
    case "methodCall": {
      const owner =
        object.kind === "staticCall" ? file.resolveClass(object.class) : localClassesOf(file, object.object)?.[0];
      return owner && makerKey(owner, memberName(object) ?? "");
    }
    default:
      return undefined;
  }
}

function lastValueOf(holder: Variable | Property, file: SourceFile): Expression | undefined {
  let write: Node | undefined;
  if (holder.kind === "variable") {
    const uses = file.scopeOf(holder).occurrences(holder.name);
    write = uses.findLast((use) => use.start < holder.start && localAccessOf(use) === "assign");
  } else if (isThis(holder.object)) {
    const writes = propertyWritesIn(file).get(memberName(holder) ?? "");
    write = writes?.find(({ node, isThis }) => isThis && enclosingClass(node) === enclosingClass(holder))?.node;
  }
  return write?.parent?.kind === "assign" ? write.parent.value : undefined;
}
