import { defineTransform, isThis, localAccessOf, type TransformFile, type Variable } from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

export default defineTransform({
  id: "implicit-objects",
  since: "8.0",
  summary: "Report a write to a property of null or of an unset variable, which no longer makes an object.",
  example: { before: "function row() { $row->id = 1; return $row; }" },
  holdsBack: ["the variable may hold an object, or is global", ...PRECAUTIONS],
  visit: {
    assign({ target, operator }, file) {
      if (operator !== "=" || target.kind !== "property" || target.object.kind !== "variable") return;
      const variable = target.object;
      if (isThis(variable) || !startsEmpty(variable, file) || !file.typeOf(variable).is("null", "false")) return;
      const advice = `$${variable.name} is no object here, and PHP no longer makes one. Assign new stdClass() first.`;
      reportUnhandled(target, file, { removed: "8.0", advice });
    },
  },
});

/** Whether this is the variable's first use, or its first after it was cleared. It spares most functions a flow analysis. */
function startsEmpty(variable: Variable, file: TransformFile): boolean {
  const uses = file.scopeOf(variable).occurrences(variable.name);
  const [first, second] = uses;
  if (first === variable) return true;
  const value = first?.parent?.kind === "assign" && localAccessOf(first) === "assign" ? first.parent.value : undefined;
  return second === variable && (value?.kind === "null" || value?.kind === "boolean");
}
