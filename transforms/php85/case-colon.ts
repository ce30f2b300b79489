import { defineTransform, outerRange } from "phplift/transform";

export default defineTransform({
  id: "case-colon",
  since: "8.5",
  runsFrom: "5.3",
  summary: "End each `case` and `default` label with a colon.",
  description: "A closing tag right after the label counts as a semicolon, so it gets a colon before it.",
  example: {
    before: "switch ($unit) { case 'kg'; return 1000; }",
    after: "switch ($unit) { case 'kg': return 1000; }",
  },
  visit: {
    case({ start, test, separatorStart }, file) {
      const separator = file.tree.source[separatorStart];
      if (separator === ":") return;
      if (separator === ";") return file.replaceText({ start: separatorStart, end: separatorStart + 1 }, ":");
      const end = test ? outerRange(test).end : start + "default".length;
      file.replaceText({ start: end, end }, ":");
    },
  },
});
