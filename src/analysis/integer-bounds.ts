import {
  enclosing,
  enclosingFunction,
  isInside,
  isSameCode,
  type Binary,
  type Call,
  type Expression,
  type Variable,
} from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import { literalInteger, literalString } from "./literals.js";

/** The least and the greatest value; infinite where nothing is known. */
export type Bounds = readonly [low: number, high: number];

const ANY: Bounds = [-Infinity, Infinity];
const DEEPEST = 12;

/** What the arithmetic itself says of an integer's range. Conditions around it are not taken into account. */
export function boundsOf(file: AnalysedFile, node: Expression, depth: number = 0): Bounds {
  if (depth > DEEPEST) return ANY;
  const inner = (operand: Expression): Bounds => boundsOf(file, operand, depth + 1);
  switch (node.kind) {
    case "binary":
      return combine(node, inner(node.left), inner(node.right));
    case "ternary":
      return hull(...inner(node.then ?? node.test), ...inner(node.else));
    case "cast":
      return node.type === "int" ? inner(node.operand) : ANY;
    case "call":
      return boundsOfCall(file, node, inner);
    default: {
      const { value } = file.typeOf(node);
      if (typeof value === "number") return [value, value];
      const assigned = node.kind === "variable" ? onlyValueOf(file, node) : undefined;
      if (assigned) return inner(assigned);
      return node.kind === "variable" ? boundsOfCounter(file, node) : ANY;
    }
  }
}

function hull(...values: number[]): Bounds {
  return values.some(Number.isNaN) ? ANY : [Math.min(...values), Math.max(...values)];
}

function combine({ operator }: Binary, [a, b]: Bounds, [c, d]: Bounds): Bounds {
  switch (operator) {
    case "+":
      return hull(a + c, b + d);
    case "-":
      return hull(a - d, b - c);
    case "*":
      return hull(a * c, a * d, b * c, b * d);
    case "/":
      return c > 0 ? hull(a / c, a / d, b / c, b / d) : ANY;
    case "%":
      return c > 0 ? [a < 0 ? 1 - d : 0, d - 1] : ANY;
    case "<<":
      return c === d ? hull(a * 2 ** c, b * 2 ** c) : ANY;
    case ">>":
      return c === d ? hull(Math.floor(a / 2 ** c), Math.floor(b / 2 ** c)) : a >= 0 ? [0, b] : ANY;
    case "&":
      return a >= 0 || c >= 0 ? [0, Math.min(a >= 0 ? b : Infinity, c >= 0 ? d : Infinity)] : ANY;
    case "|":
    case "^":
      return a >= 0 && c >= 0 ? [0, 2 ** Math.ceil(Math.log2(Math.max(b, d) + 1)) - 1] : ANY;
    default:
      return ANY;
  }
}

function boundsOfCall(file: AnalysedFile, call: Call, inner: (operand: Expression) => Bounds): Bounds {
  const [first, second] = call.args;
  switch (file.builtinName(call)) {
    case "ord": {
      const byte = literalString(first?.value)?.charCodeAt(0);
      return byte ? [byte, byte] : [0, 255];
    }
    case "crc32":
      return [0, 2 ** 32 - 1];
    case "rand":
    case "mt_rand":
    case "random_int":
      return first && second ? hull(...inner(first.value), ...inner(second.value)) : [0, 2 ** 31 - 1];
    default:
      return ANY;
  }
}

/** `$i` in the body of `for ($i = 0; $i < 300; $i++)`. */
function boundsOfCounter(file: AnalysedFile, use: Variable): Bounds {
  const loop = enclosing(use, "for");
  if (!loop || !isInside(use, loop.body) || enclosingFunction(loop) !== enclosingFunction(use)) return ANY;
  const [[first], [test], [step]] = [loop.init, loop.test, loop.step];
  if (first?.kind !== "assign" || test?.kind !== "binary" || step?.kind !== "update" || step.operator !== "++")
    return ANY;
  if (!/^<=?$/.test(test.operator) || ![first.target, test.left, step.operand].every((one) => isSameCode(one, use)))
    return ANY;
  const [low, limit] = [literalInteger(first.value), literalInteger(test.right)];
  const uses = file.scopeOf(use).occurrences(use.name);
  if (
    low === undefined ||
    limit === undefined ||
    uses.some((one) => isInside(one, loop.body) && file.accessOf(one) !== "read")
  )
    return ANY;
  return [low, test.operator === "<" ? limit - 1 : limit];
}

function onlyValueOf(file: AnalysedFile, variable: Variable): Expression | undefined {
  const scope = file.scopeOf(variable);
  const [first, ...others] = scope.occurrences(variable.name);
  const assign = first?.parent;
  if (assign?.kind !== "assign" || assign.target !== first || assign.operator !== "=" || assign.byRef) return undefined;
  return !scope.acceptsVariables && others.every((other) => file.accessOf(other) === "read") ? assign.value : undefined;
}
