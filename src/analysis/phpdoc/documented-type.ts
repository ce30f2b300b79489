import { enclosingClass, type Comment, type Declaration, type Node, type Parameter } from "../../syntax/index.js";
import type { TypeText } from "../declarations.js";
import { isClassType, unionOf } from "../signatures/native-type.js";
import type { SourceFile } from "../source-file.js";
import { BUILTIN_TYPES } from "../types/type-text.js";
import { parseDocType, type DocType } from "./doc-type.js";
import { parseDocblock } from "./docblock.js";
import { readTypedTag, type TypedTag } from "./typed-tags.js";
import { scratchMap } from "../scratch.js";

/** What a tag says, in PHP's own terms. */
export interface Documented {
  comment: Comment;
  tag: TypedTag;
  /** The narrowest native type that takes in the tag's. Undefined if there is none, as for `resource` or a template. */
  type: TypeText | undefined;
  /** Whether the tag says nothing but that type. */
  isBare: boolean;
}

const SYNONYMS = new Map(
  Object.entries({ integer: "int", boolean: "bool", double: "float", "array-key": "int|string", noreturn: "never" }),
);
const REFINEMENTS: [RegExp, TypeText][] = [
  [/^((non-)?(positive|negative)-int|non-zero-int|literal-int|int-mask(-of)?)$/, "int"],
  [/^[a-z-]+-string$/, "string"],
  [/^((non-empty-)?list|(non-empty|associative|callable)-array)$/, "array"],
  [/^(callable|stringable)-object$/, "object"],
  [/^pure-callable$/, "callable"],
  [/^(never-returns?|no-return)$/, "never"],
  [/^number$/, "int|float"],
  [/^numeric$/, "int|float|string"],
  [/^scalar$/, "int|float|string|bool"],
];
const TOOL = /^(phpstan|psalm|phan)-/;
const TEMPLATE_TAG = /^((phpstan|psalm|phan)-)?template(-co(ntra)?variant)?$/;
const ALIAS_TAG = /^(phpstan|psalm|phan)-(import-)?type$/;

/** The templates and aliases that a docblock declares, each with the type that it stands for where that is known. */
type LocalNames = ReadonlyMap<string, DocType | undefined>;
const localNames = scratchMap<Comment, LocalNames>();

export function documentedReturn(file: SourceFile, declaration: Declaration): Documented | undefined {
  return documented(file, declaration, "return", () => true);
}

export function documentedParameter(file: SourceFile, parameter: Parameter): Documented | undefined {
  const owner = parameter.parent as Declaration;
  return documented(file, owner, "param", ({ variable }) => variable === parameter.variable.name);
}

export function documentedProperty(file: SourceFile, declaration: Declaration, name: string): Documented | undefined {
  return documented(file, declaration, "var", ({ variable }) => (variable ?? name) === name);
}

/** The plain tag counts; a tool's own, such as `@psalm-return`, only where there is none. */
function documented(
  file: SourceFile,
  declaration: Declaration,
  name: string,
  matches: (tag: TypedTag) => boolean,
): Documented | undefined {
  const comment = declaration.doc;
  if (!comment?.text.includes(name)) return undefined;
  const tags = parseDocblock(comment)
    .tags.filter((tag) => tag.name.replace(TOOL, "") === name)
    .map(readTypedTag)
    .filter(matches);
  const plain = tags.filter(({ tag }) => tag.name === name);
  const tag = plain[0] ?? tags[0];
  if (!tag?.type) return undefined;
  const type = plain.length > 1 ? undefined : toNative(tag.type, file, declaration, new Set());
  const isBare = plain.length === 1 && tag.words === "" && isPlain(tag.type, declaration);
  return { comment, tag, type, isBare };
}

function toNative(type: DocType, file: SourceFile, place: Declaration, expanding: Set<string>): TypeText | undefined {
  switch (type.kind) {
    case "arrayOf":
      return "array";
    case "literal":
      return type.type;
    case "indirect":
      return undefined;
    case "union":
    case "conditional":
    case "intersection": {
      const members = type.members.map((member) => toNative(member, file, place, expanding));
      if (!members.every((member) => member !== undefined)) return undefined;
      if (type.kind !== "intersection") return unionOf(members);
      const areClasses = members.every((member) => isClassType(member) && !member.includes("|"));
      return areClasses ? unionOf(members).replaceAll("|", "&") : undefined;
    }
    case "name":
    case "shape": {
      const names = namesAround(place).find((some) => some.has(type.name));
      if (!names) return nativeOfName(type.name, file, place);
      const aliased = expanding.has(type.name) ? undefined : names.get(type.name);
      return aliased && toNative(aliased, file, place, new Set([...expanding, type.name]));
    }
  }
}

function nativeOfName(name: string, file: SourceFile, place: Node): TypeText | undefined {
  const keyword = name === "$this" ? "static" : name.toLowerCase();
  if (/^(self|static|parent)$/.test(keyword)) {
    const owner = place.kind === "function" ? undefined : enclosingClass(place);
    return (keyword === "parent" ? owner?.extends : owner) ? keyword : undefined;
  }
  if (BUILTIN_TYPES.has(keyword)) return keyword;
  // PHP does not reserve the other words, so with a capital they name classes.
  const pseudo = SYNONYMS.get(name) ?? REFINEMENTS.find(([pattern]) => pattern.test(name))?.[1];
  if (pseudo || name === "resource" || name.includes("-")) return pseudo;
  const className = file.names.at(place).resolveClass(name, place.start);
  return isClassType(className.toLowerCase()) ? className : undefined;
}

function isPlain(type: DocType, place: Declaration): boolean {
  if (type.kind === "union" || type.kind === "intersection") return type.members.every((one) => isPlain(one, place));
  if (type.kind !== "name" || type.parameters.length > 0) return false;
  const isRicher = type.name === "$this" || type.name === "numeric" || /(?<!^array)-/.test(type.name);
  return !isRicher && !namesAround(place).some((names) => names.has(type.name));
}

function namesAround(place: Declaration): LocalNames[] {
  return [place.doc, enclosingClass(place)?.doc].flatMap((comment) => (comment ? [namesIn(comment)] : []));
}

function namesIn(comment: Comment): LocalNames {
  const known = localNames.get(comment);
  if (known) return known;
  const names = new Map<string, DocType | undefined>();
  for (const { name, body } of parseDocblock(comment).tags) {
    if (!TEMPLATE_TAG.test(name) && !ALIAS_TAG.test(name)) continue;
    const [head = "", own = ""] = /^([^\s=]+)\s*=?\s*/.exec(body) ?? [];
    if (name.endsWith("import-type")) names.set(/\sas\s+(\S+)/.exec(body)?.[1] ?? own, undefined);
    else names.set(own, ALIAS_TAG.test(name) ? parseDocType(body.slice(head.length))?.type : undefined);
  }
  localNames.set(comment, names);
  return names;
}
