import type { Ternary, Tree } from "../syntax/index.js";
import type { ResolvedFile } from "./resolved-file.js";

/** Whether the file runs on PHP 7 or older now: by the versions given, else by its syntax. Undefined if unknown. */
export function isWrittenForPhp7(file: ResolvedFile): boolean | undefined {
  if (file.from) return file.from < "8.0";
  if (file.target < "8.0" || hasRemovedSyntax(file.tree)) return true;
  return hasPhp8Syntax(file.tree) ? false : undefined;
}

/** Whether the test is itself a ternary with no parentheses, which PHP 8 refuses unless both are `?:`. */
export function isBareNestedTernary({ test, then }: Ternary): boolean {
  return test.kind === "ternary" && !test.parens && (then !== null || test.then !== null);
}

function hasRemovedSyntax(tree: Tree): boolean {
  return (
    tree.all("offset").some(({ curly }) => curly) ||
    tree.all("ternary").some(isBareNestedTernary) ||
    tree.all("cast").some(({ spelling }) => /^(unset|real)$/i.test(spelling))
  );
}

function hasPhp8Syntax(tree: Tree): boolean {
  return (
    tree.all("match").length + tree.all("unionType").length + tree.all("enumCase").length > 0 ||
    tree.all("parameter").some(({ modifiers }) => modifiers.length > 0) ||
    tree.all("argument").some(({ name }) => name) ||
    tree.all("catch").some(({ variable }) => !variable) ||
    [...tree.all("methodCall"), ...tree.all("property")].some(({ nullsafe }) => nullsafe)
  );
}
