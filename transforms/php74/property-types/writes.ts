import {
  boundHere,
  describeType,
  enclosingClass,
  isTestedForNull,
  isThis,
  judgeValues,
  someSource,
  suspectedContentOf,
  suspectedTypeOf,
  Type,
  visibilityOf,
  type DeclaredProperty,
  type Documented,
  type Expression,
  type PropertyValues,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import { typeOfDefault, type Objection } from "../../shared/native-types.js";

/** What the project's writes have against a documented type. */
export function objectionOfWrites(
  property: DeclaredProperty,
  { assigned, kept }: PropertyValues,
  type: TypeText,
  doc: Documented | undefined,
  file: TransformFile,
): Objection | undefined {
  if (type === "mixed") return undefined;
  const { project } = file;
  const { declaration, item, name, owner } = property;
  const bound = boundHere(file, type, declaration);
  const initial = item!.default && typeOfDefault(file, item!.default);
  const isOwn = ({ parent }: Expression): boolean =>
    parent?.kind !== "assign" ||
    (parent.target.kind === "property" && isThis(parent.target.object) && enclosingClass(parent) === owner);
  const clash = assigned
    .filter(isOwn)
    .map((value) => file.typeOf(value))
    .find((proved) => proved.isKnown && judgeValues(project, proved, bound) === "clash");
  if (clash) {
    const finding = `$${name} is documented as ${doc?.type}, but is given ${describeType(clash)}. Correct one or the other.`;
    const isOwnTag = doc?.type && judgeValues(project, clash, boundHere(file, doc.type, declaration)) === "clash";
    return { reason: "a write contradicts the docblock", finding: isOwnTag ? finding : undefined };
  }
  if (initial && !initial.isKnown) return { reason: "the default may not be of the documented type" };
  const allowed = Type.declared(bound);
  const suspected = [
    initial ?? Type.NEVER,
    ...assigned.map((value) => suspectedTypeOf(file, value)),
    // An element can be written on an `ArrayAccess` too.
    ...kept.map((one) => (one === "array" && allowed.mayBe("object") ? Type.NEVER : Type.declared(one))),
    doc?.type ? Type.declared(boundHere(file, doc.type, declaration)) : Type.NEVER,
    isTestedForNull(file, property) ? Type.of("null") : Type.NEVER,
    visibilityOf(declaration) === "private" && owner.type === "class"
      ? Type.NEVER
      : suspectedContentOf(project, file.classInfoOf(owner), name),
  ];
  return suspected.every((seen) => judgeValues(project, seen, bound) === "fit") &&
    !assigned.filter(isOwn).some((value) => comesFromWiderParameter(value, allowed, file))
    ? undefined
    : { reason: "it may be given a value that the documented type would refuse or convert" };
}

/** A parameter that takes the parent of the documented class invites callers to pass just that. */
function comesFromWiderParameter(value: Expression, { classes }: Type, file: TransformFile): boolean {
  const fits = (node: Expression): boolean | undefined =>
    file.typeOf(node).classes?.every((name) => classes!.some((base) => file.project.isA(name, base) !== false));
  if (!classes || fits(value)) return false;
  return someSource(file, value, (node, depth) =>
    depth === 0 && node.parent?.kind === "parameter" ? fits(node) === false : undefined,
  );
}
