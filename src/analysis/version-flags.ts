import { enclosingClass, isInside, memberName, type Expression, type Tree, type Variable } from "../syntax/index.js";
import { isRead, localAccessOf } from "./access.js";
import { relativeClassName } from "./names.js";
import { scratchMap } from "./scratch.js";
import type { SourceFile } from "./source-file.js";

const ASKS_FOR_THE_VERSION = /PHP_(?:M..OR_)?VERSION|phpversion/;
const flagNames = scratchMap<Tree, Set<string>>();

/** The test of the PHP version that a local variable, or a constant of `self`, always holds. */
export function versionTestKeptIn(file: SourceFile, flag: Expression): Expression | undefined {
  if (flag.kind === "variable") return namesOfFlags(file).has(flag.name) ? onlyAssignedValue(file, flag) : undefined;
  if (flag.kind !== "classConstant" || flag.class.kind !== "name" || relativeClassName(flag.class) !== "self")
    return undefined;
  for (const member of enclosingClass(flag)?.members ?? []) {
    const item =
      member.kind === "constantDeclaration" && member.items.find(({ name }) => name.name === memberName(flag));
    if (item) return ASKS_FOR_THE_VERSION.test(file.text(item.value)) ? item.value : undefined;
  }
  return undefined;
}

/** Spares all other variables a look at their scope. */
function namesOfFlags(file: SourceFile): Set<string> {
  const { tree } = file;
  let names = flagNames.get(tree);
  if (names) return names;
  flagNames.set(tree, (names = new Set()));
  for (const { target, value } of ASKS_FOR_THE_VERSION.test(tree.source) ? tree.all("assign") : []) {
    if (target.kind === "variable" && ASKS_FOR_THE_VERSION.test(file.text(value))) names.add(target.name);
  }
  return names;
}

function onlyAssignedValue(file: SourceFile, use: Variable): Expression | undefined {
  const scope = file.scopeOf(use);
  const [first, ...others] = scope.occurrences(use.name);
  const assign = first?.parent;
  if (assign?.kind !== "assign" || localAccessOf(first!) !== "assign" || assign.end > use.start) return undefined;
  const alwaysPrecedes = assign.parent?.kind === "expressionStatement" && isInside(use, assign.parent.parent!);
  const isSealed = !scope.exposesVariables && !scope.hasGoto && others.every((other) => isRead(localAccessOf(other)));
  return alwaysPrecedes && isSealed ? assign.value : undefined;
}
