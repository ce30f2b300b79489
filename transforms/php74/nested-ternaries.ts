import { defineTransform, isBareNestedTernary, type Expression } from "phplift/transform";
import { parenthesise } from "../shared/parenthesise.js";

export default defineTransform({
  id: "nested-ternaries",
  since: "7.4",
  runsFrom: "5.3",
  summary: "Give a chain of ternaries the parentheses that PHP 8.0 demands, grouped from the left as PHP 7 ran it.",
  description: "That grouping is seldom what the author meant, and the parentheses make it plain to a reviewer.",
  example: { before: "$size = $a ? 'S' : $b ? 'M' : 'L';", after: "$size = ($a ? 'S' : $b) ? 'M' : 'L';" },
  fixes: { deprecated: "7.4", removed: "8.0", advice: "Put parentheses around the inner ternary." },
  visit: {
    ternary(last, file) {
      if (last.test.kind !== "ternary") return;
      if (last.parent?.kind === "ternary" && last.parent.test === last && !last.parens) return;
      const inner: Expression[] = [];
      for (let link = last; link.test.kind === "ternary" && !link.test.parens; link = link.test) {
        if (isBareNestedTernary(link)) inner.push(link.test);
      }
      parenthesise(file, inner);
    },
  },
});
