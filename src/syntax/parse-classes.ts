import type {
  ClassDeclaration,
  ConstantDeclaration,
  ConstantItem,
  Identifier,
  Member,
  Name,
  Prelude,
  PropertyItem,
  TraitRule,
} from "./nodes.js";
import {
  atModifier,
  parseHooks,
  parseModifier,
  parseParameters,
  parsePrelude,
  parseReturnType,
} from "./parse-functions.js";
import { parseExpression } from "./parse-operators.js";
import { parseBlock } from "./parse-statements.js";
import { parseOptionalType, parseType } from "./parse-types.js";
import { parseIdentifier, parseName, type Parser } from "./parser.js";

interface ClassHead {
  prelude: Prelude;
  type: ClassDeclaration["type"];
  name: Identifier | null;
  keywordStart: number;
}

export function parseClassAfterName(parser: Parser, start: number, head: ClassHead): ClassDeclaration {
  const { prelude, type, name, keywordStart } = head;
  const backingType = type === "enum" ? parseReturnType(parser) : null;
  const parentName = type === "class" && parser.eatKeyword("extends") ? parseName(parser) : null;
  const hasInterfaces = parser.eatKeyword(type === "interface" ? "extends" : "implements");
  const interfaces = hasInterfaces ? parser.separatedBy(",", parseName) : [];
  const bodyStart = parser.start;
  parser.expect("{");
  const members: Member[] = [];
  while (!parser.eat("}")) members.push(parseMember(parser));
  return parser.node(start, {
    kind: "class",
    ...prelude,
    type,
    name,
    keywordStart,
    extends: parentName,
    interfaces,
    backingType,
    bodyStart,
    members,
  });
}

export function parseMember(parser: Parser): Member {
  const { start } = parser;
  if (parser.eatKeyword("use")) return parseTraitUse(parser, start);
  const prelude = parsePrelude(parser);
  if (parser.eatKeyword("function")) return parseMethod(parser, start, prelude);
  if (parser.atKeyword("const")) return parseConstants(parser, start, prelude);
  if (parser.eatKeyword("case")) {
    const name = parseIdentifier(parser);
    const value = parser.eat("=") ? parseExpression(parser) : null;
    parser.endStatement();
    return parser.node(start, { kind: "enumCase", ...prelude, name, value });
  }
  if (prelude.modifiers.length === 0) parser.unexpected('"function" or "const"');
  const type = parseOptionalType(parser);
  const items = parser.separatedBy(",", parsePropertyItem);
  const hooks = parseHooks(parser);
  if (!hooks) parser.endStatement();
  return parser.node(start, { kind: "propertyDeclaration", ...prelude, type, items, hooks });
}

function parseMethod(parser: Parser, start: number, prelude: Prelude): Member {
  const byRef = parser.eat("&");
  const name = parseIdentifier(parser);
  const parameters = parseParameters(parser);
  const returnType = parseReturnType(parser);
  const body = parser.at("{") ? parseBlock(parser) : null;
  if (!body) parser.endStatement();
  return parser.node(start, { kind: "method", ...prelude, byRef, name, ...parameters, returnType, body });
}

function parsePropertyItem(parser: Parser): PropertyItem {
  return parser.node(parser.start, {
    kind: "propertyItem",
    name: parseIdentifier(parser, "variable"),
    default: parser.eat("=") ? parseExpression(parser) : null,
  });
}

export function parseConstants(parser: Parser, start: number, prelude: Prelude): ConstantDeclaration {
  parser.next();
  const type = parser.at("word") && parser.peek() === "=" ? null : parseType(parser);
  const items = parser.separatedBy(",", parseConstantItem);
  parser.endStatement();
  return parser.node(start, { kind: "constantDeclaration", ...prelude, type, items });
}

export function parseConstantItem(parser: Parser): ConstantItem {
  const { start } = parser;
  const name = parseIdentifier(parser);
  parser.expect("=");
  return parser.node(start, { kind: "constantItem", name, value: parseExpression(parser) });
}

function parseTraitUse(parser: Parser, start: number): Member {
  const traits = parser.separatedBy(",", parseName);
  const rules: TraitRule[] = [];
  if (parser.eat("{")) while (!parser.eat("}")) rules.push(parseTraitRule(parser));
  else parser.endStatement();
  return parser.node(start, { kind: "traitUse", traits, rules });
}

function parseTraitRule(parser: Parser): TraitRule {
  const { start } = parser;
  const trait = parser.peek() === "::" ? parseName(parser) : null;
  if (trait) parser.next();
  const method = parseIdentifier(parser);
  let insteadOf: Name[] = [];
  if (parser.eatKeyword("insteadof")) insteadOf = parser.separatedBy(",", parseName);
  else parser.expectKeyword("as");
  const visibility = atModifier(parser) ? parseModifier(parser) : null;
  const alias = parser.at("word") ? parseIdentifier(parser) : null;
  parser.endStatement();
  return parser.node(start, { kind: "traitRule", trait, method, insteadOf, visibility, alias });
}
