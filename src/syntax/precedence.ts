/** How tightly each operator binds in PHP 8, loosest first. */
export const PRECEDENCE = {
  throw: 1,
  arrowFunction: 2,
  include: 3,
  or: 4,
  xor: 5,
  and: 6,
  print: 7,
  yield: 8,
  yieldFrom: 9,
  assign: 10,
  ternary: 11,
  coalesce: 12,
  logicalOr: 13,
  logicalAnd: 14,
  bitOr: 15,
  bitXor: 16,
  bitAnd: 17,
  equality: 18,
  comparison: 19,
  pipe: 20,
  concat: 21,
  shift: 22,
  additive: 23,
  multiplicative: 24,
  not: 25,
  instanceof: 26,
  unary: 27,
  power: 28,
  clone: 29,
  primary: 30,
} as const;

const OPERATORS: [number, string][] = [
  [PRECEDENCE.or, "or"],
  [PRECEDENCE.xor, "xor"],
  [PRECEDENCE.and, "and"],
  [PRECEDENCE.coalesce, "??"],
  [PRECEDENCE.logicalOr, "||"],
  [PRECEDENCE.logicalAnd, "&&"],
  [PRECEDENCE.bitOr, "|"],
  [PRECEDENCE.bitXor, "^"],
  [PRECEDENCE.bitAnd, "&"],
  [PRECEDENCE.equality, "== != <> === !== <=>"],
  [PRECEDENCE.comparison, "< <= > >="],
  [PRECEDENCE.pipe, "|>"],
  [PRECEDENCE.concat, "."],
  [PRECEDENCE.shift, "<< >>"],
  [PRECEDENCE.additive, "+ -"],
  [PRECEDENCE.multiplicative, "* / %"],
  [PRECEDENCE.power, "**"],
];

export const BINARY_PRECEDENCE: ReadonlyMap<string, number> = new Map(
  OPERATORS.flatMap(([level, operators]) => operators.split(" ").map((operator) => [operator, level] as const)),
);

export function associativity(level: number): "left" | "right" | "none" {
  if (level === PRECEDENCE.coalesce || level === PRECEDENCE.power) return "right";
  return level === PRECEDENCE.equality || level === PRECEDENCE.comparison ? "none" : "left";
}
