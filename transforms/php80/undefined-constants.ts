import { defineTransform, isProbedFor } from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

export default defineTransform({
  id: "undefined-constants",
  since: "8.0",
  summary: "Report an array key written as a bare word, which PHP no longer takes for a string.",
  example: { before: "echo $row[name];" },
  holdsBack: [
    "the word starts with a capital, so that code outside the project may define it",
    "the project declares the constant, or tests for it with `defined`",
    ...PRECAUTIONS,
  ],
  visit: {
    constant(constant, file) {
      const { parent, name } = constant;
      if (!/^[a-z]\w*$/.test(name.text)) return;
      const isKey =
        parent?.kind === "arrayItem" ? parent.key === constant : parent?.kind === "offset" && parent.index === constant;
      if (!isKey || file.constantNameOf(constant) !== name.text) return;
      const { project } = file;
      if (project.declaredConstants(name.text).length > 0 || project.isInDoubt(name.text)) return;
      if (isProbedFor(constant, file, (probed) => probed === name.text.toLowerCase())) return;
      const advice = `${name.text} is no constant that the project defines. Put it in quotes.`;
      reportUnhandled(constant, file, { removed: "8.0", advice });
    },
  },
});
