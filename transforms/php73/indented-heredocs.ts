import {
  defineTransform,
  indentationAt,
  type StringLiteral,
  type Template,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "indented-heredocs",
  since: "7.3",
  tier: "opt-in",
  summary: "Indent a heredoc's or nowdoc's text and closing label one level below the line that opens it.",
  description: "PHP takes the label's indentation off every line, so the string stays the same.",
  example: {
    before: `
      $sql = <<<SQL
      SELECT 1
      SQL;`,
    after: `
      $sql = <<<SQL
          SELECT 1
          SQL;`,
  },
  holdsBack: [
    "the label is indented already",
    "the indentation would mix tabs and spaces, which PHP refuses",
    "an interpolated expression spans lines, or the text holds a lone carriage return",
  ],
  visit: { string: indent, template: indent },
});

function indent(literal: StringLiteral | Template, file: TransformFile): void {
  if (literal.quote !== "heredoc" && literal.quote !== "nowdoc") return;
  const { source } = file.tree;
  if (indentationAt(source, literal.end - 1) !== "") return;
  const text = file.text(literal);
  const margin = indentationAt(source, literal.start) + file.style.indent;
  if (!/^( +|\t+)$/.test(margin)) return file.skip(literal, "the indentation would mix tabs and spaces");
  const parts = literal.kind === "template" ? literal.parts : [];
  if (/\r(?!\n)/.test(text) || parts.some((part) => part.kind === "interpolation" && file.text(part).includes("\n"))) {
    return file.skip(literal, "not every line break starts a line of text");
  }
  for (const { index } of text.matchAll(/\n(?!\r?\n)/g)) {
    const start = literal.start + index + 1;
    file.replaceText({ start, end: start }, margin);
  }
}
