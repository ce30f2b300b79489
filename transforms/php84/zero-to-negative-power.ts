import {
  defineTransform,
  literalValue,
  positionalArguments,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

export default defineTransform({
  id: "zero-to-negative-power",
  since: "8.4",
  summary: "Report zero raised to a negative power.",
  example: { before: "$infinity = 0 ** -1;" },
  holdsBack: ["the base or the exponent is not known", ...PRECAUTIONS],
  visit: {
    binary(power, file) {
      if (power.operator === "**") check(power, power.left, power.right, file);
    },
    assign(power, file) {
      if (power.operator === "**=") check(power, power.target, power.value, file);
    },
  },
  calls: {
    pow(call, file) {
      const [base, exponent] = positionalArguments(call) ?? [];
      if (base && exponent) check(call, base, exponent, file);
    },
  },
});

function check(node: Node, base: Expression, exponent: Expression, file: TransformFile): void {
  const valueOf = (operand: Expression): unknown => literalValue(operand) ?? file.typeOf(operand).value;
  if (valueOf(base) !== 0 || !(Number(valueOf(exponent)) < 0)) return;
  const advice = "zero to a negative power, which divides by zero. Use fpow(), or write INF.";
  reportUnhandled(node, file, { deprecated: "8.4", advice });
}
