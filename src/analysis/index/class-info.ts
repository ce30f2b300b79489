import type { ClassHeader, MemberInfos, MemberKind, MemberSource } from "../declarations.js";
import { foldCase } from "../names.js";

export function classKey(header: ClassHeader): string {
  return foldCase(header.name) + (header.ordinal ? `#${header.ordinal}` : "");
}

export function memberKey(kind: MemberKind, owner: string, name: string): string {
  return `${kind}:${owner}::${kind === "method" ? foldCase(name) : name}`;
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

// Members are looked up one by one, so that a file depends on just the ones it asked about.
export function createClassInfo(
  header: ClassHeader,
  origin: ClassInfo["origin"],
  path: string,
  source: MemberSource,
): ClassInfo {
  const key = classKey(header);
  const own = <Kind extends MemberKind>(kind: Kind, name: string): MemberInfos[Kind] | undefined =>
    source.member(kind, memberKey(kind, key, name)) as MemberInfos[Kind] | undefined;
  return {
    ...header,
    origin,
    path,
    own,
    allOwn: (kind) => source.memberNames(kind, key).flatMap((name) => own(kind, name) ?? []),
  };
}
