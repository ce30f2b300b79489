import {
  defineTransform,
  join,
  literalString,
  php,
  type ArrayLiteral,
  type Expression,
  type Piece,
  type TransformFile,
  type Type,
} from "phplift/transform";
import { argumentsOf } from "../shared/builtin-calls.js";
import { TOO_LONG } from "../shared/collapse-conditional.js";
import { isDereferenced, isTried, isWrittenTo } from "../shared/evaluation.js";
import { fitsIn, lineCountOf } from "../shared/line-width.js";

const MAKES_A_LIST = new Set(["array_values", "array_keys", "explode", "range", "str_split", "func_get_args"]);
const ARRAYS_SAMPLED = 40;

export default defineTransform({
  id: "array-spread",
  since: "7.4",
  summary: "Write `[...$a, ...$b]` for `array_merge`.",
  description: `
    The items of a literal array move into the result. Before PHP 8.1 a spread takes no string keys, so every other
    argument must then be known to be a list. A file that mostly writes \`array(...)\` gets that form.`,
  example: {
    before: "function all(array $a, array $b) { return array_merge($a, $b, ['last']); }",
    after: "function all(array $a, array $b) { return [...$a, ...$b, 'last']; }",
  },
  holdsBack: [
    "an argument is known to be no array, or possibly an object: a spread takes a `Traversable`, where `array_merge` throws",
    "the target is older than 8.1 and an argument may have string keys",
    "a literal array has a key that may be an integer, which `array_merge` renumbers",
    "the result is indexed, spread, or bound or passed by reference",
    "the result would be too long to read well",
  ],
  assumes: "An argument of unknown type is an array, and so is a nullable one inside a `try`.",
  calls: {
    array_merge(call, file) {
      const arrays = mergedBy(call, file);
      if (arrays.length < 2 || isDereferenced(call) || isSpread(call)) return;
      const literals = arrays.filter((array) => array.kind === "array");
      const spread = arrays.filter((array) => array.kind !== "array");
      if (!literals.every(keepsItsKeys)) return file.skip(call, "a literal key may be an integer, which is renumbered");
      if (file.target < "8.1" && !spread.every((array) => MAKES_A_LIST.has(file.builtinName(array) ?? ""))) {
        return file.skip(call, "a spread takes no string keys before PHP 8.1");
      }
      if (isWrittenTo(call, file)) return file.skip(call, "the result is bound or passed by reference");
      const types = spread.map((array) => file.typeOf(array));
      if (types.some((type) => !type.mayBe("array"))) return file.skip(call, "an argument is no array");
      if (types.some((type) => type.isKnown && type.mayBe("object")))
        return file.skip(call, "an argument may be an object");
      // For null or a scalar, a spread throws an `Error` where `array_merge` throws a `TypeError`.
      const mayDiffer = (type: Type): boolean => type.mayBe("object") || (!type.is("array") && isTried(call));
      if (types.some(mayDiffer)) file.assume("each argument is an array");
      const items = arrays.flatMap(itemsOf);
      const [open, close] = prefersLongArrays(file) ? ["array(", ")"] : ["[", "]"];
      const code =
        lineCountOf(call, file) === 1
          ? php`${open}${join(items, ", ")}${close}`
          : php`${open}\n    ${join(items, ",\n")},\n${close}`;
      const isAwkward =
        spread.some((array) => lineCountOf(array, file) > 1) || literals.some((array) => isPacked(array, file));
      if (isAwkward || !fitsIn(call, code, file)) return file.skip(call, TOO_LONG);
      file.replace(call, code);
    },
  },
});

/** The arguments, with those of an inner `array_merge` in its place; anything else is its own one operand. */
function mergedBy(node: Expression, file: TransformFile): Expression[] {
  const arrays = argumentsOf(node, "array_merge", file);
  return arrays.length < 2 ? [node] : arrays.flatMap((array) => mergedBy(array, file));
}

/** `...[...$a, ...$b]` reads worse than the call. */
function isSpread({ parent }: Expression): boolean {
  return (parent?.kind === "argument" || parent?.kind === "arrayItem") && parent.spread;
}

function itemsOf(array: Expression): Piece[] {
  if (array.kind === "array") return array.items.filter((item) => item !== null);
  const isOperation = array.kind === "binary" || array.kind === "ternary" || array.kind === "assign";
  return [isOperation ? php`...(${array})` : php`...${array}`];
}

function keepsItsKeys({ items }: ArrayLiteral): boolean {
  return items.every((item) => !item?.key || !/^-?\d+$/.test(literalString(item.key) ?? "0"));
}

/** Whether one item a line would make the array much taller than it is. */
function isPacked(array: ArrayLiteral, file: TransformFile): boolean {
  return lineCountOf(array.parent!.parent!, file) > 1 && array.items.length > lineCountOf(array, file) + 2;
}

function prefersLongArrays({ tree }: TransformFile): boolean {
  const syntaxes = tree
    .all("array")
    .slice(0, ARRAYS_SAMPLED)
    .map(({ syntax }) => syntax);
  return syntaxes.filter((one) => one === "long").length > syntaxes.filter((one) => one === "short").length;
}
