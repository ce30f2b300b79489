import { isThis, type Expression, type Variable } from "../../syntax/index.js";
import { isRead } from "../access.js";
import type { AnalysedFile } from "../analysed-file.js";
import type { TypeText } from "../declarations.js";
import { isSameName, relativeClassName } from "../names.js";
import type { Type } from "../types/type.js";
import { exitsOf, mayComplete, type NamedFunction } from "./exits.js";
import { isFilledJustBefore } from "./lazy-values.js";
import { unionOf } from "./native-type.js";

/** A type that every one of these values has exactly, so that declaring it converts nothing. */
export function provedTypeOf(file: AnalysedFile, values: readonly Expression[]): TypeText | undefined {
  const members: TypeText[] = [];
  for (const value of values) {
    const type = typeTextOf(file, value);
    if (type === undefined) return undefined;
    members.push(type);
  }
  return members.length > 0 ? unionOf(members) : undefined;
}

/** The return type that the body proves: `void` and `never` too. */
export function provedReturnType(file: AnalysedFile, declaration: NamedFunction): TypeText | undefined {
  if (!declaration.body) return undefined;
  const { values, bareReturns, isGenerator } = exitsOf(file, declaration);
  if (isGenerator) return "Generator";
  if (values.length === 0) return bareReturns.length > 0 || mayFallOffEnd(file, declaration) ? "void" : "never";
  if (bareReturns.length > 0 || declaration.byRef || mayFallOffEnd(file, declaration)) return undefined;
  return provedTypeOf(file, values);
}

export function mayFallOffEnd(file: AnalysedFile, { body }: NamedFunction): boolean {
  return body !== null && mayComplete(body, (expression) => file.neverReturns(expression));
}

function typeTextOf(file: AnalysedFile, value: Expression): TypeText | undefined {
  if (isOfCalledClass(file, value)) return "static";
  if (value.kind === "ternary" && value.then) return provedTypeOf(file, [value.then, value.else]);
  const found = file.typeOf(value);
  const type = found.isKnown && found.mayBe("null") && isFilledJustBefore(file, value) ? found.without("null") : found;
  if (type.isNever) return "never";
  // `str_replace` gives back what it is given, so `array|string` only says that its subject is unknown.
  if (
    value.kind === "call" &&
    type.mayBe("array") &&
    type.mayBe("string") &&
    /replace/.test(file.builtinName(value) ?? "")
  )
    return undefined;
  const declared = value.kind === "variable" ? untouchedParameterType(file, value, type) : undefined;
  if (declared) return declared;
  // A missing element is null, whatever the others are.
  if (!type.isKnown || type.mayBeUndefined || type.mayBe("resource") || value.kind === "offset") return undefined;
  const own = type.classes && file.classAround(value);
  const classes = type.classes?.map((name) => (own && isSameName(name, own.name) ? "self" : name));
  return unionOf(type.kinds.flatMap((kind) => (kind === "object" ? (classes ?? kind) : kind)));
}

/** A declaration says more than a `Type` can hold: `iterable`, `mixed`, `A&B`. */
function untouchedParameterType(file: AnalysedFile, variable: Variable, type: Type): TypeText | undefined {
  const scope = file.scopeOf(variable);
  const [first, ...others] = scope.occurrences(variable.name);
  const parameter = first?.parent;
  if (parameter?.kind !== "parameter" || parameter.byRef || parameter.variadic || scope.acceptsVariables)
    return undefined;
  const declared = file.parameterTypeText(parameter);
  if (!declared || declared.includes("callable") || !file.typeFromText(declared, parameter).equals(type))
    return undefined;
  return others.every((other) => isRead(file.accessOf(other))) ? unionOf([declared]) : undefined;
}

/** Whether the value is a `static`. */
export function isOfCalledClass(file: AnalysedFile, value: Expression): boolean {
  switch (value.kind) {
    case "variable":
      return isThis(value) && file.classAround(value) !== undefined;
    case "clone":
      return isOfCalledClass(file, value.operand);
    case "new":
      return value.class.kind === "name" && relativeClassName(value.class) === "static";
    case "methodCall":
      if (value.makesClosure || !isOfCalledClass(file, value.object)) return false;
      return file.methodOf(value)?.info.returns === "static" && file.typeOf(value).isKnown;
    default:
      return false;
  }
}
