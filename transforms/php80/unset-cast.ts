import { defineTransform, php } from "phplift/transform";

export default defineTransform({
  id: "unset-cast",
  since: "8.0",
  runsFrom: "5.5",
  summary: "Write `null` for the `(unset)` cast, which PHP 8.0 removed.",
  description: "The cast never unset anything. An operand that may have effects is still evaluated.",
  example: { before: "$handle = (unset) $handle;", after: "$handle = null;" },
  fixes: { deprecated: "7.2", removed: "8.0", advice: "Write `null` for the `(unset)` cast." },
  visit: {
    cast(cast, file) {
      if (cast.type !== "unset") return;
      const { operand, parent } = cast;
      const isPure = file.isPure(operand);
      if (parent?.kind !== "expressionStatement") file.replace(cast, isPure ? "null" : php`[${operand}, null][1]`);
      else if (isPure) file.remove(parent);
      else file.replace(cast, operand);
    },
  },
});
