import { matchAt } from "./lexer.js";
import type {
  Attribute,
  AttributeGroup,
  ClosureUse,
  Expression,
  Modifier,
  Parameter,
  Prelude,
  PropertyHook,
  Signature,
  TypeNode,
} from "./nodes.js";
import { parseArguments } from "./parse-access.js";
import { parseExpression, parseOperators } from "./parse-operators.js";
import { parseBlock } from "./parse-statements.js";
import { parseOptionalType, parseType } from "./parse-types.js";
import { parseIdentifier, parseName, parseVariable, type Parser } from "./parser.js";
import { PRECEDENCE } from "./precedence.js";

const MODIFIERS = new Set(["public", "protected", "private", "static", "abstract", "final", "readonly", "var"]);
const SET_VISIBILITY = /\(set\)/iy;

export function parsePrelude(parser: Parser): Prelude {
  let { doc } = parser;
  const attributeGroups: AttributeGroup[] = [];
  const modifiers: Modifier[] = [];
  while (parser.at("#[")) {
    const { start } = parser;
    parser.next();
    const attributes = parser.listUntil("]", parseAttribute);
    attributeGroups.push(parser.node(start, { kind: "attributeGroup", attributes }));
    doc = parser.doc ?? doc;
  }
  while (atModifier(parser)) {
    modifiers.push(parseModifier(parser));
    doc = parser.doc ?? doc;
  }
  return { doc, attributeGroups, modifiers };
}

export function atModifier(parser: Parser): boolean {
  return MODIFIERS.has(parser.keyword);
}

export function parseModifier(parser: Parser): Modifier {
  const { start, keyword } = parser;
  const limitsWrites = keyword[0] === "p" && matchAt(SET_VISIBILITY, parser.source, parser.end) !== null;
  parser.resumeAt(parser.end + (limitsWrites ? "(set)".length : 0));
  return parser.node(start, { kind: "modifier", name: limitsWrites ? `${keyword}(set)` : keyword });
}

function parseAttribute(parser: Parser): Attribute {
  return parser.node(parser.start, { kind: "attribute", name: parseName(parser), ...parseArguments(parser) });
}

export function parseParameters(parser: Parser): Pick<Signature, "parameters" | "parameterList"> {
  const { start } = parser;
  parser.expect("(");
  const parameters = parser.listUntil(")", parseParameter);
  return { parameters, parameterList: { start, end: parser.previousEnd } };
}

function parseParameter(parser: Parser): Parameter {
  const { start } = parser;
  const { doc, attributeGroups, modifiers } = parsePrelude(parser);
  return parser.node(start, {
    kind: "parameter",
    doc,
    attributeGroups,
    modifiers,
    type: parseOptionalType(parser),
    byRef: parser.eat("&"),
    variadic: parser.eat("..."),
    variable: parseVariable(parser),
    default: parser.eat("=") ? parseExpression(parser) : null,
    hooks: parseHooks(parser),
  });
}

export function parseReturnType(parser: Parser): TypeNode | null {
  return parser.eat(":") ? parseType(parser) : null;
}

export function parseHooks(parser: Parser): PropertyHook[] | null {
  if (!parser.eat("{")) return null;
  parser.descend();
  const hooks: PropertyHook[] = [];
  while (!parser.eat("}")) hooks.push(parseHook(parser));
  parser.ascend();
  return hooks;
}

function parseHook(parser: Parser): PropertyHook {
  const { start } = parser;
  const prelude = parsePrelude(parser);
  const byRef = parser.eat("&");
  const name = parseIdentifier(parser);
  const parameters = parser.at("(") ? parseParameters(parser).parameters : [];
  const body = parser.at("{") ? parseBlock(parser) : parser.eat("=>") ? parseExpression(parser) : null;
  if (body?.kind !== "block") parser.endStatement();
  return parser.node(start, { kind: "propertyHook", ...prelude, name, byRef, parameters, body });
}

export function startsArrowFunction(parser: Parser): boolean {
  return ["(", "&"].includes(parser.peek());
}

export function parseAnonymousFunction(parser: Parser, start: number, prelude: Prelude): Expression {
  const isArrow = parser.eatKeyword("fn");
  if (!isArrow) parser.expectKeyword("function");
  const head = { ...prelude, byRef: parser.eat("&"), ...parseParameters(parser) };
  if (isArrow) {
    const returnType = parseReturnType(parser);
    parser.expect("=>");
    const body = parseOperators(parser, PRECEDENCE.arrowFunction);
    return parser.node(start, { kind: "arrowFunction", ...head, returnType, body });
  }
  let uses: ClosureUse[] = [];
  if (parser.eatKeyword("use")) {
    parser.expect("(");
    uses = parser.listUntil(")", parseClosureUse);
  }
  const headEnd = parser.previousEnd;
  const returnType = parseReturnType(parser);
  return parser.node(start, { kind: "closure", ...head, uses, headEnd, returnType, body: parseBlock(parser) });
}

function parseClosureUse(parser: Parser): ClosureUse {
  return parser.node(parser.start, { kind: "closureUse", byRef: parser.eat("&"), variable: parseVariable(parser) });
}
