import {
  defineTransform,
  type Closure,
  type FunctionDeclaration,
  type Method,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "void-by-reference",
  since: "8.1",
  runsFrom: "7.1",
  summary: "Drop the `&` of a function that returns `void`.",
  example: { before: "function &flush_all(): void {}", after: "function flush_all(): void {}" },
  holdsBack: ["the function is a method that may have to match one above it"],
  fixes: { deprecated: "8.1", advice: "Remove the `&` from this `void` function and from any that it overrides." },
  visit: { function: dropAmpersand, closure: dropAmpersand, method: dropAmpersand },
});

function dropAmpersand(node: FunctionDeclaration | Closure | Method, file: TransformFile): void {
  if (!node.byRef || !node.returnType || file.typeText(node.returnType) !== "void") return;
  if (node.kind === "method" && mayInheritAmpersand(node, file))
    return file.skip(node, "a method above it may return by reference");
  const start = file.tree.source.lastIndexOf("&", node.parameterList.start);
  file.replaceText({ start, end: start + 1 }, /\w/.test(file.tree.source[start - 1]!) ? " " : "");
}

function mayInheritAmpersand(method: Method, file: TransformFile): boolean {
  const owner = file.classAround(method)!;
  const { classes, isComplete } = file.project.ancestorsOf(owner);
  return owner.type === "trait" || !isComplete || classes.some((info) => info.own("method", method.name.name)?.byRef);
}
