import { parseDocType, type DocType } from "./doc-type.js";
import { wordsOf, type DocTag } from "./docblock.js";

/** The parts of a `@param`, `@return` or `@var` tag. */
export interface TypedTag {
  tag: DocTag;
  /** Undefined if the tag has no type, or one that cannot be read. */
  type: DocType | undefined;
  /** Without its `$`. */
  variable: string | undefined;
  /** What the tag says besides. */
  words: string;
}

const VARIABLE = /^\s*(?:&\s*)?(?:\.\.\.\s*)?\$([\w\x80-\xff]+)/;
const LATER_VARIABLE = /\$([\w\x80-\xff]+)/;

export function readTypedTag(tag: DocTag): TypedTag {
  const parsed = parseDocType(tag.body);
  const rest = tag.body.slice(parsed?.end ?? 0);
  const variable = tag.name.endsWith("return") ? null : (parsed ? VARIABLE : LATER_VARIABLE).exec(rest);
  const words = wordsOf(parsed && variable ? rest.slice(variable[0].length) : rest);
  return { tag, type: parsed?.type, variable: variable?.[1], words };
}
