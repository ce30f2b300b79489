import { enclosingClass, hasModifier, type CallLike, type FunctionDeclaration, type Method } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import { foldCase, isSameName } from "./names.js";
import { methodCallsNamed } from "./properties/calls.js";

/** The calls in this file that are sure to run that very function or method. */
export function callsInFileTo(declaration: FunctionDeclaration | Method, file: AnalysedFile): CallLike[] {
  const name = foldCase(declaration.name.name);
  if (declaration.kind === "function") {
    const isUnconditional = declaration.parent!.kind === "program" || declaration.parent!.kind === "namespace";
    const fullName = file.names.at(declaration).qualify(name);
    const calls = isUnconditional ? file.callsNamed(name) : [];
    return calls.filter((call) => isSameName(file.functionNameOf(call)!, fullName));
  }
  const owner = file.classInfoOf(enclosingClass(declaration)!);
  const isLast = owner.isFinal || hasModifier(declaration, "private") || hasModifier(declaration, "final");
  if (!isLast || owner.type === "trait") return [];
  return methodCallsNamed(file.tree, name).filter((call) => {
    // `static::m()` reaches a subclass's method even where this one is private.
    const isLate = call.kind === "staticCall" && !/^self$/i.test(file.text(call.class)) && !owner.isFinal;
    return !isLate && file.methodOf(call)?.owner === owner;
  });
}
