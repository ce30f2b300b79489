import { stringValue, type Expression, type Node, type StringLiteral } from "../../syntax/index.js";
import { calledName } from "../scope.js";

const ASKS_ABOUT_NAME = /^(function_exists|is_callable|class_exists|defined|extension_loaded)$/i;
/** WordPress names many a hook after the function that fires it. */
const TAKES_HOOK_NAME =
  /^((apply_filters|do_action)(_ref_array|_deprecated)?|(add|remove|has|did|doing)_(filter|action))$/i;
const CALLS_FIRST_ARGUMENT = /^(call_user_func|forward_static_call)(_array)?$/i;

/** Whether the string serves as a key, is compared or is asked about, so that nothing comes to call it. */
export function isOnlyAName(literal: StringLiteral): boolean {
  const holder = literal.parent!;
  switch (holder.kind) {
    case "offset":
    case "case":
      return true;
    case "arrayItem":
      return holder.key === literal;
    case "binary":
      return /^[=!]==?$/.test(holder.operator);
    default: {
      const taker = functionTakingFirst(literal);
      return ASKS_ABOUT_NAME.test(taker) || TAKES_HOOK_NAME.test(taker);
    }
  }
}

/** Whether the array is called on the spot. Elsewhere `[$object, $name]` is as likely to be a pair of values. */
export function isCalledAtOnce(array: Expression): boolean {
  return array.parent!.kind === "call" || CALLS_FIRST_ARGUMENT.test(functionTakingFirst(array));
}

/** The text with which a computed name is sure to start, as `visit` in `'visit' . $kind`. */
export function prefixOf(name: Node): string {
  if (name.kind === "string") return stringValue(name);
  if (name.kind === "binary" && name.operator === ".") return prefixOf(name.left);
  const first = name.kind === "template" ? name.firstChild : undefined;
  return first?.kind === "templateText" ? first.raw : "";
}

function functionTakingFirst({ parent }: Node): string {
  const call = parent?.kind === "argument" ? parent.parent : undefined;
  return (call?.kind === "call" && call.args[0] === parent && calledName(call)) || "";
}
