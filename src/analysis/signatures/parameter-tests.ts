import {
  contains,
  memberName,
  type Argument,
  type Expression,
  type Parameter,
  type Variable,
} from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import type { AnalysedFile } from "../analysed-file.js";
import type { TypeText } from "../declarations.js";
import { literalString } from "../literals.js";
import { calledName } from "../scope.js";
import { Type, type Kind } from "../types/type.js";
import { takesShiftedArgument } from "./clues.js";
import type { NamedFunction } from "./exits.js";

/** A sign in a function's body that a parameter takes more than its docblock says. */
export interface Distrust {
  /** What the body expects of it, where the docblock rules that out. */
  expected?: string;
  /** Whether it is used as that, rather than tested for it. */
  isUse?: boolean;
}

const TESTS: Record<string, Kind[]> = {
  is_null: ["null"],
  is_bool: ["bool"],
  is_int: ["int"],
  is_integer: ["int"],
  is_long: ["int"],
  is_float: ["float"],
  is_double: ["float"],
  is_string: ["string"],
  is_array: ["array"],
  is_object: ["object"],
  is_resource: ["resource"],
  is_numeric: ["int", "float", "string"],
  is_scalar: ["int", "float", "string", "bool"],
  is_iterable: ["array", "object"],
  is_countable: ["array", "object"],
  is_callable: ["string", "array", "object"],
};
const CONVERSIONS: Record<string, Kind> = { intval: "int", floatval: "float", strval: "string", boolval: "bool" };
/** What PHP may turn into a number or a string. */
const CONVERTIBLE: Kind[] = ["int", "float", "string", "bool", "object"];
const ARITHMETIC = /^([-*/%]|\*\*|<<|>>)$/;
const INSPECTS = /^(gettype|get_debug_type|settype)$|assert|validate|^(check|ensure|verify)|^is_?\w*error$/i;

/** Looks at what the body does with the value that it was given. `type` must be bound. */
export function distrustOf(file: AnalysedFile, parameter: Parameter, type: TypeText): Distrust | undefined {
  if (type === "mixed" || parameter.variadic) return undefined;
  const allowed = Type.declared(type);
  const { body } = parameter.parent as NamedFunction;
  const signs = usesOfArgument(file, parameter).map((use): Distrust | undefined => {
    if (takesShiftedArgument(use)) return {};
    const needed = kindsNeededAt(file, use);
    if (needed && !allowed.mayBe(...needed))
      return isOverwritten(file, parameter, use) ? undefined : { expected: describe(needed), isUse: true };
    const kinds = kindsTestedAt(file, use);
    if (!kinds) return isTreatedAsForeign(file, use, allowed) ? {} : undefined;
    if (!allowed.mayBe(...kinds)) return isOverwritten(file, parameter, use) ? {} : { expected: kinds.join("|") };
    if (use.parent!.kind === "binary") return undefined;
    const isNarrowing = use.parent!.kind === "instanceof" ? narrowsClass(file, use, allowed) : !allowed.is(...kinds);
    // Where the body tells types apart and also throws, it may be refusing the rest with an exception of its own.
    return isNarrowing && (kinds[0] === "null" || !contains(body!, ({ kind }) => kind === "throw")) ? undefined : {};
  });
  return signs.find((sign) => sign?.expected) ?? signs.find((sign) => sign);
}

/** Whether the body calls the parameter, which shows that it is callable already and from here. */
export function isCalledInBody(file: AnalysedFile, parameter: Parameter): boolean {
  return usesOfArgument(file, parameter).some(({ parent }) => {
    if (parent?.kind !== "argument") return parent?.kind === "call";
    return file.builtinName(parent.parent) !== undefined && file.parameterFor(parent)?.type?.includes("callable");
  });
}

/** The parameter's occurrences up to the first statement that always overwrites it. */
function usesOfArgument(file: AnalysedFile, parameter: Parameter): Variable[] {
  const declaration = parameter.parent as NamedFunction;
  const uses = file.scopeOfFunction(declaration).occurrences(parameter.variable.name).slice(1);
  const overwrite = uses.find(
    (use) => localAccessOf(use) === "assign" && use.parent!.parent!.parent === declaration.body,
  );
  return overwrite ? uses.filter(({ start }) => start < overwrite.parent!.end) : uses;
}

function isOverwritten(file: AnalysedFile, parameter: Parameter, place: Variable): boolean {
  return usesOfArgument(file, parameter).some(
    (use) => use.start < place.start && !["read", "isset"].includes(file.accessOf(use)),
  );
}

/** The values with which this use makes any sense. */
function kindsNeededAt(file: AnalysedFile, use: Variable): Kind[] | undefined {
  const parent = use.parent!;
  const isWord = (node: Expression | null): boolean => /^[a-z_]/i.test(literalString(node) ?? "");
  const ifWord = (...nodes: (Expression | null)[]): Kind[] | undefined =>
    nodes.some(isWord) ? ["string", "object"] : undefined;
  switch (parent.kind) {
    case "property":
    case "methodCall":
      return parent.object === use ? ["object"] : undefined;
    case "foreach":
      return parent.subject === use ? ["array", "object"] : undefined;
    case "offset":
      if (parent.base !== use) return undefined;
      return !parent.index || isWord(parent.index) ? ["array", "object"] : ["array", "string", "object"];
    case "argument":
      return kindsTakenBy(file, parent);
    case "template":
      return CONVERTIBLE;
    case "switch":
      return ifWord(...parent.cases.map(({ test }) => test));
    case "binary":
      if (parent.operator === "." || ARITHMETIC.test(parent.operator)) return CONVERTIBLE;
      return /^[=!]=$/.test(parent.operator) ? ifWord(parent.left, parent.right) : undefined;
    default:
      return undefined;
  }
}

function kindsTakenBy(file: AnalysedFile, argument: Argument): Kind[] | undefined {
  const taker = file.builtinName(argument.parent) && !argument.spread ? file.parameterFor(argument) : undefined;
  const taken = Type.declared(taker ? taker.type : undefined).without("null");
  if (!taken.isKnown) return undefined;
  return taken.mayBe("int", "float", "string", "bool") ? [...new Set([...taken.kinds, ...CONVERTIBLE])] : taken.kinds;
}

function describe(needed: readonly Kind[]): string {
  return CONVERTIBLE.every((kind) => needed.includes(kind)) ? "a scalar" : needed.join("|");
}

function kindsTestedAt(file: AnalysedFile, use: Variable): Kind[] | undefined {
  const parent = use.parent!;
  switch (parent.kind) {
    case "isset":
      return ["null"];
    case "instanceof":
      return parent.operand === use ? ["object"] : undefined;
    case "assign":
      return parent.operator === "??=" && parent.target === use ? ["null"] : undefined;
    case "argument": {
      const name = file.builtinName(parent.parent) ?? "";
      return Object.hasOwn(TESTS, name) ? TESTS[name] : undefined;
    }
    case "binary": {
      if (parent.operator === "??") return parent.left === use ? ["null"] : undefined;
      const other: Expression = parent.left === use ? parent.right : parent.left;
      if (/^[=!]=$/.test(parent.operator)) return other.kind === "null" ? ["null"] : undefined;
      if (!/^[=!]==$/.test(parent.operator) || !/^(null|boolean|integer|string|array)$/.test(other.kind))
        return undefined;
      return file.typeOf(other).kinds;
    }
    default:
      return undefined;
  }
}

function narrowsClass(file: AnalysedFile, use: Variable, allowed: Type): boolean {
  const tested = use.parent!.kind === "instanceof" ? file.resolveClass(use.parent!.class) : undefined;
  if (!tested || !allowed.classes) return true;
  const isPossible = allowed.classes.some((name) => file.project.isA(tested, name));
  return isPossible && !file.isInstance(allowed, tested);
}

/** A cast to the type that it should have already, a truth test of an object, sums with a string, or a helper that checks it. */
function isTreatedAsForeign(file: AnalysedFile, use: Variable, allowed: Type): boolean {
  const parent = use.parent!;
  if (parent.kind === "cast") return allowed.is(parent.type as Kind);
  // Between two strings `^`, `&` and `|` work on bytes, so an integer must not be turned into one.
  if (parent.kind === "binary" && allowed.is("string")) return ARITHMETIC.test(parent.operator);
  if (parent.kind !== "argument") return allowed.is("object") && isTestedForTruth(use);
  const call = parent.parent!;
  const name =
    call.kind === "call"
      ? calledName(call)
      : call.kind === "methodCall" || call.kind === "staticCall"
        ? memberName(call)
        : "";
  const isAssertion = call.kind === "staticCall" && /assert/i.test(file.text(call.class));
  return (
    isAssertion ||
    INSPECTS.test(name ?? "") ||
    (Object.hasOwn(CONVERSIONS, name ?? "") && allowed.is(CONVERSIONS[name!]!))
  );
}

function isTestedForTruth(use: Variable): boolean {
  const parent = use.parent!;
  if (parent.kind === "binary") return /^(&&|\|\||and|or)$/.test(parent.operator);
  if (parent.kind === "methodCall" || parent.kind === "property") return parent.nullsafe && parent.object === use;
  return parent.kind === "empty" || parent.kind === "unary" || ("test" in parent && parent.test === use);
}
