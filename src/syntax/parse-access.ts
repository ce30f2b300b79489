import type { Argument, Arguments, Expression, Identifier, Name } from "./nodes.js";
import { parseExpression } from "./parse-operators.js";
import { parsePrimary } from "./parse-primary.js";
import { parseIdentifier, parseName, parseVariable, type Parser } from "./parser.js";

const TAKES_CURLY_OFFSET = new Set(["variable", "variableVariable", "offset", "property", "staticProperty"]);

/** A primary expression with the calls, offsets and members that follow it. */
export function parseAccessChain(parser: Parser): Expression {
  const { start } = parser;
  let subject = parsePrimary(parser);
  for (;;) {
    const { type } = parser;
    if (type === "(") subject = parseCall(parser, start, subject);
    else if (type === "::") subject = parseStaticMember(parser, start, subject);
    else if (subject.kind === "name") subject = parser.node(start, { kind: "constant", name: subject });
    else if (type === "->" || type === "?->") subject = parseMember(parser, start, subject, true);
    else if (type === "[" || (type === "{" && TAKES_CURLY_OFFSET.has(subject.kind))) {
      subject = parseOffset(parser, start, subject);
    } else return subject;
  }
}

// The commonest nodes name their fields: a spread inside a literal is several times slower.
function parseCall(parser: Parser, start: number, callee: Name | Expression): Expression {
  const { args, argumentList, makesClosure } = parseArguments(parser);
  return parser.node(start, { kind: "call", callee, args, argumentList, makesClosure });
}

/** What follows `new` or `instanceof`: a chain with no call in it. */
export function parseClassReference(parser: Parser): Name | Expression {
  const { start } = parser;
  if (parser.at("(")) return parseParenthesized(parser);
  let subject: Name | Expression =
    parser.atName() || parser.atKeyword("static") ? parseName(parser) : parseSimpleVariable(parser);
  for (;;) {
    if (parser.eat("::")) {
      subject = parser.node(start, { kind: "staticProperty", class: subject, name: parseStaticName(parser) });
    } else if (subject.kind === "name") return subject;
    else if (parser.at("[")) subject = parseOffset(parser, start, subject);
    else if (parser.at("->") || parser.at("?->")) subject = parseMember(parser, start, subject, false);
    else return subject;
  }
}

export function parseParenthesized(parser: Parser): Expression {
  const { start } = parser;
  const expression = parseEnclosed(parser, "(", ")");
  expression.parens = { start, end: parser.previousEnd };
  return expression;
}

export function parseEnclosed(parser: Parser, opener: string, closer: string): Expression {
  parser.expect(opener);
  const expression = parseExpression(parser);
  parser.expect(closer);
  return expression;
}

export function parseSimpleVariable(parser: Parser): Expression {
  const { start } = parser;
  if (!parser.eat("$")) return parseVariable(parser);
  return parser.node(start, { kind: "variableVariable", name: parseComputedName(parser) });
}

function parseComputedName(parser: Parser): Expression {
  parser.descend();
  const name = parser.at("{") ? parseEnclosed(parser, "{", "}") : parseSimpleVariable(parser);
  parser.ascend();
  return name;
}

function parseStaticName(parser: Parser): Identifier | Expression {
  return parser.eat("$") ? parseComputedName(parser) : parseIdentifier(parser, "variable");
}

function parseOffset(parser: Parser, start: number, base: Expression): Expression {
  const curly = parser.at("{");
  parser.next();
  const index = !curly && parser.at("]") ? null : parseExpression(parser);
  parser.expect(curly ? "}" : "]");
  return parser.node(start, { kind: "offset", base, index, curly });
}

function parseMember(parser: Parser, start: number, object: Expression, mayCall: boolean): Expression {
  const nullsafe = parser.at("?->");
  parser.next();
  const name = parser.at("word") ? parseIdentifier(parser) : parseComputedName(parser);
  if (!mayCall || !parser.at("(")) return parser.node(start, { kind: "property", object, name, nullsafe });
  const { args, argumentList, makesClosure } = parseArguments(parser);
  return parser.node(start, { kind: "methodCall", object, name, nullsafe, args, argumentList, makesClosure });
}

function parseStaticMember(parser: Parser, start: number, owner: Name | Expression): Expression {
  parser.next();
  if (parser.at("variable") && parser.peek() !== "(") {
    return parser.node(start, { kind: "staticProperty", class: owner, name: parseStaticName(parser) });
  }
  const nameStart = parser.start;
  let name: Identifier | Expression;
  if (parser.at("$")) {
    name = parseStaticName(parser);
    if (!parser.at("(")) return parser.node(start, { kind: "staticProperty", class: owner, name });
    name = parser.node(nameStart, { kind: "variableVariable", name: name as Expression });
  } else name = parser.at("word") ? parseIdentifier(parser) : parseComputedName(parser);
  if (!parser.at("(")) return parser.node(start, { kind: "classConstant", class: owner, name });
  const { args, argumentList, makesClosure } = parseArguments(parser);
  return parser.node(start, { kind: "staticCall", class: owner, name, args, argumentList, makesClosure });
}

/** An argument list, which may be missing. */
export function parseArguments(parser: Parser): Arguments {
  const { start } = parser;
  if (!parser.eat("(")) return { args: [], argumentList: null, makesClosure: false };
  const makesClosure = parser.at("...") && parser.peek() === ")";
  if (makesClosure) parser.next();
  const args = parser.listUntil(")", parseArgument);
  return { args, argumentList: { start, end: parser.previousEnd }, makesClosure };
}

function parseArgument(parser: Parser): Argument {
  const { start } = parser;
  const name = parser.atLabel() ? parseIdentifier(parser) : null;
  if (name) parser.next();
  const spread = !name && parser.eat("...");
  return parser.node(start, { kind: "argument", name, value: parseExpression(parser), spread });
}
