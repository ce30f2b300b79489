import {
  defineTransform,
  enclosing,
  enclosingClass,
  enclosingFunction,
  hasModifier,
  relativeClassName,
  type FoundMember,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";
import { visitStaticCallbacks } from "../shared/static-callbacks.js";

export default defineTransform({
  id: "static-calls-to-instance-methods",
  since: "8.0",
  summary: "Report a static call to a method that is not static.",
  description: "A callable that names the class counts where it goes straight to a builtin such as `usort`.",
  example: { before: "class Text { public function slug($title) {} }\nText::slug($title);" },
  holdsBack: ["`$this` may be an object of that class, as in a call to a parent's method", ...PRECAUTIONS],
  visit: {
    staticCall(call, file) {
      if (call.class.kind !== "name") return;
      if (relativeClassName(call.class) && mayHaveThis(call)) return;
      check(call, file.resolveClass(call.class), file.methodOf(call), file);
    },
  },
  calls: visitStaticCallbacks((callback, className, name, file) => {
    const method = file.project.memberOf(className, "method", name);
    if (method && !method.info.visibility) check(callback, className, method, file);
  }),
});

function check(
  node: Node,
  className: string | undefined,
  method: FoundMember<"method"> | undefined,
  file: TransformFile,
): void {
  if (!className || !method || method.info.isStatic) return;
  if (mayHaveThis(node) && mayBeInstance(node, className, file)) return;
  const advice = `a static call to ${method.owner.name}::${method.info.name}(). Call it on an object, or declare it static.`;
  reportUnhandled(node, file, { deprecated: "7.0", removed: "8.0", advice });
}

/** A closure can be bound to an object, and a file's top level can be included from a method. */
function mayHaveThis(node: Node): boolean {
  const owner = enclosingFunction(node);
  return !owner || (owner.kind !== "function" && !hasModifier(owner, "static"));
}

function mayBeInstance(node: Node, className: string, file: TransformFile): boolean {
  const { project } = file;
  const around = enclosingClass(node) && file.classAround(node);
  if (!around) return enclosing(node, "closure") !== undefined;
  return project.isA(around.name, className) !== false || project.isA(className, around.name) !== false;
}
