import {
  contains,
  defineTransform,
  enclosingFunction,
  relativeClassName,
  visibilityOf,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { concernsUpgrade } from "../shared/findings.js";

export default defineTransform({
  id: "inherited-static-variables",
  since: "8.1",
  summary: "Report a method's static variable that keeps a value for the called class, now that subclasses share it.",
  example: {
    before: `
      class Service {
          public static function instance() { static $instance; return $instance ??= new static(); }
      }`,
  },
  holdsBack: ["the value does not depend on the called class, or no class of the project inherits the method"],
  visit: {
    staticVariable({ variable }, file) {
      const method = enclosingFunction(variable);
      if (method?.kind !== "method" || visibilityOf(method) === "private" || !concernsUpgrade({ changed: "8.1" }, file))
        return;
      const dependsOnClass = file
        .scopeOf(variable)
        .occurrences(variable.name)
        .some(({ parent, name }) => {
          const isAssigned =
            parent?.kind === "assign" && parent.target.kind === "variable" && parent.target.name === name;
          return isAssigned && contains(parent.value, (node) => namesCalledClass(node, file));
        });
      if (!dependsOnClass) return;
      const owner = file.classAround(method)!;
      const heirs = file.project.descendantsOf(owner).classes;
      // Each class that uses a trait has a copy of its own.
      if (
        !heirs.some(
          (heir) => heir.parent && !heir.traits?.includes(owner.name) && !heir.own("method", method.name.name),
        )
      )
        return;
      const advice = `subclasses share $${variable.name} with this class. Keep the values in an array keyed by static::class.`;
      file.report(variable, advice, { changed: "8.1" });
    },
  },
});

function namesCalledClass(node: Node, file: TransformFile): boolean {
  return node.kind === "name" ? relativeClassName(node) === "static" : file.builtinName(node) === "get_called_class";
}
