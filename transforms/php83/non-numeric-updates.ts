import { defineTransform, isNumericString, literalString } from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

export default defineTransform({
  id: "non-numeric-updates",
  since: "8.3",
  summary: "Report `--` on a string that is no number, and `++` on one that is empty or not alphanumeric.",
  example: { before: "$count = '';\n$count++;" },
  holdsBack: ["the variable is not known to hold that very string", ...PRECAUTIONS],
  visit: {
    update(update, file) {
      const { operand, operator } = update;
      if (operand.kind !== "variable") return;
      const isRefused = (text: unknown): boolean =>
        typeof text === "string" && !isNumericString(text) && (operator === "--" || !/^[a-z\d]+$/i.test(text));
      const uses = file.scopeOf(operand).occurrences(operand.name);
      if (!uses.some(({ parent }) => parent?.kind === "assign" && isRefused(literalString(parent.value)))) return;
      if (!isRefused(file.typeOf(operand).value)) return;
      const advice = `${operator} on a string that is no number. Start $${operand.name} from a number.`;
      reportUnhandled(update, file, { deprecated: "8.3", advice });
    },
  },
});
