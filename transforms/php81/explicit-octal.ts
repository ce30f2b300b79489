import { defineTransform } from "phplift/transform";

export default defineTransform({
  id: "explicit-octal",
  since: "8.1",
  summary: "Write octal numbers with the `0o` prefix.",
  description: "`00` to `07` stay: they mean the same in decimal, and are mostly padded days, months and hours.",
  example: { before: "mkdir($path, 0755);", after: "mkdir($path, 0o755);" },
  visit: {
    integer(literal, file) {
      if (literal.value < 8 || file.tree.source[literal.start] !== "0") return;
      const digits = /^0_?(\d[\d_]*)$/.exec(file.text(literal))?.[1];
      if (digits) file.replaceText(literal, `0o${digits}`);
    },
  },
});
