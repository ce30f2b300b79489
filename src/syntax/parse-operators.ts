import { matchAt } from "./lexer.js";
import type { CastType, Expression } from "./nodes.js";
import { parseAccessChain, parseClassReference } from "./parse-access.js";
import type { Parser } from "./parser.js";
import { associativity, BINARY_PRECEDENCE, PRECEDENCE } from "./precedence.js";

const ASSIGNMENTS = new Set("= += -= *= /= .= %= **= ??= &= |= ^= <<= >>=".split(" "));
const ASSIGNABLE = new Set(["variable", "variableVariable", "offset", "property", "staticProperty", "array"]);
const CAST = /\([ \t]*(int|integer|bool|boolean|float|double|real|string|binary|array|object|unset|void)[ \t]*\)/iy;
const CAST_ALIASES: Record<string, CastType> = {
  integer: "int",
  boolean: "bool",
  double: "float",
  real: "float",
  binary: "string",
};
const STARTS_EXPRESSION = new Set(
  'variable word qualified number singleQuoted heredoc " ` ( [ $ ! - + ~ @ ++ -- #['.split(" "),
);
const INFIX_WORDS = new Set(["and", "or", "xor", "as", "instanceof"]);

export function parseExpression(parser: Parser): Expression {
  return parseOperators(parser, 0);
}

/** An expression of the operators that bind tighter than `floor`. */
export function parseOperators(parser: Parser, floor: number): Expression {
  parser.descend();
  const { start } = parser;
  let left = parsePrefixed(parser);
  for (let previousLevel = 0; ;) {
    const token = parser.keyword || parser.type;
    const level = infixLevel(parser, token);
    if (level <= floor) break;
    if (level === previousLevel && associativity(level) === "none") parser.unexpected();
    previousLevel = level;
    parser.next();
    if (token === "?") {
      const then = parser.at(":") ? null : parseExpression(parser);
      parser.expect(":");
      left = parser.node(start, { kind: "ternary", test: left, then, else: parseOperators(parser, level) });
    } else if (token === "instanceof") {
      left = parser.node(start, { kind: "instanceof", operand: left, class: parseClassReference(parser) });
    } else {
      const right = parseOperators(parser, associativity(level) === "right" ? level - 1 : level);
      left = parser.node(start, { kind: "binary", operator: token === "<>" ? "!=" : token, left, right });
    }
  }
  parser.ascend();
  return left;
}

function infixLevel(parser: Parser, token: string): number {
  if (token === "," || token === ")" || token === ";") return 0;
  if (token === "?") return PRECEDENCE.ternary;
  if (token === "instanceof") return PRECEDENCE.instanceof;
  if (token === "." && parser.dialect.legacyConcat) return PRECEDENCE.additive;
  return BINARY_PRECEDENCE.get(token) ?? 0;
}

function operandAfter(parser: Parser, level: number): Expression {
  parser.next();
  return parseOperators(parser, level);
}

function parsePrefixed(parser: Parser): Expression {
  const { start, type } = parser;
  if (type === "variable") return parseAssignment(parser);
  if (parser.keyword) return parseKeywordOperator(parser) ?? parseAssignment(parser);
  switch (type) {
    case "!":
      return parser.node(start, { kind: "unary", operator: type, operand: operandAfter(parser, PRECEDENCE.not) });
    case "-":
    case "+":
    case "~":
    case "@":
      return parser.node(start, { kind: "unary", operator: type, operand: operandAfter(parser, PRECEDENCE.unary) });
    case "++":
    case "--":
      parser.next();
      return parser.node(start, { kind: "update", operator: type, prefix: true, operand: parseAccessChain(parser) });
    case "(":
      return parseCast(parser) ?? parseAssignment(parser);
    default:
      return parseAssignment(parser);
  }
}

function parseCast(parser: Parser): Expression | undefined {
  const { start } = parser;
  const match = matchAt(CAST, parser.source, start);
  if (!match) return undefined;
  const spelling = match[1]!;
  const type = CAST_ALIASES[spelling.toLowerCase()] ?? (spelling.toLowerCase() as CastType);
  parser.resumeAt(start + match[0].length);
  const operand = parseOperators(parser, type === "void" ? 0 : PRECEDENCE.unary);
  return parser.node(start, { kind: "cast", type, spelling, operand });
}

function parseKeywordOperator(parser: Parser): Expression | undefined {
  const { start, keyword } = parser;
  switch (keyword) {
    case "throw":
      return parser.node(start, { kind: "throw", operand: operandAfter(parser, PRECEDENCE.throw) });
    case "print":
      return parser.node(start, { kind: "print", operand: operandAfter(parser, PRECEDENCE.print) });
    case "include":
    case "include_once":
    case "require":
    case "require_once":
      return parser.node(start, { kind: "include", keyword, operand: operandAfter(parser, PRECEDENCE.include) });
    case "clone":
      if (isCloneCall(parser)) return undefined;
      return parser.node(start, { kind: "clone", operand: operandAfter(parser, PRECEDENCE.clone) });
    case "yield":
      return parseYield(parser);
    default:
      return undefined;
  }
}

/** Whether `clone` is followed by an argument list that cannot be one parenthesised expression. */
function isCloneCall(parser: Parser): boolean {
  return parser.decide(() => {
    parser.next();
    if (!parser.eat("(")) return false;
    if (parser.at("...") || parser.at(")") || (parser.at("word") && parser.peek() === ":")) return true;
    return parser.attempt(() => {
      parseExpression(parser);
      return parser.at(",");
    });
  });
}

function parseYield(parser: Parser): Expression {
  const { start } = parser;
  parser.next();
  if (parser.atKeyword("from")) {
    return parser.node(start, { kind: "yieldFrom", operand: operandAfter(parser, PRECEDENCE.yieldFrom) });
  }
  if (!STARTS_EXPRESSION.has(parser.type) || INFIX_WORDS.has(parser.keyword)) {
    return parser.node(start, { kind: "yield", key: null, value: null });
  }
  const first = parseOperators(parser, PRECEDENCE.yield);
  if (!parser.at("=>")) return parser.node(start, { kind: "yield", key: null, value: first });
  return parser.node(start, { kind: "yield", key: first, value: operandAfter(parser, PRECEDENCE.yield) });
}

// An assignment binds to the variable on its left whatever comes before: `!$a = f()` is `!($a = f())`.
function parseAssignment(parser: Parser): Expression {
  const { start } = parser;
  const target = parseAccessChain(parser);
  const operator = parser.type;
  if (operator === "++" || operator === "--") {
    parser.next();
    return parser.node(start, { kind: "update", operator, prefix: false, operand: target });
  }
  if (!ASSIGNMENTS.has(operator)) return target;
  if (!ASSIGNABLE.has(target.kind) || target.parens) parser.unexpected();
  parser.next();
  const byRef = operator === "=" && parser.eat("&");
  const value = byRef ? parseAccessChain(parser) : parseOperators(parser, PRECEDENCE.assign - 1);
  return parser.node(start, { kind: "assign", operator, target, value, byRef });
}
