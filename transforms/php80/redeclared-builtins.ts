import {
  conditionsOf,
  defineTransform,
  type ClassDeclaration,
  type FunctionDeclaration,
  type Lifetime,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "redeclared-builtins",
  since: "8.0",
  summary: "Report a global function or class whose name PHP has taken for one of its own.",
  example: { before: "function str_contains($text, $part) { return strpos($text, $part) !== false; }" },
  holdsBack: [
    "it is declared behind a condition, or belongs to an extension that may be missing",
    "it looks like a stand-in for older versions, by its path or as the only statement of its file",
  ],
  visit: {
    function(declaration, file) {
      if (isGlobal(declaration, file)) check(declaration, file.project.builtins.function(declaration.name.name), file);
    },
    class(declaration, file) {
      if (!declaration.name || !isGlobal(declaration, file)) return;
      // An autoloader is never asked for a class that PHP has, so a stand-in interface or attribute does no harm.
      const isStandIn =
        declaration.type === "interface" || declaration.extends || declaration.attributeGroups.length > 0;
      if (!isStandIn || file.tree.program.body.length > 1) {
        check(declaration, file.project.builtins.class(declaration.name.name), file);
      }
    },
  },
});

function isGlobal(declaration: ClassDeclaration | FunctionDeclaration, file: TransformFile): boolean {
  return declaration.parent?.kind !== "block" && file.names.at(declaration).namespace === "";
}

function check(
  declaration: ClassDeclaration | FunctionDeclaration,
  builtin: Lifetime | undefined,
  file: TransformFile,
): void {
  const { builtins } = file.project;
  if (!builtin?.since || !builtins.isAvailable(builtin) || !builtins.isAlwaysLoaded(builtin)) return;
  if (/stub|polyfill|compat|shim/i.test(file.path) || conditionsOf(declaration).length > 0) return;
  const name = declaration.name!;
  const advice = `PHP has its own ${name.name}. Rename this ${declaration.kind}, or remove it if PHP's does the same.`;
  file.report(name, advice, { removed: builtin.since });
}
