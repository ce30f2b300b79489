import { isInside, type Expression, type Node, type Variable } from "../../syntax/index.js";
import type { TypeText } from "../declarations.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";

const TYPE_TEST = /^is_(string|int|float|bool|array)$/;
const AND = /^(&&|and)$/;
const OR = /^(\|\||or)$/;

/** The types that a test, of which `tested` is an operand, leaves the variable with at `use`. */
export function establishedBy(file: SourceFile, tested: Variable, use: Variable): TypeText[] | undefined {
  let test: Node = tested.parent!.kind === "argument" ? tested.parent!.parent! : tested.parent!;
  if (test.kind !== "instanceof" && test.kind !== "call") return undefined;
  for (let above = test.parent!; above.kind === "binary"; test = above, above = above.parent!) {
    if (isInside(use, above)) return AND.test(above.operator) ? typesIfTrue(file, above.left, use.name) : undefined;
  }
  const branching = test.parent!;
  if (branching.kind !== "if" && branching.kind !== "ternary") return undefined;
  const isGoverned = branching.test === test && branching.then && isInside(use, branching.then);
  return isGoverned ? typesIfTrue(file, branching.test, use.name) : undefined;
}

function typesIfTrue(file: SourceFile, test: Expression, name: string): TypeText[] | undefined {
  const isSubject = (node: Node | undefined): boolean => node?.kind === "variable" && node.name === name;
  if (test.kind === "binary") {
    const [left, right] = [typesIfTrue(file, test.left, name), typesIfTrue(file, test.right, name)];
    if (AND.test(test.operator)) return right ?? left;
    return OR.test(test.operator) && left && right ? [...left, ...right] : undefined;
  }
  const type =
    test.kind === "instanceof"
      ? isSubject(test.operand) && file.resolveClass(test.class)
      : test.kind === "call" && isSubject(test.args[0]?.value) && TYPE_TEST.exec(calledName(test) ?? "")?.[1];
  return type ? [type] : undefined;
}
