import {
  defineTransform,
  outerRange,
  php,
  positionalArguments,
  type Binary,
  type Call,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "boolean-comparators",
  since: "8.0",
  summary: "Return `<=>` from a sort's callback that returns the result of `>` or `<`.",
  description: "PHP 8.0 asks such a callback again with its arguments swapped, which comes to the same order.",
  example: {
    before: "usort($people, fn($a, $b) => $a->age > $b->age);",
    after: "usort($people, fn($a, $b) => $a->age <=> $b->age);",
  },
  holdsBack: [
    "the operator is `>=` or `<=`, which also moves equal elements",
    "the two sides are not the same expression of each parameter, or may have effects",
    "the callback declares a return type",
  ],
  fixes: { deprecated: "8.0", advice: "Return an integer from the comparison, as `<=>` gives." },
  calls: { usort: useSpaceship, uasort: useSpaceship, uksort: useSpaceship },
});

function useSpaceship(call: Call, file: TransformFile): void {
  const [, callback] = positionalArguments(call) ?? [];
  if (callback?.kind !== "closure" && callback?.kind !== "arrowFunction") return;
  const result = callback.kind === "closure" ? onlyResultOf(callback.body.body) : callback.body;
  if (result?.kind !== "binary" || !/^[<>]=?$/.test(result.operator)) return;
  const { returnType, parameters } = callback;
  if (returnType && file.typeText(returnType) !== "bool") return;
  if (returnType) return file.skip(call, "the callback is declared to return a boolean");
  if (result.operator.length > 1) return file.skip(call, "the comparison also moves equal elements");
  if (
    !isMirrored(
      result,
      parameters.map(({ variable }) => variable.name),
      file,
    ) ||
    file.effectsOf(result) === "some"
  )
    return file.skip(call, "the two sides differ or may have effects");
  if (result.operator === "<") return file.replace(result, php`${result.right} <=> ${result.left}`);
  const start = file.tree.nextTokenStart(outerRange(result.left).end);
  file.replaceText({ start, end: start + 1 }, "<=>");
}

function onlyResultOf([first, second]: readonly Node[]): Expression | null {
  return first?.kind === "return" && !second ? first.value : null;
}

/** Whether swapping the two parameters turns one side into the other. */
function isMirrored({ left, right }: Binary, [first, second]: string[], file: TransformFile): boolean {
  const swap = (whole: string, name: string): string =>
    name === first ? `$${second}` : name === second ? `$${first}` : whole;
  return file.text(left).replace(/\$(\w+)/g, swap) === file.text(right);
}
