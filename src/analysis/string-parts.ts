import { stringValue, type Expression } from "../syntax/index.js";

/** Literal text, or an expression that is converted to a string. */
export type StringPart = string | Expression;

/** What a concatenation or an interpolated string is made of, in order and with neighbouring texts joined. */
export function stringPartsOf(node: Expression): StringPart[] {
  const operands: Expression[] = [];
  let first = node;
  for (; first.kind === "binary" && first.operator === "."; first = first.left) operands.push(first.right);
  const parts: StringPart[] = [];
  for (const part of [first, ...operands.reverse()].flatMap(partsOfOperand)) {
    const last = parts.at(-1);
    if (typeof part === "string" && typeof last === "string") parts[parts.length - 1] = last + part;
    else if (part !== "") parts.push(part);
  }
  return parts;
}

function partsOfOperand(node: Expression): StringPart[] {
  if (node.kind === "string") return [stringValue(node)];
  if (node.kind !== "template" || node.quote !== "double") return [node];
  // Escapes, `${name}` and `$list[key]` read differently outside a string.
  const parts = node.parts.map((part) => {
    if (part.kind === "templateText") return part.raw.includes("\\") ? undefined : part.raw;
    const { syntax, expression } = part;
    return syntax === "braces" || (syntax === "simple" && expression.kind !== "offset") ? expression : undefined;
  });
  return parts.every((part) => part !== undefined) ? parts : [node];
}
