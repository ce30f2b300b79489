import { defineTransform, type TransformFile, type Variable } from "phplift/transform";

export default defineTransform({
  id: "globals-writes",
  since: "8.1",
  summary: "Report writes and references to `$GLOBALS` as a whole.",
  example: { before: "$GLOBALS = [];\n$all = &$GLOBALS;" },
  holdsBack: ["it is passed to a function whose parameters are unknown"],
  visit: {
    program(_program, file) {
      if (!file.tree.source.includes("$GLOBALS")) return;
      for (const variable of file.tree.all("variable")) {
        if (variable.name !== "GLOBALS" || !isWrittenWhole(variable, file)) continue;
        const advice =
          "a write or reference to $GLOBALS as a whole. Write to its elements by name, as $GLOBALS['name'].";
        file.report(variable, advice, { removed: "8.1" });
      }
    },
  },
});

function isWrittenWhole(variable: Variable, file: TransformFile): boolean {
  const { parent } = variable;
  if (parent?.kind === "offset") return parent.index === null;
  // These compile, and work on a copy.
  if (parent?.kind === "foreach" && parent.subject === variable) return false;
  if (parent?.kind === "global" || (parent?.kind === "argument" && file.builtinName(parent.parent) === "extract"))
    return false;
  return !["read", "isset", "maybePassed"].includes(file.accessOf(variable));
}
