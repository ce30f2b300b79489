import {
  defineTransform,
  enclosingFunction,
  literalInteger,
  type Expression,
  type Node,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

const INTEGER_OPERATOR = /^(%|<<|>>|[|&^])=?$/;

export default defineTransform({
  id: "lossy-float-to-int",
  since: "8.1",
  summary: "Report a fractional literal that PHP turns into an integer without being asked.",
  description:
    "Array keys, `%`, the bitwise operators, and `int` parameters and returns count, through a variable too.",
  example: { before: "$rest = $total % 2.5;\n$prices[9.99] = 'sale';" },
  holdsBack: ["the value is computed, other than by dividing two integer literals", ...PRECAUTIONS],
  visit: {
    float(literal, file) {
      if (Number.isInteger(literal.value)) return;
      const value = literal.parent?.kind === "unary" && literal.parent.operator === "-" ? literal.parent : literal;
      check(value, file);
    },
    binary(quotient, file) {
      if (quotient.operator !== "/" || quotient.left.kind !== "integer") return;
      if ((literalInteger(quotient.left) ?? 0) % (literalInteger(quotient.right) ?? 1)) check(quotient, file);
    },
  },
});

function check(value: Expression, file: TransformFile): void {
  const advice = `${file.text(value)} loses its fraction here. Cast it with (int), or round it.`;
  for (const use of [value, ...usesThroughVariable(value, file)]) {
    if (needsInteger(use, file)) reportUnhandled(use, file, { deprecated: "8.1", advice });
  }
}

/** The uses of the variable that the value is assigned to, if nothing else is assigned to it. */
function usesThroughVariable(value: Expression, file: TransformFile): Node[] {
  const { parent } = value;
  if (parent?.kind !== "assign" || parent.operator !== "=" || parent.target.kind !== "variable") return [];
  const uses = file
    .scopeOf(parent)
    .occurrences(parent.target.name)
    .filter((use) => use !== parent.target);
  const { value: number } = file.typeOf(value);
  return uses.filter((use) => needsInteger(use, file) && number !== undefined && file.typeOf(use).value === number);
}

function needsInteger(node: Node, file: TransformFile): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case "binary":
    case "assign":
      return INTEGER_OPERATOR.test(parent.operator);
    case "unary":
      return parent.operator === "~";
    case "arrayItem":
      return parent.key === node;
    case "offset":
      return parent.index === node && file.typeOf(parent.base).mayBe("array");
    case "argument":
      if (file.builtinName(parent.parent) === "array_key_exists") return true;
      return takesOnlyIntegers(file.parameterFor(parent)?.type) && !file.hasStrictTypes;
    case "return": {
      const owner = enclosingFunction(parent);
      const type = owner && "returnType" in owner ? owner.returnType : null;
      return type !== null && takesOnlyIntegers(file.typeText(type)) && !file.hasStrictTypes;
    }
    default:
      return false;
  }
}

function takesOnlyIntegers(type: TypeText | undefined): boolean {
  const members = type?.split("|") ?? [];
  return members.includes("int") && !members.some((member) => ["float", "string", "bool"].includes(member));
}
