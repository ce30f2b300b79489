import {
  isSameName,
  Type,
  type ClassInfo,
  type Comment,
  type Declaration,
  type ParameterInfo,
  type TransformFile,
} from "phplift/transform";
import type { Annotation, Entry, Value } from "./parse.js";

const FLAGS: Record<string, number> = {
  TARGET_CLASS: 1,
  TARGET_FUNCTION: 2,
  TARGET_METHOD: 4,
  TARGET_PROPERTY: 8,
  TARGET_CLASS_CONSTANT: 16,
  TARGET_ALL: 63,
  IS_REPEATABLE: 64,
};
const TARGETS: Partial<Record<Declaration["kind"], string>> = {
  class: "TARGET_CLASS",
  function: "TARGET_FUNCTION",
  method: "TARGET_METHOD",
  propertyDeclaration: "TARGET_PROPERTY",
  constantDeclaration: "TARGET_CLASS_CONSTANT",
};

/** Arguments that the constructor takes, but that the library's attribute reader passes over. */
const UNREAD_ARGUMENTS: Partial<Record<string, string[]>> = {
  "Doctrine\\ORM\\Mapping\\Table": ["indexes", "uniqueConstraints"],
  "Doctrine\\ORM\\Mapping\\JoinTable": ["joinColumns", "inverseJoinColumns"],
};

export function classNamed(name: string, doc: Comment, file: TransformFile): ClassInfo | undefined {
  return file.project.findClass(file.names.at(doc).resolveClass(name, doc.start));
}

export function isAttribute(info: ClassInfo | undefined): info is ClassInfo {
  return info?.origin !== "builtin" && (info?.attributes?.some((name) => isSameName(name, "Attribute")) ?? false);
}

/** Whether the class's `#[Attribute]` lets it stand that many times on the declaration. */
export function mayStandOn(
  declaration: Declaration,
  times: number,
  { attributeFlags = "TARGET_ALL" }: ClassInfo,
): boolean {
  const flags = (attributeFlags.match(/[A-Z_]{6,}|\d+/g) ?? []).reduce(
    (all, word) => all | (FLAGS[word] ?? Number(word)),
    0,
  );
  return (flags & FLAGS[TARGETS[declaration.kind]!]!) !== 0 && (times === 1 || (flags & FLAGS.IS_REPEATABLE!) !== 0);
}

/** Why PHP would not build the same object from these arguments. */
export function faultIn(annotation: Annotation, doc: Comment, file: TransformFile): string | undefined {
  const info = classNamed(annotation.name, doc, file);
  const constructor = info && file.project.findMember(info, "method", "__construct");
  if (!constructor || constructor === "unknown") return "an annotation's class or one of its parents is unknown";
  if (annotation.args.some(({ key }) => UNREAD_ARGUMENTS[info.name]?.includes(key ?? "")))
    return "Doctrine reads these nested annotations only as attributes of their own";
  const parameters = constructor === "absent" ? [] : constructor.info.parameters;
  if (!binds(annotation.args, parameters, doc, file)) return "the arguments do not fit the attribute's constructor";
  return annotation.args.map(({ value }) => faultInValue(value, doc, file)).find(Boolean);
}

function faultInValue(value: Value, doc: Comment, file: TransformFile): string | undefined {
  if (value.kind === "annotation")
    return file.target < "8.1" ? "a nested annotation needs PHP 8.1" : faultIn(value, doc, file);
  const parts = value.kind === "list" ? value.entries.map(({ key }) => key ?? "") : [value.code];
  // Doctrine also tries a class's name as a global one.
  const owners = parts.flatMap((code) => /^([\w\\]+)::/.exec(code)?.[1] ?? []).filter((name) => name !== "self");
  if (owners.some((name) => !classNamed(name, doc, file) && (file.project.findClass(name) ?? name.includes("\\"))))
    return "a constant's class may be another one in PHP";
  return value.kind === "list"
    ? value.entries.map((entry) => faultInValue(entry.value, doc, file)).find(Boolean)
    : undefined;
}

function binds(args: Entry[], parameters: ParameterInfo[], doc: Comment, file: TransformFile): boolean {
  const rest = parameters.find(({ variadic }) => variadic);
  const bound = args.map(
    ({ key }, position) => (key ? parameters.find(({ name }) => name === key) : parameters[position]) ?? rest,
  );
  const isOrdered = args.every(({ key }, position) => key !== undefined || args[position - 1]?.key === undefined);
  const single = bound.filter((parameter) => parameter !== rest);
  // The older convention hands the constructor one array of all the arguments.
  const takesOneArray = parameters.length === 1 && /^(values|data|options)$/.test(parameters[0]!.name);
  return (
    isOrdered &&
    !(takesOneArray && args.length > 0) &&
    new Set(single).size === single.length &&
    parameters.every((parameter) => parameter.optional ?? bound.includes(parameter)) &&
    bound.every((parameter, position) => parameter && fits(args[position]!.value, parameter, doc, file))
  );
}

function fits(value: Value, { type }: ParameterInfo, doc: Comment, file: TransformFile): boolean {
  const accepted = Type.declared(type);
  if (value.kind === "list") return accepted.mayBe("array");
  if (value.kind === "scalar")
    return !value.type || accepted.mayBe(value.type) || (value.type === "int" && accepted.mayBe("float"));
  const name = classNamed(value.name, doc, file)?.name ?? "";
  return accepted.mayBe("object") && (accepted.classes?.some((base) => file.project.isA(name, base)) ?? true);
}
