import { defineTransform } from "phplift/transform";
import { mergeArrayTest } from "../shared/array-or-instance.js";

export default defineTransform({
  id: "is-countable",
  since: "7.3",
  summary: "Write `is_countable` for a test for an array or a `Countable`.",
  example: {
    before: "$isMany = is_array($rows) || $rows instanceof Countable;",
    after: "$isMany = is_countable($rows);",
  },
  holdsBack: [
    "the value may have side effects, which would happen once and not twice",
    "the name `Countable` stands for a class of the namespace",
  ],
  assumes: "Reading the value runs no magic method with side effects.",
  calls: {
    is_array: (call, file) => mergeArrayTest(call, "Countable", "is_countable", file),
  },
});
