import { defineTransform, type ArrayLiteral } from "phplift/transform";
import { useSquareBrackets } from "../shared/square-brackets.js";

export default defineTransform({
  id: "short-destructuring",
  since: "7.1",
  tier: "opt-in",
  summary: "Write `[...]` for `list(...)`.",
  description: `
    It is opt-in because some coding standards forbid the short form. PHP refuses a mix of both forms, so nested
    patterns change together.`,
  example: { before: "list($width, $height) = $size;", after: "[$width, $height] = $size;" },
  visit: {
    array(pattern, file) {
      if (pattern.syntax !== "list" || pattern.parent?.kind === "arrayItem") return;
      for (const list of withNested(pattern)) useSquareBrackets(list, file);
    },
  },
});

function withNested(pattern: ArrayLiteral): ArrayLiteral[] {
  return [pattern, ...pattern.items.flatMap((item) => (item?.value.kind === "array" ? withNested(item.value) : []))];
}
