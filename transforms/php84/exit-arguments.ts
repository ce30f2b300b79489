import { defineTransform } from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

export default defineTransform({
  id: "exit-arguments",
  since: "8.4",
  summary: "Report `exit` with a value that is neither a string nor an integer.",
  description: "`exit` used to print any such value. It now converts its argument as a function does.",
  example: { before: "exit(true);" },
  holdsBack: ["the value is no literal", ...PRECAUTIONS],
  visit: {
    exit(exit, file) {
      const kind = exit.args[0]?.value.kind;
      const advice = "exit() with neither a string nor an integer. Pass a message or a status.";
      if (kind !== "array" && kind !== "null" && kind !== "boolean") return;
      if (kind === "array" || file.hasStrictTypes) reportUnhandled(exit, file, { removed: "8.4", advice });
      else if (kind === "null") reportUnhandled(exit, file, { deprecated: "8.4", advice });
      else if (/true/i.test(file.text(exit))) reportUnhandled(exit, file, { changed: "8.4", advice });
    },
  },
});
