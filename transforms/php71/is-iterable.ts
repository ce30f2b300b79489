import { defineTransform } from "phplift/transform";
import { mergeArrayTest } from "../shared/array-or-instance.js";

export default defineTransform({
  id: "is-iterable",
  since: "7.1",
  summary: "Write `is_iterable` for a test for an array or a `Traversable`.",
  example: {
    before: "$isMany = is_array($rows) || $rows instanceof Traversable;",
    after: "$isMany = is_iterable($rows);",
  },
  holdsBack: [
    "the value may have side effects, which would happen once and not twice",
    "the name `Traversable` stands for a class of the namespace",
  ],
  assumes: "Reading the value runs no magic method with side effects.",
  calls: {
    is_array: (call, file) => mergeArrayTest(call, "Traversable", "is_iterable", file),
  },
});
