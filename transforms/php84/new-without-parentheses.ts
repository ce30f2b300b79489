import { defineTransform } from "phplift/transform";

const ACCESSES = new Set(["methodCall", "property", "staticCall", "staticProperty", "classConstant", "offset"]);

export default defineTransform({
  id: "new-without-parentheses",
  since: "8.4",
  summary: "Drop the parentheses around `new` before `->`, `::` or `[`.",
  example: {
    before: "$name = (new ReflectionClass($job))->getName();",
    after: "$name = new ReflectionClass($job)->getName();",
  },
  holdsBack: [
    "the class is anonymous or the object itself is called, which reads better in parentheses",
    "the parentheses are on lines of their own, or hold a comment",
  ],
  visit: {
    new(node, file) {
      const { parens, parent } = node;
      if (!parens || !ACCESSES.has(parent!.kind) || parent!.firstChild !== node || node.class.kind === "class") return;
      const opening = { start: parens.start, end: node.start };
      const closing = { start: node.end, end: parens.end };
      if (/[^() \t]/.test(file.text(opening) + file.text(closing))) return;
      const followsWord = /\w/.test(file.tree.source[parens.start - 1]!);
      file.replaceText(opening, followsWord ? " " : "");
      file.replaceText(closing, node.argumentList ? "" : "()");
    },
  },
});
