import { defineTransform } from "phplift/transform";
import { useSquareBrackets } from "../shared/square-brackets.js";

export default defineTransform({
  id: "short-arrays",
  since: "5.4",
  tier: "opt-in",
  summary: "Write `[...]` for `array(...)`.",
  description: "It is opt-in because some coding standards forbid the short form.",
  example: { before: "$sizes = array('s', 'm');", after: "$sizes = ['s', 'm'];" },
  visit: {
    array(array, file) {
      if (array.syntax === "long") useSquareBrackets(array, file);
    },
  },
});
