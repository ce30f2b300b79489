import { defineTransform, outerRange } from "phplift/transform";

export default defineTransform({
  id: "curly-brace-offsets",
  since: "7.4",
  runsFrom: "5.3",
  summary: "Write `$text[0]` for `$text{0}`, which PHP 8.0 removed.",
  example: { before: "$initial = $name{0};", after: "$initial = $name[0];" },
  fixes: { deprecated: "7.4", removed: "8.0", advice: "Write this offset in square brackets." },
  visit: {
    offset({ base, curly, end }, file) {
      if (!curly) return;
      const start = file.tree.nextTokenStart(outerRange(base).end);
      file.replaceText({ start, end: start + 1 }, "[");
      file.replaceText({ start: end - 1, end }, "]");
    },
  },
});
