import {
  foldCase,
  literalValue,
  memberName,
  needsParentheses,
  parseFragment,
  positionalArguments,
  type Expression,
  type MethodCall,
  type New,
  type StaticCall,
  type TransformFile,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";
import type { Instances } from "./instances.js";
import { catchesInvalidValues } from "./reach.js";

const BINDS_LOOSELY = new Set(["binary", "ternary", "assign", "arrowFunction", "yield", "print", "include", "throw"]);

// Each function gives false if the call has no counterpart. They edit around the arguments, which may change too.

export function rewriteStaticCall(
  call: StaticCall,
  candidate: Candidate,
  instances: Instances,
  file: TransformFile,
): boolean {
  const name = memberName(call) ?? "";
  const values = positionalArguments(call);
  if (file.project.findClass(candidate.name)?.own("method", name)) return !call.makesClosure;
  if (!values) return false;
  if (values.length === 0 && candidate.cases.some(([caseName]) => caseName === name)) {
    file.replaceText({ start: call.name.end, end: call.end }, "");
    instances.add(call);
    return true;
  }
  const [argument] = values;
  const owner = file.text(call.class);
  const builtin = (called: string): string => file.spellBuiltin(called, call)!;
  const column = (columns: string): string => `${builtin("array_column")}(${owner}::cases(), ${columns})`;
  switch (`${foldCase(name)}/${values.length}`) {
    case "from/1":
      return rewriteCreation(call, candidate, instances, file);
    case "values/0":
      instances.add(call, "list");
      return surround(call, undefined, column("null, 'name'"), "", file);
    case "toarray/0":
      return surround(call, undefined, column("'value', 'name'"), "", file);
    case "keys/0":
      return surround(call, undefined, column("'name'"), "", file);
    case "isvalid/1":
      return file.typeOf(argument!).is(candidate.backing)
        ? testValidity(call, argument!, file)
        : surround(call, argument, `${builtin("in_array")}(`, `, ${column("'value'")}, true)`, file);
    case "isvalidkey/1":
      return surround(call, argument, `${builtin("in_array")}(`, `, ${column("'name'")}, true)`, file);
    case "search/1":
      return surround(call, argument, `${builtin("array_search")}(`, `, ${column("'value', 'name'")}, true)`, file);
    default:
      return false;
  }
}

function testValidity(call: StaticCall, value: Expression, file: TransformFile): boolean {
  const whole = withNegation(call);
  const isWrapped = needsWrapping("$a === null", whole);
  file.replaceText(
    { start: whole.start, end: value.parent!.start },
    `${isWrapped ? "(" : ""}${file.text(call.class)}::tryFrom(`,
  );
  file.replaceText(
    { start: value.parent!.end, end: call.end },
    `) ${whole === call ? "!==" : "==="} null${isWrapped ? ")" : ""}`,
  );
  return true;
}

/** The call, or the `!` in front of it. */
function withNegation(call: MethodCall | StaticCall): Expression {
  const { parent } = call;
  return parent?.kind === "unary" && parent.operator === "!" && !call.parens ? parent : call;
}

/** `new Suit($value)` and `Suit::from($value)`. */
export function rewriteCreation(
  call: New | StaticCall,
  candidate: Candidate,
  instances: Instances,
  file: TransformFile,
): boolean {
  const [value, ...others] = positionalArguments(call) ?? [];
  if (!value || others.length > 0) return false;
  instances.add(call);
  const owner = file.text(call.class);
  const named = candidate.cases.find(([, caseValue]) => caseValue === literalValue(value));
  if (named && value.kind !== "float") return surround(call, undefined, `${owner}::${named[0]}`, "", file);
  const isCase = value.kind === "classConstant" && file.resolveClass(value.class) === candidate.name;
  if (isCase || !catchesInvalidValues(file.project)) return surround(call, value, `${owner}::from(`, ")", file);
  // The library refuses a value of another type, where `tryFrom` would convert it.
  const type = file.typeOf(value);
  if (type.isKnown && !type.is(candidate.backing)) return false;
  if (!type.isKnown) file.assume("the enum is made from a value of its backing type");
  if (value.kind !== "variable" && value.kind !== "string" && value.kind !== "integer") return false;
  const start = value.kind === "variable" ? `"Value '$${value.name}'` : `"Value '" . ${file.text(value)} . "'`;
  const exception = `new ${file.spellClass("UnexpectedValueException", call)}(${start} is not part of the enum " . ${owner}::class)`;
  return surround(call, value, `${owner}::tryFrom(`, `) ?? throw ${exception}`, file);
}

/** A call on one of the objects. */
export function rewriteMethodCall(call: MethodCall, candidate: Candidate, file: TransformFile): boolean {
  const name = foldCase(memberName(call) ?? "");
  if (call.makesClosure) return false;
  if (file.project.findClass(candidate.name)?.own("method", name)) return true;
  const values = positionalArguments(call);
  const [other] = values ?? [];
  if (name === "equals") return values?.length === 1 && rewriteEquals(call, other!, file);
  const isText = name === "__tostring" && candidate.backing === "string";
  const property =
    name === "getkey" ? "name" : isText || name === "getvalue" || name === "jsonserialize" ? "value" : undefined;
  if (!property || values?.length !== 0 || call.parent!.kind === "call") return false;
  file.replaceText({ start: call.name.start, end: call.end }, property);
  return true;
}

function rewriteEquals(call: MethodCall, other: Expression, file: TransformFile): boolean {
  const parent = call.parent!;
  if (call.nullsafe || parent.kind === "interpolation" || (BINDS_LOOSELY.has(other.kind) && !other.parens))
    return false;
  const whole = withNegation(call);
  const isWrapped = needsWrapping("$a === $b", whole);
  file.replaceText({ start: whole.start, end: call.start }, isWrapped ? "(" : "");
  file.replaceText(
    { start: (call.object.parens ?? call.object).end, end: call.args[0]!.start },
    whole === call ? " === " : " !== ",
  );
  file.replaceText({ start: call.args[0]!.end, end: call.end }, isWrapped ? ")" : "");
  return true;
}

/** Replaces all of the call but its one argument. */
function surround(
  call: New | StaticCall,
  kept: Expression | undefined,
  before: string,
  after: string,
  file: TransformFile,
): true {
  const isWrapped = needsWrapping(`${before}${kept ? "$a" : ""}${after}`, call);
  const shedsParentheses =
    call.kind === "new" && call.parens && call.parent!.kind === "methodCall" && !after.includes("??");
  const { start, end } = shedsParentheses ? call.parens! : call;
  const argument = kept?.parent ?? { start: end, end };
  file.replaceText({ start, end: argument.start }, isWrapped ? `(${before}` : before);
  file.replaceText({ start: argument.end, end }, isWrapped ? `${after})` : after);
  return true;
}

function needsWrapping(code: string, place: Expression): boolean {
  const shape = parseFragment(code) as Expression;
  // What the object is used for may add `->value` or `===` next to it.
  const isOperand = ["binary", "cast", "echo", "print"].includes(place.parent!.kind) && code.includes("??");
  return !place.parens && (isOperand || needsParentheses(shape, place));
}
