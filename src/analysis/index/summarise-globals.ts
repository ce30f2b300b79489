import { enclosingFunction, type Call } from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import { literalString } from "../literals.js";
import { foldCase, shortName } from "../names.js";
import type { SourceFile } from "../source-file.js";
import { describeValue } from "./summarise-declarations.js";
import type { Emit } from "./summarise.js";

/** A constant's namespace ignores case; its own name does not. */
export function constantKey(name: string): string {
  const own = shortName(name);
  return `constant:${foldCase(name.slice(0, -own.length))}${own}`;
}

/** Global constants, class aliases, and the global variables that functions reach. */
export function summariseGlobals(file: SourceFile, emit: Emit): void {
  for (const declaration of file.tree.all("constantDeclaration")) {
    if (declaration.parent?.kind === "class") continue;
    for (const item of declaration.items) {
      const name = file.names.at(item).qualify(item.name.name);
      emit(constantKey(name), { name, ...describeValue(item.value) });
    }
  }
  for (const call of file.callsNamed("define")) {
    const [name, value] = [literalString(call.args[0]?.value), call.args[1]?.value];
    if (name && value) emit(constantKey(name), { name, ...describeValue(value) });
  }
  for (const call of file.callsNamed("class_alias")) summariseAlias(file, call, emit);
  for (const statement of file.tree.all("global")) {
    if (!enclosingFunction(statement)) continue;
    for (const variable of statement.variables) emit(`global:${variable.kind === "variable" ? variable.name : "*"}`, 1);
  }
  if (!file.tree.source.includes("$GLOBALS")) return;
  for (const offset of file.tree.all("offset")) {
    if (offset.base.kind !== "variable" || offset.base.name !== "GLOBALS") continue;
    if (!["read", "isset"].includes(localAccessOf(offset))) emit(`global:${literalString(offset.index) ?? "*"}`, 1);
  }
}

function summariseAlias(file: SourceFile, call: Call, emit: Emit): void {
  const [original, alias] = call.args.map(({ value }) => file.classNamedBy(value));
  if (original) emit(`aliasesOf:${foldCase(original)}`, alias ?? null);
  if (alias) emit(`alias:${foldCase(alias)}`, original ?? null);
  if (original) return;
  // A loop over a table of old names: any class that the table may hold can have children under another name.
  for (const item of file.tree.all("arrayItem")) {
    for (const side of [item.key, item.value]) {
      const name = side && file.classNamedBy(side);
      if (name && /^[\w\\]+$/.test(name)) emit(`aliasesOf:${foldCase(name)}`, null);
    }
  }
}
