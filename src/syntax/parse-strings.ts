import { PhpSyntaxError } from "./errors.js";
import { HEREDOC_OPENING, isWordPart, isWordStart, matchAt, wordEnd } from "./lexer.js";
import type { Expression, Interpolation, TemplatePart } from "./nodes.js";
import { parseExpression } from "./parse-operators.js";
import type { Parser } from "./parser.js";

const SIMPLE_OFFSET = /\[(\$?-?[\w\x80-\xff]+)\]/y;
const SIMPLE_PROPERTY = /\??->(?=[a-zA-Z_\x80-\xff])/y;

interface Delimiter {
  /** The closing quote's character code, or -1 in a heredoc. */
  quote: number;
  label: string;
  interpolates: boolean;
}

interface Body {
  /** Empty when nothing is interpolated. */
  parts: TemplatePart[];
  textEnd: number;
  end: number;
  indentation: number;
}

export function parseString(parser: Parser): Expression {
  const { source, start, end: bodyStart, type } = parser;
  if (type === "singleQuoted") {
    const raw = source.slice(source.indexOf("'", start) + 1, bodyStart - 1);
    parser.next();
    return parser.node(start, { kind: "string", quote: "single", raw, indentation: 0 });
  }
  const opening = type === "heredoc" ? matchAt(HEREDOC_OPENING, source, start) : null;
  const delimiter: Delimiter = opening
    ? { quote: -1, label: opening[2]!, interpolates: opening[1] !== "'" }
    : { quote: type.charCodeAt(0), label: "", interpolates: true };
  const { parts, textEnd, end, indentation } = parseBody(parser, start, bodyStart, delimiter);
  if (type === "`" && parts.length === 0) addText(parser, parts, bodyStart, textEnd);
  parser.resumeAt(end);
  if (type === "`") return parser.node(start, { kind: "shell", parts });
  const quote = opening ? "heredoc" : "double";
  if (parts.length > 0) return parser.node(start, { kind: "template", quote, parts });
  const raw = source.slice(bodyStart, textEnd);
  return parser.node(start, { kind: "string", quote: delimiter.interpolates ? quote : "nowdoc", raw, indentation });
}

function parseBody(parser: Parser, start: number, bodyStart: number, delimiter: Delimiter): Body {
  const { source } = parser;
  const { quote, label, interpolates } = delimiter;
  const parts: TemplatePart[] = [];
  let textStart = bodyStart;
  const close = (textEnd: number, end: number, indentation: number): Body => {
    if (parts.length > 0) addText(parser, parts, textStart, textEnd);
    return { parts, textEnd, end, indentation };
  };
  for (let offset = bodyStart; offset < source.length;) {
    const code = source.charCodeAt(offset);
    if (code === quote) return close(offset, offset + 1, 0);
    if (label && isLineBreak(source.charCodeAt(offset - 1))) {
      const labelStart = closingLabelStart(source, offset, label);
      const textEnd = Math.max(bodyStart, offset - (source.startsWith("\r\n", offset - 2) ? 2 : 1));
      if (labelStart >= 0) return close(textEnd, labelStart + label.length, labelStart - offset);
    }
    if (!interpolates) offset++;
    else if (code === 92) offset += 2;
    else if (startsInterpolation(code, source.charCodeAt(offset + 1))) {
      addText(parser, parts, textStart, offset);
      const interpolation = parseInterpolation(parser, offset);
      parts.push(interpolation);
      offset = textStart = interpolation.end;
    } else offset++;
  }
  throw new PhpSyntaxError(label ? `the heredoc ${label} is never closed` : "a string is never closed", start);
}

function isLineBreak(code: number): boolean {
  return code === 10 || code === 13;
}

function startsInterpolation(code: number, following: number): boolean {
  return code === 36 ? following === 123 || isWordStart(following) : code === 123 && following === 36;
}

function closingLabelStart(source: string, lineStart: number, label: string): number {
  let offset = lineStart;
  while (source[offset] === " " || source[offset] === "\t") offset++;
  return source.startsWith(label, offset) && !isWordPart(source.charCodeAt(offset + label.length)) ? offset : -1;
}

function addText(parser: Parser, parts: TemplatePart[], start: number, end: number): void {
  if (end > start) parts.push(parser.node(start, { kind: "templateText", raw: parser.source.slice(start, end) }, end));
}

function parseInterpolation(parser: Parser, start: number): Interpolation {
  const { source } = parser;
  if (source[start] === "{") {
    const expression = parseUpToBrace(parser, start + 1);
    return parser.node(start, { kind: "interpolation", syntax: "braces", expression }, parser.end);
  }
  if (source[start + 1] === "{") {
    const expression = parseDollarBraces(parser, start);
    return parser.node(start, { kind: "interpolation", syntax: "dollarBraces", expression }, parser.end);
  }
  const expression = parseSimple(parser, start);
  return parser.node(start, { kind: "interpolation", syntax: "simple", expression }, expression.end);
}

// The `}` stays the current token: what follows it is text, which the lexer must not read as code.
function parseUpToBrace(parser: Parser, start: number): Expression {
  parser.resumeAt(start);
  const expression = parseExpression(parser);
  if (!parser.at("}")) parser.unexpected('"}"');
  return expression;
}

function parseDollarBraces(parser: Parser, start: number): Expression {
  const { source } = parser;
  const nameStart = start + 2;
  const nameEnd = wordEnd(source, nameStart);
  if (!isWordStart(source.charCodeAt(nameStart)) || (source[nameEnd] !== "}" && source[nameEnd] !== "[")) {
    return parser.node(start, { kind: "variableVariable", name: parseUpToBrace(parser, nameStart) }, parser.end);
  }
  let expression: Expression = parser.node(
    nameStart,
    { kind: "variable", name: source.slice(nameStart, nameEnd) },
    nameEnd,
  );
  parser.resumeAt(nameEnd);
  if (parser.eat("[")) {
    const index = parseExpression(parser);
    parser.expect("]");
    expression = parser.node(nameStart, { kind: "offset", base: expression, index, curly: false });
  }
  if (!parser.at("}")) parser.unexpected('"}"');
  return expression;
}

function parseSimple(parser: Parser, start: number): Expression {
  const { source } = parser;
  const end = wordEnd(source, start + 1);
  const variable = parser.node(start, { kind: "variable", name: source.slice(start + 1, end) }, end);
  if (source[end] === "[") {
    const key = matchAt(SIMPLE_OFFSET, source, end)?.[1];
    if (key === undefined) throw new PhpSyntaxError("an offset in a string must be a word, number or variable", end);
    const index = simpleKey(parser, key, end + 1);
    return parser.node(start, { kind: "offset", base: variable, index, curly: false }, index.end + 1);
  }
  const arrow = matchAt(SIMPLE_PROPERTY, source, end)?.[0];
  if (!arrow) return variable;
  const nameStart = end + arrow.length;
  const nameEnd = wordEnd(source, nameStart);
  const name = parser.node(nameStart, { kind: "identifier", name: source.slice(nameStart, nameEnd) }, nameEnd);
  return parser.node(start, { kind: "property", object: variable, name, nullsafe: arrow === "?->" }, nameEnd);
}

function simpleKey(parser: Parser, key: string, start: number): Expression {
  const end = start + key.length;
  if (key[0] === "$") return parser.node(start, { kind: "variable", name: key.slice(1) }, end);
  if (/^(0|-?[1-9]\d{0,14})$/.test(key)) return parser.node(start, { kind: "integer", value: Number(key) }, end);
  return parser.node(start, { kind: "string", quote: "bare", raw: key, indentation: 0 }, end);
}
