import { enclosingClass, type Node } from "../../syntax/index.js";
import type { TypeText } from "../declarations.js";
import type { Project } from "../index/project.js";
import { foldCase, isSameName } from "../names.js";
import type { ResolvedFile } from "../resolved-file.js";
import { BUILTIN_TYPES } from "../types/type-text.js";
import type { PhpVersion } from "../versions.js";

export type TypePosition = "parameter" | "return" | "property";

/** Classes come first, by name. */
const ORDER = "parent self static object callable iterable array int float string bool true false null".split(" ");
const MOST_MEMBERS = 3;
const SINCE: Record<string, PhpVersion> = {
  null: "7.1",
  void: "7.1",
  iterable: "7.1",
  object: "7.2",
  mixed: "8.0",
  never: "8.1",
};

export function isClassType(member: string): boolean {
  return !BUILTIN_TYPES.has(member);
}

/** The union of these types in one order, without the members that PHP rejects as redundant. */
export function unionOf(types: readonly TypeText[]): TypeText {
  const members = [...new Map(types.flatMap((type) => type.split("|")).map((one) => [foldCase(one), one])).values()];
  const has = (wanted: string): boolean => members.some((member) => isSameName(member, wanted));
  if (members.length === 1) return members[0]!;
  if (has("mixed")) return "mixed";
  if (has("void") || has("never"))
    return unionOf(members.flatMap((member) => (member === "never" ? [] : member === "void" ? "null" : member)));
  if (has("true") && has("false") && !has("bool")) members.push("bool");
  const isRedundant = (member: string): boolean => {
    if (member === "true" || member === "false") return has("bool");
    if (has("iterable") && (member === "array" || isSameName(member, "Traversable"))) return true;
    if (has("object") && (isClassType(member) || /^(self|static|parent)$/.test(member))) return true;
    if (member === "static") return has("self");
    const parts = member.split("&");
    const takesItIn = (other: string): boolean =>
      other !== member && other.split("&").every((part) => parts.some((own) => isSameName(own, part)));
    return parts.length > 1 && members.some(takesItIn);
  };
  return members
    .filter((member) => !isRedundant(member))
    .sort((a, b) => ORDER.indexOf(a) - ORDER.indexOf(b) || (foldCase(a) < foldCase(b) ? -1 : 1))
    .join("|");
}

/** The type itself, or the nearest wider one that the target takes in that position. */
export function nativeTypeOn(target: PhpVersion, position: TypePosition, type: TypeText): TypeText | undefined {
  const isFalseAlone = /^false(\|null)?$/.test(type);
  const members = unionOf(
    type.split("|").map((member) => {
      if (member === "static" && (target < "8.0" || position !== "return")) return "self";
      return target < "8.2" && (member === "true" || (member === "false" && isFalseAlone)) ? "bool" : member;
    }),
  ).split("|");
  const isForbidden = (member: string): boolean =>
    target < (Object.hasOwn(SINCE, member) ? SINCE[member]! : "7.0") ||
    (member.includes("&") && target < (members.length > 1 ? "8.2" : "8.1")) ||
    (position !== "return" && (member === "void" || member === "never")) ||
    (position === "property" && member === "callable");
  const others = members.filter((member) => member !== "null").length;
  if (members.some(isForbidden) || (others === 0 && target < "8.2") || (others > 1 && target < "8.0")) return undefined;
  return members.join("|");
}

/** A proved type as a person would declare it: `bool` for `true`, and nothing for `null` alone or a medley. */
export function tidyType(proved: TypeText): TypeText | undefined {
  const type = unionOf(
    proved
      .split("|")
      .map((one) => (one === "true" || (/^false(\|null)?$/.test(proved) && one === "false") ? "bool" : one)),
  );
  const members = type.split("|").filter((member) => member !== "null");
  const isVague = members.length > MOST_MEMBERS || (members.length > 1 && members.includes("object"));
  return members.length === 0 || isVague ? undefined : type;
}

/** Whether each class in the type is one that an object can be an instance of, under its own name. */
export function namesRealClasses(project: Project, type: TypeText): boolean {
  return type.split(/[|&]/).every((name) => {
    if (!isClassType(name)) return true;
    const info = project.findClass(name);
    return info !== undefined && info.type !== "trait" && !info.isAnonymous && isSameName(info.name, name);
  });
}

export function spellType(file: ResolvedFile, type: TypeText, place: Node): string {
  const members = withoutRepeatedClass(file, type.split("|"), place);
  const spell = (name: string): string =>
    isClassType(name) ? file.spellClass(file.project.findClass(name)?.name ?? name, place) : name;
  if (members.length === 2 && members[1] === "null" && !type.includes("&")) return `?${spell(members[0]!)}`;
  return members
    .map((member) => member.split("&").map(spell).join("&"))
    .map((member) => (members.length > 1 && member.includes("&") ? `(${member})` : member))
    .join("|");
}

/** PHP 8.5 refuses `self` or `parent` beside the name of the same class. */
function withoutRepeatedClass(file: ResolvedFile, members: string[], place: Node): string[] {
  const owner = members.length > 1 ? enclosingClass(place) : undefined;
  if (!owner) return members;
  const meant = [
    members.includes("self") ? file.classNameOf(owner) : "",
    members.includes("parent") && owner.extends ? file.resolveName(owner.extends) : "",
  ];
  return members.filter((member) => !meant.some((name) => isSameName(name, member)));
}
