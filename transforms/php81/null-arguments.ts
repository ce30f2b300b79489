import {
  builtinDispatchOf,
  calledName,
  defineTransform,
  isThis,
  memberName,
  php,
  type Argument,
  type CallLike,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { mayHaveDeclaredType } from "../shared/declared-types.js";
import { carriesNull, holdsRequestData, isUncheckedElement } from "./null-arguments/null-sources.js";

/** What PHP turns null into, by the parameter's type. */
const NEUTRAL_VALUES = new Map([
  ["string", "''"],
  ["array|string", "''"],
  ["int", "0"],
  ["array|int", "0"],
  ["float|int", "0"],
  ["int|float", "0"],
  ["float", "0.0"],
  ["bool", "false"],
]);
const MAY_BE_NULL = new Set(
  "null variable assign offset binary ternary match call methodCall staticCall property staticProperty".split(" "),
);

export default defineTransform({
  id: "null-arguments",
  since: "8.1",
  runsFrom: "7.0",
  summary:
    "Give a builtin's scalar parameter the value that null stood for, where the argument is known to be nullable.",
  description: `
    Known means a literal null, a nullable type or \`@param\` tag, a default of null, a property that only a setter
    fills, \`?->\` or a \`return null\` in the same class or file, with no test that rules it out.
    The null with which \`preg_replace\` reports an error is left to be seen. Under \`strict_types\` null is an error
    already, so nothing changes there.`,
  example: {
    before: "function tidy(?string $name) { return preg_split('/,/', trim($name), null); }",
    after: "function tidy(?string $name) { return preg_split('/,/', trim($name ?? ''), 0); }",
  },
  holdsBack: [
    "a subclass may override the builtin method and tell null apart",
    "`??` would ask `__isset` or `offsetExists` about the value",
  ],
  assumes: "request data and array elements may be null, and what is indexed is an array",
  fixes: { deprecated: "8.1", advice: "This argument can be null, so give it a default of the parameter's type." },
  visit: { call: fixArguments, methodCall: fixArguments, staticCall: fixArguments, new: fixArguments },
});

function fixArguments(call: CallLike, file: TransformFile): void {
  if (!call.args.some(isCandidate) || file.hasStrictTypes || !isBuiltin(call, file)) return;
  for (const argument of call.args) {
    const neutral = isCandidate(argument) && neutralValueFor(argument, call, file);
    if (!neutral) continue;
    fixArgument(argument.value, neutral, call, file);
    file.commit();
  }
}

function isCandidate({ spread, value }: Argument): boolean {
  return !spread && MAY_BE_NULL.has(value.kind);
}

function neutralValueFor(argument: Argument, call: CallLike, file: TransformFile): string | undefined {
  const parameter = file.parameterFor(argument);
  const name = file.builtinName(call) ?? "";
  if (name.startsWith("ctype_")) return "''";
  // PHP 8.5 deprecates `ord('')`.
  if (name === "ord") return String.raw`"\0"`;
  // Alone, the first argument of `implode` must be an array.
  if (!parameter || parameter.byRef || ((name === "implode" || name === "join") && call.args.length < 2))
    return undefined;
  return NEUTRAL_VALUES.get(parameter.type ?? "");
}

function isBuiltin(call: CallLike, file: TransformFile): boolean {
  if (call.kind === "call") {
    if (!file.project.builtins.function(calledName(call))) return false;
    return file.builtinName(call) !== undefined && file.functionOf(call)?.origin === "builtin";
  }
  if (call.kind !== "new" && !file.project.builtins.hasMethodNamed(memberName(call) ?? "")) return false;
  if (call.kind === "methodCall" && !isThis(call.object)) {
    // The receiver's class costs a flow analysis, which few arguments are worth.
    if (!mayHaveDeclaredType(call.object, file)) return false;
    if (!file.settings.unsafe && !call.args.some(({ value }) => carriesNull(value, file))) return false;
  }
  const found =
    call.kind === "new"
      ? file.project.memberOf(file.resolveClass(call.class), "method", "__construct")
      : file.methodOf(call);
  // On `$this`, the method of one of PHP's interfaces is a subclass's own.
  if (found?.declaredIn.type === "interface" && call.kind === "methodCall" && isThis(call.object)) return false;
  return found?.declaredIn.origin === "builtin";
}

function fixArgument(value: Expression, neutral: string, call: CallLike, file: TransformFile): void {
  const isAssumed = file.settings.unsafe && (isUncheckedElement(value, file) || holdsRequestData(value, file));
  if (!isAssumed && !carriesNull(value, file)) return;
  if (isAssumed) file.assume("the element may be null");
  if (mayBeOverridden(call, file)) return file.skip(value, "a subclass may override the method");
  if (isAssumed) return file.replace(value, php`${value} ?? ${neutral}`);
  const sources = nullableEnds(value, file);
  if (sources.some((source) => asksIsset(source, file)))
    return file.skip(value, "`??` may call `__isset` or `offsetExists`");
  for (const source of sources) file.replace(source, source.kind === "null" ? neutral : php`${source} ?? ${neutral}`);
}

/** The alternatives of a nullable value that are nullable themselves. */
function nullableEnds(value: Expression, file: TransformFile): Expression[] {
  const alternatives =
    value.kind === "binary" ? [value.right] : value.kind === "ternary" ? [value.then, value.else] : [];
  if (alternatives.length === 0) return [value];
  return alternatives.flatMap((other) => (other && carriesNull(other, file) ? nullableEnds(other, file) : []));
}

function mayBeOverridden(call: CallLike, file: TransformFile): boolean {
  if (call.kind === "call") return false;
  if (call.kind !== "new") return builtinDispatchOf(file, call, [file.methodOf(call)!.info.name]) !== "builtin";
  return !file.typeOf(call).isExact;
}

function asksIsset(node: Expression, file: TransformFile): boolean {
  if (node.kind === "offset") return file.typeOf(node.base).mayBe("object") || asksIsset(node.base, file);
  return node.kind === "property" && (!file.propertyOf(node) || asksIsset(node.object, file));
}
