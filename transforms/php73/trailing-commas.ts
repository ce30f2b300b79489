import {
  defineTransform,
  outerRange,
  startsLine,
  type Arguments,
  type Isset,
  type Node,
  type Signature,
  type TransformFile,
  type Unset,
} from "phplift/transform";

export default defineTransform({
  id: "trailing-commas",
  since: "7.3",
  tier: "opt-in",
  summary: "End a list that spans lines with a comma.",
  description:
    "It covers arrays, arguments, `isset` and `unset`, and from 8.0 parameters, `use` lists and `match` arms.",
  example: {
    before: `
      send(
          $message,
          $recipient
      );`,
    after: `
      send(
          $message,
          $recipient,
      );`,
  },
  holdsBack: ["the closing bracket does not start a line, or no item does"],
  visit: {
    array: ({ items }, file) => addComma(items, file),
    call: addToArguments,
    methodCall: addToArguments,
    staticCall: addToArguments,
    new: addToArguments,
    attribute: addToArguments,
    isset: addToOperands,
    unset: addToOperands,
    match: ({ arms }, file) => addComma(arms, file),
    function: addToParameters,
    method: addToParameters,
    arrowFunction: addToParameters,
    closure(closure, file) {
      addToParameters(closure, file);
      if (file.target >= "8.0") addComma(closure.uses, file);
    },
  },
});

function addToArguments({ args }: Arguments, file: TransformFile): void {
  addComma(args, file);
}

function addToOperands({ operands }: Isset | Unset, file: TransformFile): void {
  addComma(operands, file);
}

function addToParameters({ parameters }: Signature, file: TransformFile): void {
  if (file.target >= "8.0") addComma(parameters, file);
}

function addComma(items: readonly (Node | null)[], file: TransformFile): void {
  const { tree } = file;
  const last = items.at(-1);
  if (!last) return;
  const { end } = outerRange(last);
  const next = tree.nextTokenStart(end);
  if (tree.source[next] === "," || !startsLine(tree.source, next)) return;
  if (items.some((item) => item && startsLine(tree.source, outerRange(item).start)))
    file.replaceText({ start: end, end }, ",");
}
