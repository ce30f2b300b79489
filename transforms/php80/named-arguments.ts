import {
  defineTransform,
  literalValue,
  parseFragment,
  positionalArguments,
  type CallLike,
  type Expression,
  type FunctionInfo,
  type ParameterInfo,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "named-arguments",
  since: "8.0",
  tier: "opt-in",
  summary: "Drop the defaults that a call to a builtin spells out only to reach a later argument, and name that one.",
  example: {
    before: "setcookie('theme', $theme, 0, '', '', false, true);",
    after: "setcookie('theme', $theme, httponly: true);",
  },
  holdsBack: [
    "the callee is not PHP's own, or is a method that a subclass may override with other parameter names",
    "the callee is variadic, or an argument is named or spread",
    "the default differs between versions or is deprecated, as `ENT_COMPAT` and the CSV functions' escape are",
  ],
  visit: { call: nameArguments, new: nameArguments, methodCall: nameArguments, staticCall: nameArguments },
});

function nameArguments(call: CallLike, file: TransformFile): void {
  const { args } = call;
  if (!args.some(({ value }, position) => position < args.length - 1 && mayBeDefault(value))) return;
  const parameters = positionalArguments(call) && builtinCallee(call, file)?.parameters;
  if (!parameters || args.length > parameters.length || parameters.at(-1)!.variadic) return;
  const isDefault = args.map(({ value }, position) => repeatsDefault(value, parameters[position]!, file));
  const first = isDefault.indexOf(true);
  if (first < 0 || isDefault.lastIndexOf(false) < first) return;
  file.remove(...args.filter((_, position) => isDefault[position]));
  args.forEach(({ start }, position) => {
    if (position > first && !isDefault[position])
      file.replaceText({ start, end: start }, `${parameters[position]!.name}: `);
  });
}

function mayBeDefault(value: Expression): boolean {
  return (
    literalValue(value) !== undefined ||
    value.kind === "constant" ||
    (value.kind === "array" && value.items.length === 0)
  );
}

function builtinCallee(call: CallLike, file: TransformFile): FunctionInfo | undefined {
  const { project } = file;
  if (call.kind === "call") {
    const found = file.builtinName(call) ? file.functionOf(call) : undefined;
    return found?.origin === "builtin" ? found.info : undefined;
  }
  const receiver = call.kind === "new" ? file.typeOf(call) : file.receiverOf(call);
  const classes = receiver.classes?.map((name) => project.findClass(name));
  const isFixed = classes?.every((info) => info?.origin === "builtin" && (receiver.isExact || info.isFinal));
  return isFixed ? file.calleeOf(call) : undefined;
}

function repeatsDefault(value: Expression, { name, default: text }: ParameterInfo, file: TransformFile): boolean {
  if (text === undefined || name === "escape" || text === "ENT_COMPAT" || !mayBeDefault(value)) return false;
  if (value.kind === "constant") return file.constantNameOf(value) === text;
  if (value.kind === "array") return text === "[]";
  const fallback = parseFragment(text);
  return fallback?.kind === value.kind && literalValue(fallback) === literalValue(value);
}
