import { defineTransform, type Interpolation, type TransformFile } from "phplift/transform";

export default defineTransform({
  id: "string-interpolation",
  since: "8.2",
  runsFrom: "5.3",
  summary: "Replace the deprecated `${...}` in strings, heredocs and backticks with `{$...}`.",
  description: "A `$` just before the old form would join the new brace, so it is escaped.",
  example: {
    before: "echo \"${name} has ${stock['pears']} of ${$field}\";",
    after: "echo \"{$name} has {$stock['pears']} of {${$field}}\";",
  },
  visit: {
    interpolation(part, file) {
      if (part.syntax !== "dollarBraces") return;
      const { start, end } = part;
      const isComputed = part.expression.kind === "variableVariable";
      file.replaceText({ start, end: start + 2 }, isComputed ? "{${" : "{$");
      if (isComputed) file.replaceText({ start: end - 1, end }, "}}");
      if (followsBareDollar(part, file)) file.replaceText({ start: start - 1, end: start }, "\\$");
    },
  },
});

/** In `"$${a}"` the first `$` is text, but before a `{` it would start `${`. */
function followsBareDollar({ start }: Interpolation, { tree: { source } }: TransformFile): boolean {
  let backslashes = 0;
  while (source[start - 2 - backslashes] === "\\") backslashes++;
  return source[start - 1] === "$" && backslashes % 2 === 0;
}
