import { contains, defineTransform, type Catch, type Node, type Variable } from "phplift/transform";
import { hasDestructor } from "../shared/destructors.js";

export default defineTransform({
  id: "non-capturing-catch",
  since: "8.0",
  summary: "Drop a caught exception's variable when nothing reads it.",
  example: {
    before: "try { connect(); } catch (TimeoutException $e) { retry(); }",
    after: "try { connect(); } catch (TimeoutException) { retry(); }",
  },
  holdsBack: [
    "the scope's variables can be read by name, as with `compact`, `$$name` or `include`, or are global",
    "the variable is used anywhere else in the function, other than inside another `catch` that binds it again",
    "the exception's class has a destructor, which would run sooner",
  ],
  visit: {
    catch(clause, file) {
      const { variable } = clause;
      if (!variable) return;
      const scope = file.scopeOf(clause);
      if (scope.compacted.has(variable.name) || scope.occurrences(variable.name).some((use) => maySee(use, clause)))
        return;
      if (scope.exposesVariables || scope.hasGoto)
        return file.skip(variable, "the scope's variables can be read by name");
      const caught = clause.types.map((type) => file.resolveName(type));
      if (hasDestructor(caught, file)) return file.skip(variable, "the exception's destructor would run sooner");
      file.remove(variable);
    },
  },
});

/** Whether this use of the variable can meet the value that the clause binds. */
function maySee(use: Variable, clause: Catch): boolean {
  if (use.parent?.kind === "catch") return false;
  if (use.parent?.kind === "global" || use.parent?.kind === "staticVariable" || isBoundByReference(use)) return true;
  for (let above: Node | null = use.parent; above; above = above.parent) {
    if (above.kind === "catch" && above.variable?.name === use.name) return contains(above, (node) => node === clause);
  }
  return true;
}

function isBoundByReference({ parent }: Variable): boolean {
  return parent !== null && "byRef" in parent && parent.byRef;
}
