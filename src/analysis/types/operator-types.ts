import type { CastType } from "../../syntax/index.js";
import { Type } from "./type.js";

const NUMBER = Type.of("int", "float");
const BOOLEAN_OPERATORS = new Set("== != === !== < <= > >= && || and or xor".split(" "));

/** Whether the result's type is the same for all operands, so that they need not be looked at. */
export function fixedResultOf(operator: string): Type | undefined {
  if (operator === ".") return Type.of("string");
  if (BOOLEAN_OPERATORS.has(operator)) return Type.of("bool");
  return operator === "<=>" ? Type.of("int") : operator === "|>" ? Type.UNKNOWN : undefined;
}

export function resultOf(operator: string, left: Type, right: Type): Type {
  if (operator === "??") return left.mayBe("null") ? left.without("null").or(right) : left;
  if (operator === "+" && (left.is("array") || right.is("array"))) return Type.of("array");
  // GMP and BcMath\Number overload the operators.
  if (left.mayBe("object") || right.mayBe("object")) return Type.UNKNOWN;
  switch (operator) {
    case "%":
    case "<<":
    case ">>":
      return Type.of("int");
    case "&":
    case "|":
    case "^":
      return left.mayBe("string") && right.mayBe("string") ? Type.of("int", "string") : Type.of("int");
    default:
      if (operator === "+" && left.mayBe("array") && right.mayBe("array")) return NUMBER.or(Type.of("array"));
      if (left.is("float") || right.is("float")) return Type.of("float");
      return foldIntegers(operator, left, right) ?? NUMBER;
  }
}

// Integers overflow into floats, so only known values give a known `int`.
function foldIntegers(operator: string, left: Type, right: Type): Type | undefined {
  const [a, b] = [left.value, right.value];
  if (!left.is("int") || !right.is("int") || typeof a !== "number" || typeof b !== "number") return undefined;
  const results: Record<string, number> = { "+": a + b, "-": a - b, "*": a * b, "**": b < 0 ? NaN : a ** b };
  const result = results[operator];
  return Number.isSafeInteger(result) ? Type.literal("int", result) : undefined;
}

export function resultOfCast(cast: CastType, operand: () => Type): Type {
  if (cast === "unset" || cast === "void") return Type.of("null");
  if (cast !== "object") return Type.of(cast);
  return operand().mayBe("object") ? Type.of("object") : Type.instance("stdClass", true);
}

/** A counter is taken not to overflow: stepping by one, that would take centuries. */
export function resultOfUpdate(operator: "++" | "--", operand: Type): Type {
  if (operand.is("int") || (operator === "++" && operand.is("int", "null"))) return Type.of("int");
  if (operand.is("int", "float")) return NUMBER;
  return operand.is("int", "float", "string") ? Type.of("int", "float", "string") : Type.UNKNOWN;
}
