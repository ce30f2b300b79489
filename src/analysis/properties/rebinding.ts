import type { Expression, Node } from "../../syntax/index.js";
import { isSameName } from "../names.js";
import type { SourceFile } from "../source-file.js";
import { methodCallsNamed } from "./calls.js";
import { localClassesOf } from "./receivers.js";

/** A call that gives a closure the scope of another class: `Closure::bind`, `bindTo` or `call`. */
export interface Rebinding {
  call: Node;
  /** Empty where the closure is written somewhere else. */
  closures: Node[];
  /** Undefined where the file does not show the class. */
  scopes: readonly string[] | undefined;
}

export function rebindingsIn(file: SourceFile): Rebinding[] {
  return methodCallsNamed(file.tree, "bind", "bindto", "call").flatMap((call) => {
    const values = call.args.map(({ value }) => value);
    const name = file.text(call.name).toLowerCase();
    const isStatic = call.kind === "staticCall";
    if (isStatic !== (name === "bind")) return [];
    if (isStatic && !isSameName(file.resolveClass(call.class) ?? "", "Closure")) return [];
    const [subject, object, scope] = isStatic ? values : [call.object, ...values];
    if (!subject || !object) return [];
    const closures = closuresIn(file, subject);
    // Many classes have a method named `call`.
    if (name === "call" && closures.length === 0 && (subject.kind !== "variable" || subject.name === "this")) return [];
    const target = name === "call" ? object : scope;
    if (!target) return closures.length > 0 ? { call, closures, scopes: undefined } : [];
    const named = name === "call" ? undefined : file.classNamedBy(target);
    return { call, closures, scopes: named === undefined ? localClassesOf(file, target) : [named] };
  });
}

function closuresIn(file: SourceFile, subject: Expression): Node[] {
  const values =
    subject.kind === "variable"
      ? file
          .scopeOf(subject)
          .occurrences(subject.name)
          .flatMap(({ parent }) => (parent?.kind === "assign" ? parent.value : []))
      : [subject];
  return values.filter(({ kind }) => kind === "closure" || kind === "arrowFunction");
}
