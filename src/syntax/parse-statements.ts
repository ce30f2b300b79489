import { RESERVED_WORDS } from "./lexer.js";
import type { Block, ClassDeclaration, Expression, Statement, StaticVariable } from "./nodes.js";
import { parseSimpleVariable } from "./parse-access.js";
import { parseClassAfterName, parseConstantItem, parseConstants } from "./parse-classes.js";
import {
  parseBody,
  parseDoWhile,
  parseFor,
  parseForeach,
  parseIf,
  parseSwitch,
  parseTry,
  parseWhile,
} from "./parse-control.js";
import { parseParameters, parsePrelude, parseReturnType } from "./parse-functions.js";
import { parseNamespace, parseUse } from "./parse-namespaces.js";
import { parseExpression } from "./parse-operators.js";
import { parseIdentifier, parseVariable, type Parser } from "./parser.js";

type StatementParser = (parser: Parser) => Statement | undefined;

const CLOSING_BRACE = ["}"];
const CLASS_KEYWORDS = new Set(["class", "interface", "trait", "enum"]);

const BY_KEYWORD = new Map<string, StatementParser>([
  ["if", parseIf],
  ["while", parseWhile],
  ["do", parseDoWhile],
  ["for", parseFor],
  ["foreach", parseForeach],
  ["switch", parseSwitch],
  ["try", parseTry],
  ["namespace", parseNamespace],
  ["use", parseUse],
  ["echo", parseEcho],
  ["return", parseJump],
  ["break", parseJump],
  ["continue", parseJump],
  ["goto", parseGoto],
  ["global", parseGlobal],
  ["static", parseStaticVariables],
  ["unset", parseUnset],
  ["declare", parseDeclare],
  ["__halt_compiler", parseHaltCompiler],
  ...["function", "const", "abstract", "final", "readonly", ...CLASS_KEYWORDS].map(
    (keyword): [string, StatementParser] => [keyword, parseDeclaration],
  ),
]);

/** Stops at, and does not take, the first token whose type or keyword is among `closers`. */
export function parseStatementsUntil(parser: Parser, closers: string[]): Statement[] {
  const statements: Statement[] = [];
  while (!closers.includes(parser.keyword || parser.type)) {
    if (!parser.eat("?>")) statements.push(parseStatement(parser));
  }
  return statements;
}

export function parseBlock(parser: Parser): Block {
  const { start } = parser;
  const reused = parser.spareBlocks && parser.at("{") ? parser.reuseBlock() : undefined;
  if (reused) return reused;
  parser.expect("{");
  const body = parseStatementsUntil(parser, CLOSING_BRACE).slice();
  parser.next();
  return parser.node(start, { kind: "block", body, braces: true });
}

export function parseStatement(parser: Parser): Statement {
  parser.descend();
  const { start } = parser;
  let statement = parser.keyword ? BY_KEYWORD.get(parser.keyword)?.(parser) : parseByPunctuation(parser);
  if (!statement) {
    const expression = parseExpression(parser);
    parser.endStatement();
    statement = parser.node(start, { kind: "expressionStatement", expression });
  }
  parser.ascend();
  return statement;
}

function parseByPunctuation(parser: Parser): Statement | undefined {
  const { start, type } = parser;
  switch (type) {
    case "{":
      return parseBlock(parser);
    case ";":
    case "?>":
      parser.next();
      return parser.node(start, { kind: "noop" }, type === ";" ? start + 1 : start);
    case "html":
      parser.next();
      return parser.node(start, { kind: "inlineHtml" });
    case "<?=":
      return parseEcho(parser);
    case "#[":
      return parseDeclaration(parser);
    case "word":
      return parser.atLabel() ? parseLabel(parser) : undefined;
    default:
      return undefined;
  }
}

function parseLabel(parser: Parser): Statement {
  const name = parseIdentifier(parser);
  parser.next();
  return parser.node(name.start, { kind: "label", name });
}

/** Whether a declaration starts here, and not a closure or a call to a function named `enum` or `readonly`. */
function startsDeclaration(parser: Parser): boolean {
  return parser.decide(() => {
    if (parser.at("#[")) parser.attempt(() => parsePrelude(parser));
    const { keyword } = parser;
    parser.next();
    if (keyword === "function") return parser.at("&") ? parser.peek() !== "(" : !parser.at("(");
    if (keyword === "enum") return parser.at("word") && !RESERVED_WORDS.has(parser.keyword);
    return keyword === "readonly" ? parser.at("word") : keyword !== "fn";
  });
}

function parseDeclaration(parser: Parser): Statement | undefined {
  if (!startsDeclaration(parser)) return undefined;
  const { start } = parser;
  const prelude = parsePrelude(parser);
  if (parser.atKeyword("const")) return parseConstants(parser, start, prelude);
  if (parser.eatKeyword("function")) {
    return parser.node(start, {
      kind: "function",
      ...prelude,
      byRef: parser.eat("&"),
      name: parseIdentifier(parser),
      ...parseParameters(parser),
      returnType: parseReturnType(parser),
      body: parseBlock(parser),
    });
  }
  if (!CLASS_KEYWORDS.has(parser.keyword)) parser.unexpected('"class"');
  const type = parser.keyword as ClassDeclaration["type"];
  const keywordStart = parser.start;
  parser.next();
  if (!parser.atName()) parser.unexpected("a name");
  return parseClassAfterName(parser, start, { prelude, type, name: parseIdentifier(parser), keywordStart });
}

/** Reads the keyword, then the operands, then the end of the statement. */
function operandsOf<Operands>(parser: Parser, parseOperands: (parser: Parser) => Operands): Operands {
  parser.next();
  const operands = parseOperands(parser);
  parser.endStatement();
  return operands;
}

function parseEcho(parser: Parser): Statement {
  const { start, type } = parser;
  const values = operandsOf(parser, () => parser.separatedBy(",", parseExpression));
  return parser.node(start, { kind: "echo", values, short: type === "<?=" });
}

function parseJump(parser: Parser): Statement {
  const { start, keyword } = parser;
  const operand = operandsOf(parser, (): Expression | null =>
    parser.atStatementEnd() ? null : parseExpression(parser),
  );
  if (keyword === "return") return parser.node(start, { kind: "return", value: operand });
  return parser.node(start, { kind: keyword === "break" ? "break" : "continue", levels: operand });
}

function parseGoto(parser: Parser): Statement {
  return parser.node(parser.start, { kind: "goto", label: operandsOf(parser, parseIdentifier) });
}

function parseGlobal(parser: Parser): Statement {
  const { start } = parser;
  const variables = operandsOf(parser, () => parser.separatedBy(",", parseSimpleVariable));
  return parser.node(start, { kind: "global", variables });
}

function parseStaticVariables(parser: Parser): Statement | undefined {
  if (parser.peek() !== "variable") return undefined;
  const { start } = parser;
  const items = operandsOf(parser, () => parser.separatedBy(",", parseStaticVariable));
  return parser.node(start, { kind: "staticVariables", items });
}

function parseStaticVariable(parser: Parser): StaticVariable {
  return parser.node(parser.start, {
    kind: "staticVariable",
    variable: parseVariable(parser),
    default: parser.eat("=") ? parseExpression(parser) : null,
  });
}

function parseUnset(parser: Parser): Statement {
  const { start } = parser;
  const operands = operandsOf(parser, () => {
    parser.expect("(");
    return parser.listUntil(")", parseExpression);
  });
  return parser.node(start, { kind: "unset", operands });
}

function parseDeclare(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  parser.expect("(");
  const directives = parser.listUntil(")", parseConstantItem);
  const body = parser.atStatementEnd() ? null : parseBody(parser, "enddeclare");
  if (!body) parser.next();
  return parser.node(start, { kind: "declare", directives, body });
}

// The bytes after it are data, which the lexer must never read.
function parseHaltCompiler(parser: Parser): Statement {
  const { start, source } = parser;
  parser.next();
  parser.expect("(");
  parser.expect(")");
  if (!parser.atStatementEnd()) parser.unexpected('";"');
  parser.resumeAt(source.length);
  return parser.node(start, { kind: "haltCompiler" });
}
