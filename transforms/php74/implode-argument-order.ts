import {
  defineTransform,
  everySource,
  isWrittenForPhp7,
  literalString,
  positionalArguments,
  someSource,
  type Call,
  type Expression,
  type Kind,
  type SourceJudge,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "implode-argument-order",
  since: "7.4",
  runsFrom: "5.3",
  summary: "Pass `implode` its separator first, the only order that PHP 8.0 takes.",
  example: { before: "implode($names, ', ');", after: "implode(', ', $names);" },
  holdsBack: [
    "neither argument's type is certain",
    "one argument may change what the other gives, so that the order of evaluation matters",
  ],
  fixes: { deprecated: "7.4", removed: "8.0", advice: "Pass the separator before the array." },
  calls: { implode: swap, join: swap },
});

function swap(call: Call, file: TransformFile): void {
  const [first, second] = positionalArguments(call) ?? [];
  if (!first || !second || first.kind === "string") return;
  if (file.typeOf(first).is("string") || file.typeOf(second).is("array")) return;
  const gives =
    (kind: Kind): SourceJudge =>
    (node, depth) =>
      (depth === 0 && file.typeOf(node).is(kind)) || undefined;
  const isSwapped = file.typeOf(second).is("string", "int", "float") || everySource(file, first, gives("array"));
  if (!isSwapped) {
    // The empty string is a common stand-in for a missing array.
    const isSeparator: SourceJudge = (node, depth) => (depth === 0 && !!literalString(node)) || undefined;
    const looksSwapped = someSource(file, first, gives("array")) || someSource(file, second, isSeparator);
    const looksRight = (): boolean =>
      someSource(file, first, gives("string")) || someSource(file, second, gives("array"));
    if (looksSwapped && !looksRight() && isWrittenForPhp7(file) !== false)
      file.skip(call, "neither argument's type is certain");
    return;
  }
  if (!canChangePlaces(first, second, file))
    return file.skip(call, "the arguments would be evaluated in another order");
  file.replaceRange(call.args[0]!, call.args[1]!);
  file.replaceRange(call.args[1]!, call.args[0]!);
}

function canChangePlaces(first: Expression, second: Expression, file: TransformFile): boolean {
  if (["string", "integer", "constant", "classConstant"].includes(second.kind)) return true;
  return file.effectsOf(first) !== "some" && file.effectsOf(second) !== "some";
}
