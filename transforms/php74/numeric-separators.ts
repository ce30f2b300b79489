import {
  defineTransform,
  type Expression,
  type FloatLiteral,
  type IntegerLiteral,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "numeric-separators",
  since: "7.4",
  tier: "opt-in",
  summary: "Group the digits of long decimal numbers in threes.",
  example: { before: "$limit = 25000000;", after: "$limit = 25_000_000;" },
  holdsBack: [
    "the number is not decimal, or has separators already",
    'it is a key inside a string, as in `"$list[10000]"`, where a separator would make it a string',
    "it is compared with a version constant, whose digits do not come in threes",
  ],
  options: { minimumDigits: { description: "The fewest digits before the point that are grouped.", default: 5 } },
  visit: { integer: separate, float: separate },
});

function separate(number: IntegerLiteral | FloatLiteral, file: TransformFile): void {
  const { start, end, parent } = number;
  const minimum = file.option<number>("minimumDigits");
  const digits = end - start < minimum ? undefined : /^[1-9]\d*(?![\d_])/.exec(file.text(number))?.[0];
  if (!digits || digits.length < minimum) return;
  if (parent?.parent?.kind === "interpolation" && parent.parent.syntax === "simple") return;
  const isVersion = (side: Expression): boolean => side.kind === "constant" && side.name.text.includes("VERSION");
  if (parent?.kind === "binary" && (isVersion(parent.left) || isVersion(parent.right))) return;
  file.replaceText({ start, end: start + digits.length }, digits.replace(/\B(?=(\d{3})+$)/g, "_"));
}
