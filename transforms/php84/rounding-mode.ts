import { alternativesOf, argumentFor, defineTransform } from "phplift/transform";

const CASES = new Map([
  ["PHP_ROUND_HALF_UP", "HalfAwayFromZero"],
  ["PHP_ROUND_HALF_DOWN", "HalfTowardsZero"],
  ["PHP_ROUND_HALF_EVEN", "HalfEven"],
  ["PHP_ROUND_HALF_ODD", "HalfOdd"],
]);

export default defineTransform({
  id: "rounding-mode",
  since: "8.4",
  summary: "Pass `round` a case of `RoundingMode` in place of a `PHP_ROUND_*` constant.",
  example: { before: "round($price, 2, PHP_ROUND_HALF_EVEN);", after: "round($price, 2, RoundingMode::HalfEven);" },
  holdsBack: ["the constant is not passed straight to `round`, so that other code may expect an integer"],
  calls: {
    round(call, file) {
      const mode = argumentFor(call, 2, "mode");
      for (const value of mode ? alternativesOf(mode.value) : []) {
        const name = value.kind === "constant" ? CASES.get(file.constantNameOf(value)) : undefined;
        if (name) file.replaceText(value, `${file.spellClass("RoundingMode", value)}::${name}`);
      }
    },
  },
});
