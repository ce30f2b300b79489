import { defineTransform } from "phplift/transform";

const ALIASES = new Set(["boolean", "integer", "double", "real", "binary"]);

export default defineTransform({
  id: "canonical-casts",
  since: "8.5",
  runsFrom: "5.3",
  summary: "Write `(bool)`, `(int)`, `(float)` and `(string)` for their deprecated aliases.",
  description: "PHP 8.0 removed `(real)`, and 8.5 deprecates `(boolean)`, `(integer)`, `(double)` and `(binary)`.",
  example: { before: "$count = (integer) $input;", after: "$count = (int) $input;" },
  visit: {
    cast(cast, file) {
      if (!ALIASES.has(cast.spelling.toLowerCase())) return;
      const start = file.tree.source.indexOf(cast.spelling, cast.start);
      file.replaceText({ start, end: start + cast.spelling.length }, cast.type);
    },
  },
});
