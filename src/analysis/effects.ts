import { walk, type Binary, type Call, type Expression, type Node } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";

/**
 * - `none`: it changes nothing and runs no code of the user's.
 * - `magic`: the same, unless a value is an object with `__get`, `offsetGet`, `__toString` or the like.
 * - `some`: it may write, print, throw, call, or make a new object.
 */
export type Effects = "none" | "magic" | "some";

const TYPE_TESTS =
  /^(is_(null|bool|int|integer|long|float|double|string|array|object|scalar|numeric|resource|iterable|countable)|gettype|get_debug_type|get_class|spl_object_(id|hash))$/;
const PURE_FUNCTIONS = new Set(
  `abs array_flip array_is_list array_key_exists array_key_first array_key_last array_first array_last array_keys
  array_merge array_reverse array_slice array_values basename boolval ceil chr count ctype_alnum ctype_alpha
  ctype_digit dirname explode floatval floor implode in_array intval lcfirst ltrim max mb_strlen mb_strtolower
  mb_strtoupper mb_substr md5 min ord round rtrim sha1 sizeof str_contains str_ends_with str_repeat str_replace
  str_starts_with strcasecmp strcmp stripos strlen strncmp strpos strrev strrpos strstr strtolower strtoupper strval
  substr trim ucfirst ucwords`.split(/\s+/),
);
const INERT = new Set(
  `variable variableVariable constant magicConstant null boolean integer float string template templateText array
  name identifier argument ternary instanceof isset empty unary classConstant staticProperty`.split(/\s+/),
);
const COMPARISONS = new Set("== != < <= > >= <=>".split(" "));
const NEVER_CONVERTS = new Set("=== !== && || and or xor ??".split(" "));

export function effectsOf(file: AnalysedFile, expression: Expression): Effects {
  let worst: Effects = "none";
  walk(expression, (node) => {
    const own = worst === "some" ? worst : ownEffects(file, node);
    if (own !== "none") worst = own;
    return worst !== "some";
  });
  return worst;
}

function ownEffects(file: AnalysedFile, node: Node): Effects {
  if (INERT.has(node.kind)) return "none";
  const magicIfObject = (...operands: Expression[]): Effects =>
    operands.some((operand) => file.typeOf(operand).mayBe("object")) ? "magic" : "none";
  switch (node.kind) {
    case "property": {
      const found = file.propertyOf(node);
      if (found?.info.hasHooks) return "some";
      return found || isPlainObject(file, node.object) ? "none" : "magic";
    }
    case "offset":
      return magicIfObject(node.base);
    case "interpolation":
      return magicIfObject(node.expression);
    case "arrayItem":
      return node.byRef || (node.spread && !file.typeOf(node.value).is("array")) ? "some" : "none";
    case "cast":
      return node.type === "object" ? "some" : node.type === "string" ? magicIfObject(node.operand) : "none";
    case "binary":
      if (node.operator === "|>") return "some";
      if ("/%".includes(node.operator) && !file.typeOf(node.right).value) return "some";
      return NEVER_CONVERTS.has(node.operator) || comparesWithNumber(file, node)
        ? "none"
        : magicIfObject(node.left, node.right);
    case "call":
      return isPureCall(file, node)
        ? TYPE_TESTS.test(file.builtinName(node)!)
          ? "none"
          : magicIfObject(...node.args.map(({ value }) => value))
        : "some";
    default:
      return "some";
  }
}

/** Only a comparison with a string asks an object for its `__toString`. */
function comparesWithNumber(file: AnalysedFile, { operator, left, right }: Binary): boolean {
  return (
    COMPARISONS.has(operator) && [left, right].some((side) => file.typeOf(side).is("int", "float", "bool", "null"))
  );
}

function isPureCall(file: AnalysedFile, call: Call): boolean {
  const name = file.builtinName(call) ?? "";
  const writesCount = name === "str_replace" && call.args.length > 3;
  return (PURE_FUNCTIONS.has(name) || TYPE_TESTS.test(name)) && !writesCount && !call.args.some(({ spread }) => spread);
}

function isPlainObject(file: AnalysedFile, object: Expression): boolean {
  const type = file.typeOf(object);
  return type.isExact && type.classes!.every((name) => name === "stdClass");
}
