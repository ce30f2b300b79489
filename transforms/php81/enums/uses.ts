import {
  enclosingFunction,
  isExpression,
  isThis,
  memberName,
  methodCallsByName,
  type ClassConstant,
  type Expression,
  type Name,
  type NamedType,
  type Node,
  type TransformFile,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";
import { Instances, type Refusal } from "./instances.js";
import { rewriteCreation, rewriteStaticCall } from "./library-calls.js";
import { carriersOf, isCandidate } from "./reach.js";

const ARITHMETIC = /^([-+*/%|&^]|\*\*|<<|>>)=?$/;
const TAKES_CONSTANT_EXPRESSION = new Set(["constantItem", "propertyItem", "parameter", "staticVariable", "attribute"]);

/** Rewrites this file's uses of the class, or names the first that cannot be accounted for. */
export function rewriteUses(candidate: Candidate, file: TransformFile): Refusal | undefined {
  const { tree } = file;
  const instances = new Instances(candidate, file);
  for (const name of [...tree.all("name"), ...tree.all("namedType")]) {
    const { kind } = name.parent!;
    if (kind === "call" || kind === "constant" || kind === "namespace") continue;
    const reason = isCandidate(file.resolveClass(name), candidate) && rewriteName(name, candidate, instances, file);
    if (reason) return { place: name, reason };
  }
  if (!candidate.hasInstances) return undefined;
  const own = tree.all("variable").filter((one) => isThis(one) && isCandidate(file.classAround(one)?.name, candidate));
  for (const variable of own) instances.add(variable);
  for (const access of carrierUses(candidate, file)) {
    if (!instances.addIfTyped(access)) return { place: access, reason: "this may be an object of the enum, or not" };
  }
  return instances.follow();
}

function carrierUses(candidate: Candidate, file: TransformFile): Expression[] {
  const { tree } = file;
  return carriersOf(candidate, file.project).flatMap(({ kind, name, owner }): readonly Expression[] => {
    if (kind === "call") return owner ? (methodCallsByName(tree).get(name) ?? []) : file.callsNamed(name);
    return [...tree.all("property"), ...tree.all("staticProperty")].filter((access) => memberName(access) === name);
  });
}

/** Gives the reason if the use cannot be accounted for. */
function rewriteName(
  name: Name | NamedType,
  candidate: Candidate,
  instances: Instances,
  file: TransformFile,
): string | undefined {
  const use = name.parent!;
  if (use.kind === "classConstant") return rewriteConstant(use, candidate, file);
  if (!candidate.hasInstances) return "the class is used for more than its constants";
  if (name.kind === "namedType")
    return instances.addDeclared(name) ? undefined : "its objects go where they cannot be followed";
  if (use.kind === "instanceof") return undefined;
  const isRewritten =
    use.kind === "staticCall"
      ? rewriteStaticCall(use, candidate, instances, file)
      : use.kind === "new" && rewriteCreation(use, candidate, instances, file);
  return isRewritten ? undefined : "the class is used in a way that an enum does not allow";
}

function rewriteConstant(access: ClassConstant, { cases }: Candidate, file: TransformFile): string | undefined {
  if (!cases.some(([name]) => name === memberName(access)))
    return "the class is named by ::class, or a constant by a computed name";
  const parent = access.parent!;
  if ("operator" in parent && (ARITHMETIC.test(parent.operator) || parent.operator === "~"))
    return "the constants are used as numbers or bit flags";
  const { kind } = holderOf(access);
  if (kind === "enumCase" || (TAKES_CONSTANT_EXPRESSION.has(kind) && file.target < "8.2"))
    return "a constant expression cannot read ->value here";
  if (enclosingFunction(access)?.byRef) return "a function that returns references uses a constant";
  file.replaceText({ start: access.end, end: access.end }, "->value");
  return undefined;
}

/** The first node above that is no part of an expression. */
function holderOf(node: Node): Node {
  let above = node.parent!;
  while (isExpression(above) || above.kind === "arrayItem" || above.kind === "argument") above = above.parent!;
  return above;
}
