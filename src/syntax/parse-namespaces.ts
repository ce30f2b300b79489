import type { Statement, UseItem } from "./nodes.js";
import { parseStatementsUntil } from "./parse-statements.js";
import { parseIdentifier, parseName, type Parser } from "./parser.js";

export function parseNamespace(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  const name = parser.at("{") ? null : parseName(parser);
  const hasBraces = parser.eat("{");
  if (!hasBraces) parser.endStatement();
  const body = parseStatementsUntil(parser, hasBraces ? ["}"] : ["namespace", "end"]);
  if (hasBraces) parser.next();
  return parser.node(start, { kind: "namespace", name, body });
}

export function parseUse(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  const type = parseImportType(parser, "class");
  let items: UseItem[];
  if (parser.peek() === "\\") {
    const prefix = `${readImportedName(parser)}\\`;
    parser.next();
    parser.expect("{");
    items = parser.listUntil("}", () => parseUseItem(parser, type, prefix));
  } else items = parser.separatedBy(",", () => parseUseItem(parser, type, ""));
  parser.endStatement();
  return parser.node(start, { kind: "use", items });
}

function parseImportType(parser: Parser, otherwise: UseItem["type"]): UseItem["type"] {
  return parser.eatKeyword("function") ? "function" : parser.eatKeyword("const") ? "constant" : otherwise;
}

function readImportedName(parser: Parser): string {
  if (!parser.at("word") && !parser.at("qualified")) parser.unexpected("a name");
  const { text } = parser;
  parser.next();
  return text[0] === "\\" ? text.slice(1) : text;
}

function parseUseItem(parser: Parser, type: UseItem["type"], prefix: string): UseItem {
  return parser.node(parser.start, {
    kind: "useItem",
    type: parseImportType(parser, type),
    fullName: prefix + readImportedName(parser),
    alias: parser.eatKeyword("as") ? parseIdentifier(parser) : null,
  });
}
