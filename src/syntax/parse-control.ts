import type { Block, Case, Catch, Expression, If, Statement } from "./nodes.js";
import { parseEnclosed } from "./parse-access.js";
import { parseExpression } from "./parse-operators.js";
import { parseBlock, parseStatement, parseStatementsUntil } from "./parse-statements.js";
import { parseName, parseVariable, type Parser } from "./parser.js";

function parseCondition(parser: Parser): Expression {
  parser.next();
  return parseEnclosed(parser, "(", ")");
}

function parseColonBlock(parser: Parser, closers: string[]): Block {
  const { start } = parser;
  parser.expect(":");
  return parser.node(start, { kind: "block", body: parseStatementsUntil(parser, closers), braces: false });
}

function closeWith(parser: Parser, keyword: string): void {
  parser.expectKeyword(keyword);
  parser.endStatement();
}

/** One statement, or `: ... closer;`. */
export function parseBody(parser: Parser, closer: string): Statement {
  if (!parser.at(":")) return parseStatement(parser);
  const body = parseColonBlock(parser, [closer]);
  closeWith(parser, closer);
  return body;
}

// A loop, not recursion: generated code has `elseif` chains thousands long.
export function parseIf(parser: Parser): Statement {
  const branches: (Pick<If, "test" | "then" | "isElseIf"> & { start: number })[] = [];
  let usesColons = false;
  let otherwise: Statement | null = null;
  for (;;) {
    const { start } = parser;
    const isElseIf = parser.atKeyword("elseif");
    const test = parseCondition(parser);
    if (branches.length === 0) usesColons = parser.at(":");
    const then = usesColons ? parseColonBlock(parser, ["elseif", "else", "endif"]) : parseStatement(parser);
    branches.push({ start, test, then, isElseIf });
    if (parser.atKeyword("elseif")) continue;
    if (parser.eatKeyword("else")) otherwise = usesColons ? parseColonBlock(parser, ["endif"]) : parseStatement(parser);
    break;
  }
  if (usesColons) closeWith(parser, "endif");
  for (const { start, test, then, isElseIf } of branches.reverse()) {
    otherwise = parser.node(start, { kind: "if", test, then, else: otherwise, isElseIf });
  }
  return otherwise!;
}

export function parseWhile(parser: Parser): Statement {
  return parser.node(parser.start, {
    kind: "while",
    test: parseCondition(parser),
    body: parseBody(parser, "endwhile"),
  });
}

export function parseDoWhile(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  const body = parseStatement(parser);
  if (!parser.atKeyword("while")) parser.unexpected('"while"');
  const test = parseCondition(parser);
  parser.endStatement();
  return parser.node(start, { kind: "doWhile", body, test });
}

export function parseFor(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  parser.expect("(");
  return parser.node(start, {
    kind: "for",
    init: parser.listUntil(";", parseExpression),
    test: parser.listUntil(";", parseExpression),
    step: parser.listUntil(")", parseExpression),
    body: parseBody(parser, "endfor"),
  });
}

export function parseForeach(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  parser.expect("(");
  const subject = parseExpression(parser);
  parser.expectKeyword("as");
  let key: Expression | null = null;
  let byRef = parser.eat("&");
  let value = parseExpression(parser);
  if (parser.eat("=>")) {
    key = value;
    byRef = parser.eat("&");
    value = parseExpression(parser);
  }
  parser.expect(")");
  return parser.node(start, { kind: "foreach", subject, key, value, byRef, body: parseBody(parser, "endforeach") });
}

export function parseSwitch(parser: Parser): Statement {
  const { start } = parser;
  const subject = parseCondition(parser);
  const usesColon = parser.eat(":");
  if (!usesColon) parser.expect("{");
  if (parser.atStatementEnd()) parser.next();
  const cases: Case[] = [];
  while (parser.atKeyword("case") || parser.atKeyword("default")) cases.push(parseCase(parser));
  if (usesColon) closeWith(parser, "endswitch");
  else parser.expect("}");
  return parser.node(start, { kind: "switch", subject, cases });
}

function parseCase(parser: Parser): Case {
  const { start } = parser;
  const isDefault = parser.atKeyword("default");
  parser.next();
  const test = isDefault ? null : parseExpression(parser);
  const separatorStart = parser.start;
  if (!parser.atStatementEnd() && !parser.at(":")) parser.unexpected('":"');
  parser.next();
  const body = parseStatementsUntil(parser, ["case", "default", "}", "endswitch"]);
  return parser.node(start, { kind: "case", test, separatorStart, body });
}

export function parseTry(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  const body = parseBlock(parser);
  const catches: Catch[] = [];
  while (parser.atKeyword("catch")) catches.push(parseCatch(parser));
  const cleanup = parser.eatKeyword("finally") ? parseBlock(parser) : null;
  return parser.node(start, { kind: "try", body, catches, finally: cleanup });
}

function parseCatch(parser: Parser): Catch {
  const { start } = parser;
  parser.next();
  parser.expect("(");
  const types = parser.separatedBy("|", parseName);
  const variable = parser.at(")") ? null : parseVariable(parser);
  parser.expect(")");
  return parser.node(start, { kind: "catch", types, variable, body: parseBlock(parser) });
}
