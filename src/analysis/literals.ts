import { stringValue, type Node } from "../syntax/index.js";

export type LiteralValue = string | number | boolean | null;

/** The value of a literal, negative numbers included; undefined for anything else. */
export function literalValue(node: Node | null | undefined): LiteralValue | undefined {
  switch (node?.kind) {
    case "string":
      return stringValue(node);
    case "integer":
    case "float":
    case "boolean":
      return node.value;
    case "null":
      return null;
    case "unary": {
      const { operator, operand } = node;
      if (operand.kind !== "integer" && operand.kind !== "float") return undefined;
      return operator === "-" ? 0 - operand.value : operator === "+" ? operand.value : undefined;
    }
    default:
      return undefined;
  }
}

export function literalString(node: Node | null | undefined): string | undefined {
  return node?.kind === "string" ? stringValue(node) : undefined;
}

export function literalInteger(node: Node | null | undefined): number | undefined {
  const digits = node?.kind === "unary" ? node.operand : node;
  const value = digits?.kind === "integer" ? literalValue(node) : undefined;
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}

/** Whether PHP takes the string for a number, in `==` for one. */
export function isNumericString(text: string): boolean {
  return /^[ \t\n\r\v\f]*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?[ \t\n\r\v\f]*$/i.test(text);
}
