import {
  defineFact,
  defineTransform,
  foldCase,
  isCallLike,
  memberName,
  outerRange,
  shortName,
  type CallLike,
  type FunctionLike,
  type Parameter,
  type TransformFile,
} from "phplift/transform";

/** By argument name: the callee's last name, how many arguments are positional, and the names of the rest. */
const namedCalls = defineFact<[callee: string, positional: number, names: string[]]>({
  name: "named-calls",
  collect(file, emit) {
    for (const { name, parent: call } of file.tree.all("argument")) {
      if (!name || !call || !isCallLike(call)) continue;
      const names = call.args.flatMap((argument) => argument.name?.name ?? []);
      emit(name.name, [calleeName(call), call.args.length - names.length, names]);
    }
  },
});

export default defineTransform({
  id: "optional-before-required",
  since: "8.0",
  runsFrom: "5.3",
  summary: "Drop the default of a parameter that comes before a required one.",
  description: `
    No positional call could use that default, and PHP counts the parameter as required when it compares a method with
    its parent's. A default of null that makes the type nullable is left to \`explicit-nullable-parameters\`.`,
  example: {
    before: "function pad($fill = '-', ?Font $font = null, $text) {}",
    after: "function pad($fill, ?Font $font, $text) {}",
  },
  holdsBack: ["a call with named arguments leaves the parameter out, which PHP 8.0 alone allows"],
  fixes: { deprecated: "8.0", advice: "Remove this default, or give the parameters after it one too." },
  facts: [namedCalls],
  visit: {
    parameter(parameter, file) {
      if (!parameter.default) return;
      const owner = parameter.parent as FunctionLike;
      const required = owner.parameters.findLast((other) => !other.default && !other.variadic);
      if (!required || required.start < parameter.start) return;
      const { type, variable } = parameter;
      if (type && file.parameterTypeText(parameter) !== file.typeText(type)) return;
      if (isLeftOutByName(parameter, required, owner, file))
        return file.skip(parameter, "a call with named arguments leaves the parameter out");
      file.replaceText({ start: variable.end, end: outerRange(parameter.default).end }, "");
    },
  },
});

/** Empty where the name is computed. */
function calleeName(call: CallLike): string {
  if (call.kind === "new") return "__construct";
  if (call.kind !== "call") return foldCase(memberName(call) ?? "");
  return call.callee.kind === "name" ? foldCase(shortName(call.callee.text)) : "";
}

function isLeftOutByName(parameter: Parameter, required: Parameter, owner: FunctionLike, file: TransformFile): boolean {
  const ownName = "name" in owner ? foldCase(owner.name.name) : "";
  const position = owner.parameters.indexOf(parameter);
  return file.project
    .facts(namedCalls, required.variable.name)
    .some(
      ({ value: [callee, positional, names] }) =>
        (callee === ownName || callee === "") && positional <= position && !names.includes(parameter.variable.name),
    );
}
