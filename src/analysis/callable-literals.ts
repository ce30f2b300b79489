import { isThis, type ArrayLiteral, type Expression } from "../syntax/index.js";
import { stringPartsOf, type StringPart } from "./string-parts.js";

/** A string or an array, read as PHP would read it if it were called. */
export interface CallableLiteral {
  /** The first item of an array. */
  receiver?: StringPart;
  /** What stands before `::` in the string, which in an array is the second item. */
  qualifier?: StringPart;
  /** The name of the function or method. */
  name: StringPart[];
}

export function callableLiteralOf(node: Expression): CallableLiteral | undefined {
  if (node.kind !== "array") return isStringShaped(node) ? splitAtColons(stringPartsOf(node)) : undefined;
  const [first, second] = pairOf(node) ?? [];
  if (!first || !second) return undefined;
  const [text, ...more] = stringPartsOf(first);
  const receiver = typeof text === "string" && more.length === 0 ? text : first;
  return { receiver, ...splitAtColons(stringPartsOf(second)) };
}

/** The name, where all of it is literal text. */
export function literalNameOf({ name }: CallableLiteral): string | undefined {
  return name.length === 1 && typeof name[0] === "string" ? name[0] : undefined;
}

/** The two values of an array that has the shape of a callable. PHP 4 code passes `&$this`. */
export function pairOf({ items }: ArrayLiteral): [Expression, Expression] | undefined {
  const [first, second] = items;
  if (items.length !== 2 || !first || !second || items.some((item) => item!.key || item!.spread)) return undefined;
  return (first.byRef && !isThis(first.value)) || second.byRef ? undefined : [first.value, second.value];
}

function isStringShaped(node: Expression): boolean {
  return node.kind === "string" || node.kind === "template" || (node.kind === "binary" && node.operator === ".");
}

/** Takes `A::b` apart, whether `A` is text or an expression. */
export function splitAtColons(parts: StringPart[]): Pick<CallableLiteral, "qualifier" | "name"> {
  const [first, second] = parts;
  const nonEmpty = (rest: StringPart[]): StringPart[] => rest.filter((part) => part !== "");
  if (typeof first === "string" && first.includes("::")) {
    const colons = first.indexOf("::");
    return { qualifier: first.slice(0, colons), name: nonEmpty([first.slice(colons + 2), ...parts.slice(1)]) };
  }
  return typeof second === "string" && second.startsWith("::")
    ? { qualifier: first, name: nonEmpty([second.slice(2), ...parts.slice(2)]) }
    : { name: parts };
}
