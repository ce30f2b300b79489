import { defineTransform, isSameName, php, type Statement, type TransformFile } from "phplift/transform";
import { findConversion } from "./strict-types/conversions.js";

const DECLARATION = php`declare(strict_types=1);`;

export default defineTransform({
  id: "strict-types",
  since: "7.0",
  tier: "opt-in",
  summary: "Add `declare(strict_types=1)` to a file that relies on no conversion of scalars.",
  description: `
    Strict mode governs the arguments that a file passes, the values that it returns and what it stores in typed
    properties. The change is safe where each of them is known to fit its declared type.`,
  example: {
    before: "function twice(int $n): string { return str_repeat('ab', $n); }",
    after: `
      declare(strict_types=1);

      function twice(int $n): string { return str_repeat('ab', $n); }`,
  },
  holdsBack: [
    "an argument, a default, a returned value or a property's value is known to need converting, always or on some path",
    "anything comes before the opening tag, such as HTML or a byte order mark",
    "the file says `strict_types=0`",
  ],
  assumes: "A value whose type is unknown, or that goes to an unknown function or property, needs no conversion.",
  visit: {
    program(program, file) {
      const directives = file.tree.all("declare").flatMap((statement) => statement.directives);
      if (directives.some(({ name }) => isSameName(name.name, "strict_types"))) return;
      const tagEnd = /^(#!.*\r?\n)?<\?php(?=\s)/i.exec(file.tree.source)?.[0].length;
      const first = program.body.find(({ start }) => start >= (tagEnd ?? 0));
      if (!first) return;
      if (tagEnd === undefined) return file.skip(first, "the file does not start with <?php");
      const conversion = findConversion(file);
      if (conversion?.isKnown) return file.skip(conversion.place, "a value is converted to its declared type");
      if (conversion) file.assume("values of unknown type fit their declared types");
      file.dependOn(program);
      declare(tagEnd, first, file);
    },
  },
});

/** As PSR-12 has it: below the file's own comments, and above those of its first declaration. */
function declare(tagEnd: number, first: Statement, file: TransformFile): void {
  const { source } = file.tree;
  const isHeading = first.kind === "namespace" || first.kind === "use" || first.kind === "declare";
  const next = (isHeading ? undefined : file.commentsAround(first).leading[0]) ?? first;
  const closingTag = source.indexOf("?>", tagEnd);
  const comments = file.tree.commentsIn({ start: tagEnd, end: next.start });
  const end = comments.findLast((comment) => closingTag < 0 || comment.end < closingTag)?.end ?? tagEnd;
  const [gap] = /^\s*/.exec(source.slice(end))!;
  const lineBreak = /\r?\n/.exec(gap)?.[0];
  const text = file.preview(DECLARATION, { start: end, end });
  const blankLine = gap.split("\n").length > 2 ? "" : lineBreak;
  file.replaceText({ start: end, end }, lineBreak ? `${lineBreak}${lineBreak}${text}${blankLine}` : ` ${text}`);
}
