import { defineTransform, php, quoteString, unescapeText, verbatim } from "phplift/transform";

/** Between backticks a double quote is plain text and a backslash before it stays; in a string it is the other way round. */
const REQUOTED = new Map([
  ['"', '\\"'],
  ['\\"', '\\\\\\"'],
  ["\\`", "`"],
]);

export default defineTransform({
  id: "backticks-to-shell-exec",
  since: "8.5",
  runsFrom: "5.3",
  summary: "Call `shell_exec` in place of the backtick operator.",
  example: { before: "$files = `ls $folder`;", after: '$files = shell_exec("ls $folder");' },
  visit: {
    shell(shell, file) {
      const { start, end, parts } = shell;
      const callee = file.spellBuiltin("shell_exec", shell)!;
      const inside = file.text({ start: start + 1, end: end - 1 });
      if (parts.every(({ kind }) => kind === "templateText") && !/['\n]/.test(inside)) {
        return file.replace(shell, php`${callee}(${verbatim(quoteString(unescapeText(inside, "`")))})`);
      }
      const space = /\w/.test(file.tree.source[start - 1]!) ? " " : "";
      file.replaceText({ start, end: start + 1 }, `${space}${callee}("`);
      for (const part of parts) {
        if (part.kind !== "templateText") continue;
        file.replaceText(
          part,
          file.text(part).replace(/\\[^]|"/g, (token) => REQUOTED.get(token) ?? token),
        );
      }
      file.replaceText({ start: end - 1, end }, '")');
    },
  },
});
