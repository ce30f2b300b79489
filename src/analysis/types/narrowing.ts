import type { Binary, Expression } from "../../syntax/index.js";
import type { AnalysedFile } from "../analysed-file.js";
import { relativeClassName } from "../names.js";
import { Type, type Kind } from "./type.js";

/** What a condition says about one expression, when it holds and when it does not. */
export interface Narrowing {
  subject: Expression;
  whenTrue(type: Type): Type;
  whenFalse(type: Type): Type;
}

const TYPE_TESTS = new Map<string, Kind[]>([
  ["is_null", ["null"]],
  ["is_bool", ["bool"]],
  ["is_int", ["int"]],
  ["is_integer", ["int"]],
  ["is_long", ["int"]],
  ["is_float", ["float"]],
  ["is_double", ["float"]],
  ["is_string", ["string"]],
  ["is_array", ["array"]],
  ["is_object", ["object"]],
  ["is_scalar", ["bool", "int", "float", "string"]],
]);
// These can be false for a value of the kind too.
const PARTIAL_TESTS = new Map<string, Kind[]>([
  ["is_numeric", ["int", "float", "string"]],
  ["is_resource", ["resource"]],
  ["is_callable", ["string", "array", "object"]],
  ["is_iterable", ["array", "object"]],
  ["is_countable", ["array", "object"]],
]);

const unchanged = (type: Type): Type => type;
const truthy = (type: Type): Type => type.without("null", "false");
const falsy = (type: Type): Type => type.without("true");
const notNull = (type: Type): Type => type.without("null");

function byKinds(subject: Expression, kinds: Kind[]): Narrowing {
  return { subject, whenTrue: (type) => type.only(...kinds), whenFalse: (type) => type.without(...kinds) };
}

function inverted({ subject, whenTrue, whenFalse }: Narrowing): Narrowing {
  return { subject, whenTrue: whenFalse, whenFalse: whenTrue };
}

/** For one condition with no `!`, `&&` or `||` at its top. */
export function narrowingsOf(file: AnalysedFile, test: Expression): Narrowing[] {
  switch (test.kind) {
    case "binary":
      return [...compared(file, test, test.left, test.right), ...compared(file, test, test.right, test.left)];
    case "isset":
      return test.operands.flatMap((operand) => [
        { subject: operand, whenTrue: notNull, whenFalse: unchanged },
        ...containersOf(operand),
      ]);
    case "empty":
      return [
        { subject: test.operand, whenTrue: falsy, whenFalse: truthy },
        ...containersOf(test.operand).map(inverted),
      ];
    case "instanceof": {
      const isLate = test.class.kind === "name" && relativeClassName(test.class) === "static";
      const className = isLate ? undefined : file.resolveClass(test.class);
      return [byInstance(file, test.operand, className)];
    }
    case "call": {
      const [name = "", subject] = [file.builtinName(test), test.args[0]?.value];
      const [kinds, possibleKinds] = [TYPE_TESTS.get(name), PARTIAL_TESTS.get(name)];
      if (!subject || test.args[0]!.spread) return [];
      if (possibleKinds) return [{ ...byKinds(subject, possibleKinds), whenFalse: unchanged }];
      return kinds ? [byKinds(subject, kinds)] : [];
    }
    default:
      return [{ subject: test, whenTrue: truthy, whenFalse: falsy }];
  }
}

function containersOf(operand: Expression): Narrowing[] {
  const container = operand.kind === "offset" ? operand.base : operand.kind === "property" ? operand.object : undefined;
  return container ? [{ subject: container, whenTrue: truthy, whenFalse: unchanged }, ...containersOf(container)] : [];
}

function byInstance(file: AnalysedFile, subject: Expression, className: string | undefined): Narrowing {
  const isAlways = ({ classes }: Type): boolean =>
    className !== undefined && classes?.every((name) => file.project.isA(name, className)) === true;
  return {
    subject,
    whenTrue: (type) => (isAlways(type) || !className ? type.only("object") : Type.instance(className)),
    whenFalse: (type) => (isAlways(type) ? type.without("object") : type),
  };
}

function compared(file: AnalysedFile, { operator }: Binary, subject: Expression, other: Expression): Narrowing[] {
  const constant: Kind | undefined =
    other.kind === "null" ? "null" : other.kind === "boolean" ? (other.value ? "true" : "false") : undefined;
  let whenEqual: Narrowing;
  if (operator === "===" || operator === "!==") {
    const type = file.typeOf(other);
    if (constant) whenEqual = byKinds(subject, [constant]);
    else if (type.isKnown) whenEqual = { ...byKinds(subject, type.kinds), whenFalse: unchanged };
    else return [];
  } else if ((operator === "==" || operator === "!=") && constant) {
    whenEqual =
      constant === "true"
        ? { subject, whenTrue: truthy, whenFalse: falsy }
        : { subject, whenTrue: falsy, whenFalse: truthy };
  } else return [];
  return [operator[0] === "!" ? inverted(whenEqual) : whenEqual];
}
