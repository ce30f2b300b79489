import {
  defineFact,
  hasModifier,
  isSameName,
  literalInteger,
  literalString,
  visibilityOf,
  type ClassDeclaration,
  type Member,
  type SourceFile,
} from "phplift/transform";

export const LIBRARY_BASE = "MyCLabs\\Enum\\Enum";

/** A class that has the shape of an enum. */
export interface Candidate {
  name: string;
  backing: "int" | "string";
  cases: [name: string, value: string | number][];
  /** Whether it extends myclabs/php-enum, so that there are objects of it. */
  hasInstances: boolean;
}

/** What an enum brings along or forbids, and what the library's own methods call. */
const TAKEN_METHOD =
  /^(__.*|cases|from|tryFrom|getValue|getKey|equals|keys|values|toArray|isValid|isValidKey|assertValidValue|search|jsonSerialize)$/i;

/** All under the key "all". */
export const enumCandidates = defineFact<Candidate>({
  name: "enumCandidates",
  collect(file, emit) {
    for (const declaration of file.tree.all("class")) {
      const candidate = candidateOf(declaration, file);
      if (candidate) emit("all", candidate);
    }
  },
});

export function candidateOf(declaration: ClassDeclaration, file: SourceFile): Candidate | undefined {
  const { members, extends: parent } = declaration;
  if (declaration.type !== "class" || !declaration.name || declaration.interfaces.length > 0) return undefined;
  const hasInstances = parent !== null;
  if (declaration.attributeGroups.length > 0 || (parent && !isSameName(file.resolveName(parent), LIBRARY_BASE)))
    return undefined;
  if (!members.every(hasInstances ? fitsLibraryEnum : fitsConstantClass)) return undefined;
  const items = members.flatMap((member) => (member.kind === "constantDeclaration" ? member.items : []));
  const values = items.flatMap(({ value }) => literalString(value) ?? literalInteger(value) ?? []);
  const isUniform = values.every((value) => typeof value === typeof values[0]);
  if (items.length < (hasInstances ? 1 : 2) || new Set(values).size < items.length || !isUniform) return undefined;
  return {
    name: file.classNameOf(declaration),
    backing: typeof values[0] === "string" ? "string" : "int",
    cases: items.map(({ name }, index) => [name.name, values[index]!]),
    hasInstances,
  };
}

function fitsLibraryEnum(member: Member): boolean {
  if (member.kind === "constantDeclaration") return !isConverted(member);
  return member.kind === "method" && member.body !== null && !TAKEN_METHOD.test(member.name.name);
}

/** An empty private constructor only says what an enum says too. */
function fitsConstantClass(member: Member): boolean {
  if (member.kind === "constantDeclaration") return visibilityOf(member) === "public" && !isConverted(member);
  const isConstructor = member.kind === "method" && isSameName(member.name.name, "__construct");
  return isConstructor && hasModifier(member, "private") && member.parameters.length + member.body!.body.length === 0;
}

function isConverted({ type }: Extract<Member, { kind: "constantDeclaration" }>): boolean {
  return type !== null && !(type.kind === "namedType" && /^(int|string)$/i.test(type.text));
}
