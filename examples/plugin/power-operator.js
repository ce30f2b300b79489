import { defineTransform, php, positionalArguments } from "phplift/transform";

export default defineTransform({
  id: "power-operator",
  since: "5.6",
  summary: "Write `**` for `pow`.",
  example: { before: "pow($a + 1, 2);", after: "($a + 1) ** 2;" },
  holdsBack: ["an argument is named or spread"],
  calls: {
    pow(call, file) {
      const [base, exponent] = positionalArguments(call) ?? [];
      if (!base || !exponent) return file.skip(call, "an argument is named or spread");
      file.replace(call, php`${base} ** ${exponent}`);
    },
  },
});
