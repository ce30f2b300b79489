import { PhpSyntaxError } from "./errors.js";
import type { ArrayItem, ArrayLiteral, Expression, MatchArm, Name } from "./nodes.js";
import {
  parseArguments,
  parseClassReference,
  parseEnclosed,
  parseParenthesized,
  parseSimpleVariable,
} from "./parse-access.js";
import { parseClassAfterName } from "./parse-classes.js";
import { parseAnonymousFunction, parsePrelude, startsArrowFunction } from "./parse-functions.js";
import { parseExpression } from "./parse-operators.js";
import { parseString } from "./parse-strings.js";
import { parseName, type Parser } from "./parser.js";

/** A bare name is left for the caller, since what follows decides what it names. */
export function parsePrimary(parser: Parser): Expression | Name {
  const { start } = parser;
  switch (parser.type) {
    case "variable":
    case "$":
      return parseSimpleVariable(parser);
    case "word":
      return parser.keyword ? parseKeyword(parser) : parseName(parser);
    case "singleQuoted":
    case '"':
    case "heredoc":
    case "`":
      return parseString(parser);
    case "number":
      return parseNumber(parser);
    case "qualified":
      return /^\\(true|false|null)$/i.test(parser.text) ? parseNamedLiteral(parser) : parseName(parser);
    case "(":
      return parseParenthesized(parser);
    case "[":
      parser.next();
      return parseArray(parser, start, "short");
    case "#[":
      return parseAnonymousFunction(parser, start, parsePrelude(parser));
    default:
      return parser.unexpected();
  }
}

function parseKeyword(parser: Parser): Expression | Name {
  const { start, keyword } = parser;
  switch (keyword) {
    case "true":
    case "false":
    case "null":
      return parseNamedLiteral(parser);
    case "array":
    case "list":
      parser.next();
      parser.expect("(");
      return parseArray(parser, start, keyword === "list" ? "list" : "long");
    case "new":
      return parseNew(parser);
    case "isset":
      parser.next();
      parser.expect("(");
      return parser.node(start, { kind: "isset", operands: parser.listUntil(")", parseExpression) });
    case "empty":
    case "eval":
      parser.next();
      return parser.node(start, { kind: keyword, operand: parseEnclosed(parser, "(", ")") });
    case "exit":
    case "die":
      parser.next();
      return parser.node(start, { kind: "exit", ...parseArguments(parser) });
    case "static":
      return parser.peek() === "::" ? parseName(parser) : parseAnonymousFunction(parser, start, parsePrelude(parser));
    case "function":
      return parseAnonymousFunction(parser, start, parsePrelude(parser));
    case "fn":
      if (!startsArrowFunction(parser)) return parseName(parser);
      return parseAnonymousFunction(parser, start, parsePrelude(parser));
    case "match":
      return startsMatch(parser) ? parseMatch(parser) : parseName(parser);
    case "clone":
      return parseName(parser);
  }
  if (!/^__.*__$/.test(keyword)) return parser.atName() ? parseName(parser) : parser.unexpected();
  parser.next();
  return parser.node(start, { kind: "magicConstant", name: keyword.toUpperCase() });
}

function parseNamedLiteral(parser: Parser): Expression | Name {
  const { start } = parser;
  const word = parser.keyword || parser.text.slice(1).toLowerCase();
  parser.next();
  // PHP 7 lets a function be named `null` or `true`.
  if (parser.at("(") || parser.at("::")) {
    return parser.node(start, { kind: "name", text: parser.source.slice(start, parser.previousEnd) });
  }
  if (word === "null") return parser.node(start, { kind: "null" });
  return parser.node(start, { kind: "boolean", value: word === "true" });
}

function parseNumber(parser: Parser): Expression {
  const { start } = parser;
  const digits = parser.text.includes("_") ? parser.text.replaceAll("_", "") : parser.text;
  parser.next();
  if (/^[\d]*[.eE]/.test(digits)) return parser.node(start, { kind: "float", value: Number(digits) });
  const literal = /^0\d/.test(digits) ? `0o${digits}` : digits;
  const value = Number(literal);
  if (Number.isNaN(value)) throw new PhpSyntaxError("an octal number holds an 8 or a 9", start);
  const overflows = value >= 2 ** 63 && BigInt(literal) >= 2n ** 63n;
  return parser.node(start, { kind: overflows ? "float" : "integer", value });
}

function parseArray(parser: Parser, start: number, syntax: ArrayLiteral["syntax"]): Expression {
  const items = parser.listUntil(syntax === "short" ? "]" : ")", parseArrayItem);
  return parser.node(start, { kind: "array", syntax, items });
}

function parseArrayItem(parser: Parser): ArrayItem | null {
  if (parser.at(",")) return null;
  const { start } = parser;
  const spread = parser.eat("...");
  let key: Expression | null = null;
  let byRef = parser.eat("&");
  let value = parseExpression(parser);
  if (!spread && !byRef && parser.eat("=>")) {
    key = value;
    byRef = parser.eat("&");
    value = parseExpression(parser);
  }
  return parser.node(start, { kind: "arrayItem", key, value, byRef, spread });
}

function parseNew(parser: Parser): Expression {
  const { start } = parser;
  parser.next();
  const isAnonymous =
    parser.atKeyword("class") || parser.at("#[") || (parser.atKeyword("readonly") && parser.peek() === "class");
  if (!isAnonymous) {
    return parser.node(start, { kind: "new", class: parseClassReference(parser), ...parseArguments(parser) });
  }
  const classStart = parser.start;
  const prelude = parsePrelude(parser);
  const keywordStart = parser.start;
  parser.expectKeyword("class");
  const waiting = parser.orphans.length;
  const argumentList = parseArguments(parser);
  // The arguments stand inside the class's text but belong to the scope around it.
  const args = parser.orphans.splice(waiting);
  const declaration = parseClassAfterName(parser, classStart, { prelude, type: "class", name: null, keywordStart });
  parser.orphans.splice(-1, 0, ...args);
  return parser.node(start, { kind: "new", class: declaration, ...argumentList });
}

/** Before PHP 8, `match(...)` calls a function. */
function startsMatch(parser: Parser): boolean {
  return parser.decide(() => {
    parser.next();
    return parser.at("(") && parser.attempt(() => parseArguments(parser) && parser.at("{"));
  });
}

function parseMatch(parser: Parser): Expression {
  const { start } = parser;
  parser.next();
  const subject = parseEnclosed(parser, "(", ")");
  parser.expect("{");
  return parser.node(start, { kind: "match", subject, arms: parser.listUntil("}", parseMatchArm) });
}

function parseMatchArm(parser: Parser): MatchArm {
  const { start } = parser;
  let conditions: Expression[] | null = null;
  if (parser.eatKeyword("default")) {
    parser.eat(",");
    parser.expect("=>");
  } else conditions = parser.listUntil("=>", parseExpression);
  return parser.node(start, { kind: "matchArm", conditions, value: parseExpression(parser) });
}
