import type { FunctionInfo, MemberInfos, MemberKind } from "../declarations.js";
import { foldCase, isSameName } from "../names.js";
import type { ClassInfo } from "./class-info.js";
import { heirKey } from "./summarise-heirs.js";
import { Symbols, type IndexSources } from "./symbols.js";

export interface Relatives {
  classes: readonly ClassInfo[];
  /** False if there may be others that the index cannot see. */
  isComplete: boolean;
}

export interface FoundMember<Kind extends MemberKind> {
  info: MemberInfos[Kind];
  /** The class, trait or interface whose body declares it. */
  declaredIn: ClassInfo;
  /** The class that it belongs to at run time: for a trait's member, the class that uses the trait. */
  owner: ClassInfo;
}

export type MemberLookup<Kind extends MemberKind> = FoundMember<Kind> | "absent" | "unknown";

/** The project index as one file's transforms see it during one pass. */
export class Project extends Symbols {
  private readonly ancestors = new Map<ClassInfo, Relatives>();
  private readonly descendants = new Map<ClassInfo, Relatives>();

  constructor(
    sources: IndexSources,
    /** Whether the project is all the code there is. */
    readonly isApp: boolean,
  ) {
    super(sources);
  }

  /** Every parent, interface and trait, direct or not. */
  ancestorsOf(start: ClassInfo): Relatives {
    return this.closure(this.ancestors, start, ({ parent, interfaces = [], traits = [] }) =>
      [...traits, ...(parent ? [parent] : []), ...interfaces].map((name) => this.findClass(name)),
    );
  }

  /** Every class in the project that extends, implements or uses this one. Ask `isClosed` about code outside. */
  descendantsOf(start: ClassInfo): Relatives {
    return this.closure(this.descendants, start, (base) => {
      if (base.isFinal) return [];
      const aliases = this.store.get<string | null>(`aliasesOf:${foldCase(base.name)}`).map(({ value }) => value);
      return [base.name, ...aliases].flatMap((name) => (name === null ? [undefined] : this.childrenOf(name)));
    });
  }

  /** Whether the index knows every class that can ever descend from this one. */
  isClosed(info: ClassInfo): boolean {
    if (info.isFinal || info.isAnonymous) return true;
    return this.isApp && info.origin === "project" && this.descendantsOf(info).isComplete;
  }

  /** Whether every `name` is a `base`; undefined where that is unknown. */
  isA(name: string, base: string): boolean | undefined {
    if (isSameName(name, base)) return true;
    const info = this.findClass(name);
    if (!info) return undefined;
    const wanted = this.findClass(base)?.name ?? base;
    const { classes, isComplete } = this.ancestorsOf(info);
    const namesBase = ({ name: own, parent, interfaces = [] }: ClassInfo): boolean =>
      [own, parent ?? "", ...interfaces].some((other) => isSameName(other, wanted));
    if (namesBase(info) || classes.some(namesBase)) return true;
    if (isSameName(base, "Stringable") && typeof this.findMember(info, "method", "__toString") === "object")
      return true;
    return isComplete && info.type !== "trait" ? false : undefined;
  }

  /** The member that PHP would find on the class: its own, a trait's, a parent's (private too), an interface's. */
  findMember<Kind extends MemberKind>(info: ClassInfo, kind: Kind, name: string): MemberLookup<Kind> {
    const own = info.own(kind, name);
    if (own) return { info: own, declaredIn: info, owner: info };
    return info.parent || info.interfaces || info.traits ? this.search(info, kind, name, new Set()) : "absent";
  }

  /** `findMember` for callers to whom absent and unknown are alike. */
  memberOf<Kind extends MemberKind>(
    className: string | undefined,
    kind: Kind,
    name: string | undefined,
  ): FoundMember<Kind> | undefined {
    const info = this.findClass(className);
    const found = info && name !== undefined ? this.findMember(info, kind, name) : undefined;
    return typeof found === "object" ? found : undefined;
  }

  private search<Kind extends MemberKind>(
    owner: ClassInfo | undefined,
    kind: Kind,
    name: string,
    visiting: Set<ClassInfo>,
  ): MemberLookup<Kind> {
    if (!owner || visiting.has(owner)) return "unknown";
    const info = owner.own(kind, name);
    if (info) return { info, declaredIn: owner, owner };
    if (!owner.parent && !owner.interfaces && !owner.traits) return "absent";
    visiting.add(owner);
    // An abstract member of a trait or an interface yields to a concrete one found later.
    let found = owner.traits ? this.searchTraits(owner, kind, name, visiting) : "absent";
    for (const base of [...(owner.parent ? [owner.parent] : []), ...(owner.interfaces ?? [])]) {
      if (found === "unknown" || (found !== "absent" && !found.info.isAbstract)) break;
      const inherited = this.search(this.findClass(base), kind, name, visiting);
      if (found === "absent" || (typeof inherited === "object" && !inherited.info.isAbstract)) found = inherited;
    }
    visiting.delete(owner);
    return found;
  }

  private searchTraits<Kind extends MemberKind>(
    owner: ClassInfo,
    kind: Kind,
    name: string,
    visiting: Set<ClassInfo>,
  ): MemberLookup<Kind> {
    const rules = kind === "method" ? (owner.traitRules ?? []) : [];
    const renaming = rules.find(
      ({ alias, method, visibility }) => (alias || visibility) && isSameName(alias ?? method, name),
    );
    const excluded = rules.flatMap((rule) => (isSameName(rule.method, name) ? rule.insteadOf : []));
    let found: MemberLookup<Kind> = "absent";
    for (const trait of renaming?.trait ? [renaming.trait] : (owner.traits ?? [])) {
      if (excluded.some((other) => isSameName(other, trait))) continue;
      const member = this.search(this.findClass(trait), kind, renaming?.method ?? name, visiting);
      if (member === "absent" || (member === "unknown" && found !== "absent")) continue;
      found = member === "unknown" ? member : { ...member, owner };
      if (member !== "unknown" && !member.info.isAbstract) break;
    }
    if (!renaming || typeof found !== "object") return found;
    const visibility = renaming.visibility ?? found.info.visibility;
    const renamed = { name, visibility: visibility === "public" ? undefined : visibility } as Partial<FunctionInfo>;
    return { ...found, info: { ...found.info, ...renamed } };
  }

  private childrenOf(name: string): (ClassInfo | undefined)[] {
    const children = this.store
      .get<[string, number]>(`child:${foldCase(name)}`)
      .map(({ path, value: [child, ordinal] }) =>
        this.declaredClasses(child).find((info) => info.path === path && (info.ordinal ?? 0) === ordinal),
      );
    const hasUnseenChild = this.isInDoubt(name) || this.store.get(heirKey(name)).length > 0;
    return hasUnseenChild ? [...children, undefined] : children;
  }

  private closure(
    known: Map<ClassInfo, Relatives>,
    start: ClassInfo,
    neighbours: (info: ClassInfo) => (ClassInfo | undefined)[],
  ): Relatives {
    let relatives = known.get(start);
    if (relatives) return relatives;
    const found = new Set([start]);
    let isComplete = true;
    for (const info of found) {
      for (const neighbour of neighbours(info)) {
        if (neighbour && neighbour !== start) found.add(neighbour);
        else isComplete = false;
      }
    }
    known.set(start, (relatives = { classes: [...found].slice(1), isComplete }));
    return relatives;
  }
}
