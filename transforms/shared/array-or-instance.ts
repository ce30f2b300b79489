import {
  isSameCode,
  isSameName,
  php,
  positionalArguments,
  type Call,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { connectiveOf, withoutNegation } from "./conditions.js";
import { checkRepeated } from "./evaluation.js";
import { neighboursAt, replaceNeighbours, type Neighbours } from "./neighbours.js";

/** Turns `is_array($a) || $a instanceof Type`, in either order or negated, into one call of `name`. */
export function mergeArrayTest(call: Call, type: string, name: string, file: TransformFile): void {
  const [subject] = positionalArguments(call) ?? [];
  const own = call.parent?.kind === "unary" && call.parent.operator === "!" ? call.parent : call;
  const isNegated = own !== call;
  for (const pair of pairsAround(own)) {
    const other = withoutNegation(pair.first === own ? pair.second : pair.first);
    const { test } = other;
    if (test.kind !== "instanceof" || other.isNegated !== isNegated) continue;
    if (pair.connective !== (isNegated ? "&&" : "||") || !subject || !isSameCode(subject, test.operand)) continue;
    if (!isSameName(file.resolveClass(test.class) ?? "", type)) continue;
    const builtin = file.spellBuiltin(name, call);
    if (!builtin || !checkRepeated([subject], call, file)) return;
    return replaceNeighbours(pair, php`${isNegated ? "!" : ""}${builtin}(${subject})`, file);
  }
}

function pairsAround(operand: Expression): Neighbours[] {
  return [operand.parent, operand.parent?.parent ?? null]
    .flatMap((node) => (node?.kind === "binary" && connectiveOf(node) && neighboursAt(node)) || [])
    .filter(({ first, second }) => first === operand || second === operand);
}
