import {
  boundHere,
  contains,
  describeType,
  enclosingFunction,
  exitsOf,
  isOfCalledClass,
  judgeValues,
  mayFallOffEnd,
  suspectedTypeOf,
  Type,
  type Expression,
  type NamedFunction,
  type Node,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import type { Objection } from "../../shared/native-types.js";

const CONTRADICTED = "the body contradicts the docblock";

/** What the body has against a documented return type. */
export function objectionOfBody(
  declaration: NamedFunction,
  type: TypeText,
  file: TransformFile,
): Objection | undefined {
  const { project } = file;
  const { values, bareReturns, isGenerator } = exitsOf(file, declaration);
  const bound = boundHere(file, type, declaration);
  const contradiction = (deed: string): Objection => ({
    reason: CONTRADICTED,
    finding: `${declaration.name.name}() is documented to return ${type}, but ${deed}. Correct one or the other.`,
  });
  if (isGenerator) {
    const isAllowed = type
      .split("|")
      .some((member) => /^(Generator|Iterator|Traversable|iterable|mixed)$/i.test(member));
    return isAllowed ? undefined : contradiction("is a generator");
  }
  for (const value of values) {
    const proved = file.typeOf(value);
    if (proved.isKnown && judgeValues(project, proved, bound) === "clash")
      return contradiction(`returns ${describeType(proved)}`);
  }
  if (type === "void")
    return values.length > 0 ? { reason: "it is documented as void, but returns a value" } : undefined;
  if (bareReturns.length > 0 || mayFallOffEnd(file, declaration)) {
    const isCertain = bareReturns.length > 0 || endsInOpenIf(declaration);
    return isCertain && !Type.declared(type).mayBe("null")
      ? contradiction("has a path that returns nothing")
      : { reason: "a path may end without returning a value" };
  }
  if (type !== "mixed" && /^__call(static)?$/i.test(declaration.name.name))
    return { reason: "one tag cannot speak for all the methods that it stands in for" };
  const isStatic = type.split("|").includes("static");
  const isSuspect = values.some((value) => {
    if (isStatic && isOfCalledClass(file, value)) return false;
    const suspected = suspectedTypeOf(file, value);
    // A name that is only stored and handed on need not be callable yet, or from here.
    if (type.includes("callable") && !file.typeOf(value).is("object", "null")) return true;
    return judgeValues(project, suspected, bound) !== "fit" || (isStatic && mayBeOfFixedClass(value, suspected, file));
  });
  return isSuspect ? { reason: "it may return a value that the documented type would refuse or convert" } : undefined;
}

function endsInOpenIf({ body }: NamedFunction): boolean {
  const last = body?.body.at(-1);
  return last?.kind === "if" && !last.else;
}

/** Called on a subclass, `new self` is no `static`, and nor is an object that a static property has kept. */
function mayBeOfFixedClass(value: Expression, suspected: Type, file: TransformFile): boolean {
  if (file.classAround(value)!.isFinal) return false;
  const isFixed = (node: Node): boolean =>
    node.kind === "staticProperty" ||
    (node.kind === "new" && !isOfCalledClass(file, node) && node.parent?.kind !== "throw");
  return contains(value.kind === "variable" && suspected.mayBe("object") ? enclosingFunction(value)! : value, isFixed);
}
