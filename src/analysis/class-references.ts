import { enclosingClass, isThis, memberName, type Expression, type Node } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import { positionalArguments } from "./arguments.js";
import { relativeClassName } from "./names.js";
import type { StringPart } from "./string-parts.js";

const CLASS_NAME = /^\\?[a-z_\x80-\xff][\w\x80-\xff]*(\\[a-z_\x80-\xff][\w\x80-\xff]*)*$/i;

/** A class that is named by a value, as in `'Foo'`, `Foo::class`, `__CLASS__` or `get_called_class()`. */
export interface ClassReference {
  /** How to write it before `::`. */
  spelling: string;
  /** With `static` taken as the enclosing class. Undefined for the parent of a trait. */
  name: string | undefined;
  relative?: RelativeClass;
}

export type RelativeClass = "self" | "static" | "parent";

export function relativeClassIn(text: string): RelativeClass | undefined {
  return /^(self|static|parent)$/i.test(text) ? (text.toLowerCase() as RelativeClass) : undefined;
}

/** Whether the text is a class's or a function's name, qualified or not. */
export function isQualifiedName(text: string): boolean {
  return CLASS_NAME.test(text);
}

/** Whether the text can stand after `->` or `::` as it is. */
export function isIdentifier(text: string): boolean {
  return !text.includes("\\") && CLASS_NAME.test(text);
}

export function classReferenceOf(part: StringPart, place: Node, file: AnalysedFile): ClassReference | undefined {
  if (typeof part === "string") {
    const relative = relativeClassIn(part);
    if (relative) return relativeReference(relative, place, file);
    const name = part.replace(/^\\/, "");
    return isQualifiedName(part) ? { name, spelling: file.spellClass(name, place) } : undefined;
  }
  if (part.kind === "magicConstant" && part.name === "__CLASS__") return relativeReference("self", place, file);
  if (isCalledClass(part, file)) return relativeReference("static", place, file);
  if (part.kind !== "classConstant" || memberName(part)?.toLowerCase() !== "class") return undefined;
  if (isThis(part.class)) return relativeReference("static", place, file);
  if (part.class.kind !== "name") return undefined;
  const relative = relativeClassName(part.class);
  return relative
    ? relativeReference(relative, place, file)
    : { name: file.resolveName(part.class), spelling: part.class.text };
}

export function relativeReference(
  relative: RelativeClass,
  place: Node,
  file: AnalysedFile,
): ClassReference | undefined {
  const owner = enclosingClass(place);
  if (!owner) return undefined;
  if (relative !== "parent") return { spelling: relative, relative, name: file.classNameOf(owner) };
  if (owner.extends) return { spelling: relative, relative, name: file.resolveName(owner.extends) };
  return owner.type === "trait" ? { spelling: relative, relative, name: undefined } : undefined;
}

function isCalledClass(node: Expression, file: AnalysedFile): boolean {
  if (node.kind !== "call") return false;
  const name = file.builtinName(node);
  const [object] = positionalArguments(node) ?? [];
  return name === "get_called_class" || (name === "get_class" && object !== undefined && isThis(object));
}
