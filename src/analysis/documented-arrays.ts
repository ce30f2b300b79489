import {
  enclosingClass,
  enclosingFunction,
  isThis,
  memberName,
  type Comment,
  type Expression,
} from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { DocType } from "./phpdoc/doc-type.js";
import { parseDocblock } from "./phpdoc/docblock.js";
import { readTypedTag } from "./phpdoc/typed-tags.js";
import { reachingWrites, writtenValue } from "./reaching-writes.js";

/** Whether this file's docblocks, or a property's default, say that the value is an array. That is no proof. */
export function isMeantAsArray(node: Expression, file: AnalysedFile): boolean {
  if (node.kind === "variable") {
    if (documentsArray(enclosingFunction(node)?.doc, "param", node.name)) return true;
    const values = reachingWrites(file, node).map(writtenValue);
    return (
      values.length > 0 && values.every((value) => value && value.kind !== "variable" && isMeantAsArray(value, file))
    );
  }
  const { kind } = node;
  if (kind !== "property" && kind !== "methodCall" && kind !== "staticProperty" && kind !== "staticCall") return false;
  const owner = enclosingClass(node);
  if (!owner) return false;
  if ("object" in node ? !isThis(node.object) : file.resolveClass(node.class) !== file.classNameOf(owner)) return false;
  const name = memberName(node);
  return owner.members.some((member) => {
    if (member.kind === "method") {
      return "args" in node && member.name.name === name && documentsArray(member.doc, "return");
    }
    if (member.kind !== "propertyDeclaration" || "args" in node) return false;
    const item = member.items.find((candidate) => candidate.name.name === name);
    return item !== undefined && (documentsArray(member.doc, "var") || item.default?.kind === "array");
  });
}

function documentsArray(doc: Comment | null | undefined, tagName: string, variable?: string): boolean {
  const tags = doc ? parseDocblock(doc).tags.filter(({ name }) => name === tagName) : [];
  const type = tags.map(readTypedTag).find((tag) => variable === undefined || tag.variable === variable)?.type;
  return type !== undefined && isArrayType(type);
}

function isArrayType(type: DocType): boolean {
  if (type.kind === "union") return type.members.every(isArrayType);
  return type.kind === "arrayOf" || ("name" in type && /^(non-empty-)?(array|list)$/i.test(type.name));
}
