import { defineTransform, literalInteger, literalString, type Expression, type TransformFile } from "phplift/transform";
import { concernsUpgrade, PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

const CHANGE = {
  changed: "8.0",
  advice: "0 no longer equals a string that is not numeric. Compare strictly with the value that is meant.",
} as const;

export default defineTransform({
  id: "number-string-comparisons",
  since: "8.0",
  summary: "Report a loose comparison between a number and a string that is not numeric.",
  example: { before: "function isBlank(int $count) { return $count == ''; }" },
  holdsBack: ["the string is no literal, or the other side is not known to be a number", ...PRECAUTIONS],
  visit: {
    binary(comparison, file) {
      const { operator, left, right } = comparison;
      if ((operator !== "==" && operator !== "!=") || !concernsUpgrade(CHANGE, file)) return;
      if (isAffected(left, right, file) || isAffected(right, left, file)) reportUnhandled(comparison, file, CHANGE);
    },
  },
});

function isAffected(number: Expression, string: Expression, file: TransformFile): boolean {
  const text = literalString(string);
  if (text === undefined || /^\s*[+-]?\.?\d/.test(text)) return false;
  return (literalInteger(number) ?? 0) === 0 && file.typeOf(number).is("int", "float");
}
