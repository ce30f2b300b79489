import {
  classUses,
  generatedMethods,
  isGeneratedMethod,
  linksAsSubtype,
  methodsAbove,
  methodsBelow,
  namesRealClasses,
  nativeTypeOn,
  parseDocblock,
  Type,
  unionOf,
  usesOfClass,
  withoutTags,
  type Documented,
  type Expression,
  type Fact,
  type FoundMethod,
  type NamedFunction,
  type TransformFile,
  type TypeIn,
  type TypePosition,
  type TypeText,
} from "phplift/transform";

/** The facts that `objectionToReturnType` reads. */
export const OVERRIDE_FACTS: readonly Fact[] = [classUses, generatedMethods];

/** Why a candidate is left, and what a person should know of it. */
export interface Objection {
  reason: string;
  finding?: string;
}

/** The form in which a documented type can be declared. */
export function declarable(
  file: TransformFile,
  position: TypePosition,
  type: TypeText | undefined,
): TypeText | Objection {
  if (type === undefined) return { reason: "PHP has no type for the documented one" };
  if (!namesRealClasses(file.project, type)) return { reason: "a documented name is not that of a known class" };
  return nativeTypeOn(file.target, position, type) ?? { reason: "the target cannot declare the documented type there" };
}

/** A default's type, taking a constant to have the value that the project defines for it. */
export function typeOfDefault(file: TransformFile, value: Expression): Type {
  const type = file.typeOf(value);
  const definitions =
    !type.isKnown && value.kind === "constant" ? file.project.declaredConstants(file.constantNameOf(value)) : [];
  return definitions.length > 0 ? Type.union(definitions.map(({ value }) => Type.declared(value.valueType))) : type;
}

/** Removes the tags of one docblock that these declared types say in full. */
export function removeSaidTags(file: TransformFile, declared: readonly [Documented | undefined, TypeText][]): void {
  const said = declared.flatMap(([doc, type]) =>
    doc?.isBare && doc.type && [doc.type, unionOf([doc.type, "null"])].includes(type) ? doc : [],
  );
  const comment = said[0]?.comment;
  if (comment)
    file.rewriteComment(
      comment,
      withoutTags(
        parseDocblock(comment),
        said.map(({ tag }) => tag.tag),
      ),
    );
}

export function links({ project, target, settings }: TransformFile, inner: TypeIn, outer: TypeIn): boolean {
  return linksAsSubtype(
    { project, target, autoloads: settings.unsafe && settings.requires !== undefined },
    inner,
    outer,
  );
}

/** Behind `if (!function_exists(...))` other code may declare the function instead, and calls would trust this type. */
export function isFallbackFunction(declaration: NamedFunction, file: TransformFile): boolean {
  const branch = declaration.parent?.kind === "block" ? declaration.parent.parent : undefined;
  return branch?.kind === "if" && /function_exists/i.test(file.text(branch.test));
}

/** Why the method cannot have that return type. The overrides that are `joining` get theirs in the same change. */
export function objectionToReturnType(
  file: TransformFile,
  own: TypeIn,
  name: string,
  joining: readonly FoundMethod[] = [],
): Objection | undefined {
  const { project } = file;
  const below = methodsBelow(project, own.owner, name);
  if (!below.isComplete) return { reason: "an override may be out of sight" };
  for (const { info, owner, declaredIn } of below.methods) {
    if (joining.some((other) => other.declaredIn === declaredIn)) continue;
    if (!info.returns || !links(file, { type: info.returns, owner }, own))
      return { reason: "an override does not have a return type that fits" };
  }
  const above = methodsAbove(project, own.owner, name).methods;
  if (above.some(({ info, owner }) => info.returns && !links(file, own, { type: info.returns, owner })))
    return { reason: "the type does not fit that of the method it overrides" };
  const { isFinal, visibility } = own.owner.own("method", name)!;
  if (isFinal || own.owner.isFinal || visibility === "private") return undefined;
  // A double's methods return null, or whatever a test tells them to, only while they have no return type.
  if (usesOfClass(project, own.owner).has("mocked")) return { reason: "a test double may replace the method" };
  return isGeneratedMethod(project, name) ? { reason: "generated code may override the method" } : undefined;
}
