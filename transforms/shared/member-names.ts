import { isIdentifier, join, php, quoteString, type Piece, type StringPart } from "phplift/transform";

/** The expression that joins these parts into one string. */
export function concatenation(parts: readonly StringPart[]): Piece {
  return join(
    parts.map((part) => (typeof part === "string" ? quoteString(part) : part)),
    " . ",
  );
}

/** A method's name as it is written after `->` or `::`. */
export function methodName(parts: readonly StringPart[]): Piece {
  const only = parts.length === 1 ? parts[0] : undefined;
  const isBare = typeof only === "string" ? isIdentifier(only) : only?.kind === "variable";
  return isBare ? only! : php`{${concatenation(parts)}}`;
}
