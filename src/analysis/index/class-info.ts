import type { ClassHeader, MemberInfos, MemberKind, MemberNames, MemberSource } from "../declarations.js";
import { foldCase } from "../names.js";

export function classKey(header: ClassHeader): string {
  return foldCase(header.name) + (header.ordinal ? `#${header.ordinal}` : "");
}

/** A member's name as the index spells it. */
export function foldMember(kind: MemberKind, name: string): string {
  return kind === "method" ? foldCase(name) : name;
}

/** A class, interface, trait or enum. Within one pass over one file, the same class is the same object. */
export interface ClassInfo extends Readonly<ClassHeader> {
  readonly origin: "project" | "vendor" | "builtin";
  /** The declaring file; for a project's file, relative to the root. Empty for a builtin. */
  readonly path: string;
  /** A member that this class's own body declares. `Project.findMember` looks in ancestors too. */
  own<Kind extends MemberKind>(kind: Kind, name: string): MemberInfos[Kind] | undefined;
  /** In the order of declaration. */
  allOwn<Kind extends MemberKind>(kind: Kind): MemberInfos[Kind][];
}

type EveryField = { [Field in keyof Required<ClassInfo>]: ClassInfo[Field] };

// Members are looked up one by one, so that a file depends on just the ones it asked about.
export function createClassInfo(
  header: ClassHeader,
  origin: ClassInfo["origin"],
  path: string,
  source: MemberSource,
): ClassInfo {
  const lists: Record<MemberKind, MemberNames | null> = { method: null, property: null, classConstant: null };
  const namesOf = (kind: MemberKind): MemberNames => (lists[kind] ??= source.memberNames(kind, classKey(header)));
  let found: Map<string, { kind: MemberKind; member: unknown }> | undefined;
  const own = <Kind extends MemberKind>(kind: Kind, name: string): MemberInfos[Kind] | undefined => {
    const folded = foldMember(kind, name);
    if (!Object.hasOwn(namesOf(kind), folded)) return undefined;
    let known = (found ??= new Map()).get(name);
    if (known?.kind !== kind)
      found.set(name, (known = { kind, member: source.member(`${kind}:${classKey(header)}::${folded}`) }));
    return known.member as MemberInfos[Kind] | undefined;
  };
  // Spelt out, so that all classes have one shape; a spread gives each header its own, and slows every reader.
  return {
    name: header.name,
    type: header.type,
    ordinal: header.ordinal,
    isFinal: header.isFinal,
    isAbstract: header.isAbstract,
    isReadonly: header.isReadonly,
    isAnonymous: header.isAnonymous,
    isStandIn: header.isStandIn,
    parent: header.parent,
    interfaces: header.interfaces,
    traits: header.traits,
    traitRules: header.traitRules,
    attributeFlags: header.attributeFlags,
    attributes: header.attributes,
    extension: header.extension,
    since: header.since,
    deprecated: header.deprecated,
    removed: header.removed,
    advice: header.advice,
    origin,
    path,
    own,
    allOwn: (kind) => Object.keys(namesOf(kind)).flatMap((name) => own(kind, name) ?? []),
  } satisfies EveryField;
}
