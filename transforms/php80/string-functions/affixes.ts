import {
  isSameCode,
  literalInteger,
  positionalArguments,
  type Expression,
  type TransformFile,
} from "phplift/transform";

/** A piece at one end of a string that is as long as the needle. */
export interface Affix {
  name: "str_starts_with" | "str_ends_with";
  /** The operands that the old code evaluates twice. */
  repeated: Expression[];
  /** An offset of `-strlen('')` is 0, which takes the whole string. */
  failsOnEmpty?: boolean;
}

/** What an offset and a length, as `substr` takes them, cut from the haystack. */
export function affixTakenBy(
  haystack: Expression,
  offset: Expression,
  length: Expression | undefined,
  needle: Expression,
  file: TransformFile,
): Affix | undefined {
  if (length && !isLengthOf(length, needle, file)) return undefined;
  if (literalInteger(offset) === 0) return length && { name: "str_starts_with", repeated: [needle] };
  if (offset.kind === "unary" && offset.operator === "-" && isLengthOf(offset.operand, needle, file)) {
    return { name: "str_ends_with", repeated: [needle], failsOnEmpty: true };
  }
  if (offset.kind !== "binary" || offset.operator !== "-") return undefined;
  const isFromTheEnd = isLengthOf(offset.left, haystack, file) && isLengthOf(offset.right, needle, file);
  return isFromTheEnd ? { name: "str_ends_with", repeated: [needle, haystack] } : undefined;
}

/** Whether `length` is `strlen(text)`, or the number that it would give. */
export function isLengthOf(length: Expression, text: Expression, file: TransformFile): boolean {
  if (length.kind === "call" && length.args.length === 1 && file.builtinName(length) === "strlen") {
    const [measured] = positionalArguments(length) ?? [];
    return measured !== undefined && isSameCode(measured, text);
  }
  const isFixed = text.kind === "string" || text.kind === "classConstant";
  const value = length.kind === "integer" && isFixed ? file.typeOf(text).value : undefined;
  return typeof value === "string" && value.length === literalInteger(length);
}
