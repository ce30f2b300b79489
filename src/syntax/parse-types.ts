import type { IntersectionType, NamedType, TypeNode } from "./nodes.js";
import type { Parser } from "./parser.js";

export function parseOptionalType(parser: Parser): TypeNode | null {
  const { type } = parser;
  return type === "word" || type === "qualified" || type === "?" || type === "(" ? parseType(parser) : null;
}

export function parseType(parser: Parser): TypeNode {
  const { start } = parser;
  if (parser.eat("?")) return parser.node(start, { kind: "nullableType", type: parseNamedType(parser) });
  const types = parser.separatedBy("|", parseUnionMember);
  return types.length === 1 ? types[0]! : parser.node(start, { kind: "unionType", types });
}

function parseUnionMember(parser: Parser): NamedType | IntersectionType {
  const { start } = parser;
  if (!parser.eat("(")) return parseIntersection(parser);
  const member = parseIntersection(parser);
  parser.expect(")");
  member.parens = { start, end: parser.previousEnd };
  return member;
}

function parseIntersection(parser: Parser): NamedType | IntersectionType {
  const { start } = parser;
  const types = [parseNamedType(parser)];
  while (parser.at("&") && !["variable", "..."].includes(parser.peek())) {
    parser.next();
    types.push(parseNamedType(parser));
  }
  return types.length === 1 ? types[0]! : parser.node(start, { kind: "intersectionType", types });
}

function parseNamedType(parser: Parser): NamedType {
  const { start, text } = parser;
  if (!parser.atName() && !["array", "callable", "static"].includes(parser.keyword)) parser.unexpected("a type");
  parser.next();
  return parser.node(start, { kind: "namedType", text });
}
