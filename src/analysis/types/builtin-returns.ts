import type { Call } from "../../syntax/index.js";
import type { AnalysedFile } from "../analysed-file.js";
import { Type } from "./type.js";

const STRING_LISTS = new Set(["explode", "str_split", "mb_str_split"]);
const SUBJECT_POSITIONS = new Map([
  ["str_replace", 2],
  ["str_ireplace", 2],
  ["substr_replace", 0],
  ["preg_replace", 2],
  ["preg_replace_callback", 2],
  ["mb_convert_encoding", 0],
]);
const KEEP_VALUES = new Set(["array_values", "array_filter", "array_unique", "array_slice", "array_reverse"]);

/** Says more than the signature does, where the arguments decide what a builtin returns. */
export function refineBuiltinReturn(file: AnalysedFile, name: string, call: Call, declared: Type): Type {
  const types = (): Type[] => call.args.map(({ value }) => file.typeOf(value));
  // PHP 7 returns false from many string functions where PHP 8 throws or returns "".
  if (file.target < "8.0" && !declared.is("bool", "int", "float", "null")) {
    return declared.mayBe("object") ? Type.UNKNOWN : declared.or(Type.of("false"));
  }
  if (call.args.some((argument) => argument.spread || argument.name)) return declared;
  if (STRING_LISTS.has(name)) return Type.arrayOf(Type.of("string"));
  if (name === "array_keys") return Type.arrayOf(Type.of("int", "string"));
  if (KEEP_VALUES.has(name)) return Type.arrayOf(types()[0]?.element ?? Type.UNKNOWN);
  if ((name === "min" || name === "max") && call.args.length > 1) return Type.union(types()).defined();
  if (name === "microtime")
    return call.args.length === 0 ? Type.of("string") : types()[0]!.is("true") ? Type.of("float") : declared;
  if ((name === "print_r" || name === "var_export") && types()[1]?.is("true")) return Type.of("string");
  const position = SUBJECT_POSITIONS.get(name);
  const subject = position === undefined ? undefined : types()[position];
  if (!subject?.isKnown) return declared;
  return subject.is("array")
    ? declared.without("string")
    : subject.mayBe("array")
      ? declared
      : declared.without("array");
}
