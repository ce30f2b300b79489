import {
  isRead,
  isSameCode,
  literalInteger,
  literalString,
  php,
  positionalArguments,
  startsLine,
  type Call,
  type Expression,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import { callAround, countAround, countedBy, withNullFallback } from "../../shared/builtin-calls.js";
import { soleStatement } from "../../shared/conditionals.js";
import { equalityAround, replaceTest } from "../../shared/conditions.js";
import { emptinessTestAround } from "../../shared/emptiness.js";
import { canReadOnce } from "../../shared/known-arrays.js";
import { obstacleToStopping } from "./conditions.js";

/** They take any value, so `strict_types` makes no difference to them. */
const TYPE_TEST = /^is_(array|bool|countable|float|int|iterable|null|numeric|object|resource|scalar|string)$/;

/** The code around `array_filter` that one call can stand for. */
interface Idiom {
  node: Expression;
  builtin: string;
  isNegated?: boolean;
}

export function replaceFilter(call: Call, file: TransformFile): void {
  const [array, filter, mode] = positionalArguments(call) ?? [];
  const idiom = array && filter && idiomAround(call, array, file);
  if (!idiom) return;
  const passesKey = mode?.kind === "constant" && file.constantNameOf(mode) === "ARRAY_FILTER_USE_BOTH";
  if (mode && !passesKey) return file.skip(call, "the callback takes only the key");
  const callback = callbackFor(filter, passesKey, file);
  if (!callback || (idiom.builtin === "array_all" && !canReadOnce(array, file))) return;
  const builtin = file.spellBuiltin(idiom.builtin, call)!;
  const isBroken = startsLine(file.tree.source, array.start);
  const search = isBroken
    ? php`${builtin}(\n    ${array},\n    ${callback}\n)`
    : php`${builtin}(${array}, ${callback})`;
  replaceTest(idiom.node, search, idiom.isNegated ?? false, file);
}

function idiomAround(call: Call, array: Expression, file: TransformFile): Idiom | undefined {
  const emptiness = emptinessTestAround(call, file);
  if (emptiness) return { node: emptiness.node, builtin: "array_any", isNegated: emptiness.isEmpty };
  const count = countAround(call, file);
  const equality = count && equalityAround(count);
  const whole = countedBy(equality?.other, file);
  if (whole && isSameCode(whole, array))
    return { node: equality!.node, builtin: "array_all", isNegated: equality!.isNegated };
  const firstKey = callAround(call, ["array_key_first", "key"], file);
  if (firstKey) return { node: firstKey, builtin: "array_find_key" };
  const first = firstValueAround(call, file);
  return first && { node: withNullFallback(first), builtin: "array_find" };
}

/** The expression that takes the first value, where that is null or as good as null if there is none. */
function firstValueAround(call: Call, file: TransformFile): Expression | undefined {
  const current = callAround(call, ["current"], file);
  if (current) return current.parent?.kind === "ternary" && current.parent.test === current ? current : undefined;
  const list = callAround(call, ["array_values"], file);
  const element = list?.parent;
  if (element?.kind !== "offset" || literalInteger(element.index) !== 0) return callAround(call, ["array_first"], file);
  return isRead(file.accessOf(element)) ? element : undefined;
}

/** The new functions always pass the key too, and stop at the first match. */
function callbackFor(filter: Expression, passesKey: boolean, file: TransformFile): Piece | void {
  if (filter.kind === "closure" || filter.kind === "arrowFunction") {
    const { parameters } = filter;
    const seesKey = parameters.length > 1 || parameters[0]?.variadic || file.scopeOfFunction(filter).readsArguments;
    if (seesKey && !passesKey) return file.skip(filter, "the callback would be given the key");
    const body = filter.kind === "closure" ? soleStatement(filter.body) : undefined;
    const test = filter.kind === "arrowFunction" ? filter.body : body?.kind === "return" ? body.value : null;
    const obstacle = test ? obstacleToStopping(test, file) : "the callback may have side effects";
    return obstacle ? file.skip(filter, obstacle) : filter;
  }
  const name = filter.kind === "call" && filter.makesClosure ? file.functionNameOf(filter) : literalString(filter);
  if (passesKey || !name || !TYPE_TEST.test(name)) return file.skip(filter, "the callback may have side effects");
  return php`fn ($value) => ${file.spellBuiltin(name, filter)!}($value)`;
}
