import type { TypeText } from "../declarations.js";
import type { ClassInfo } from "../index/class-info.js";
import type { FoundMember, MemberLookup, Project } from "../index/project.js";
import { isSameName } from "../names.js";

export type FoundMethod = FoundMember<"method">;

export interface RelatedMethods {
  methods: FoundMethod[];
  /** False if there may be others that the index cannot see. */
  isComplete: boolean;
}

/**
 * The methods that PHP checks this one against: in its own class, and in each class that inherits it or takes it from
 * a trait, where it may implement an interface that its own class knows nothing of.
 */
export function methodsAbove(project: Project, owner: ClassInfo, name: string): RelatedMethods {
  const heirs = project.descendantsOf(owner);
  const lookups: MemberLookup<"method">[] = heirs.isComplete && !isAliased(heirs.classes, name) ? [] : ["unknown"];
  for (const heir of [owner, ...heirs.classes]) {
    const effective = project.findMember(heir, "method", name);
    if (effective !== "unknown" && (effective === "absent" || effective.declaredIn !== owner)) continue;
    for (const baseName of [heir.parent ?? [], heir.interfaces ?? [], heir.traits ?? []].flat()) {
      const base = project.findClass(baseName);
      const found = base ? project.findMember(base, "method", name) : "unknown";
      const mustBeAbstract =
        typeof found === "object" && (base?.type === "trait" || found.info.visibility === "private");
      if (!mustBeAbstract || found.info.isAbstract) lookups.push(found);
    }
  }
  return related(lookups, owner);
}

/** The methods that PHP checks against this one: its overrides, and the inherited methods that implement it. */
export function methodsBelow(project: Project, owner: ClassInfo, name: string): RelatedMethods {
  if (owner.type !== "trait" && owner.own("method", name)?.visibility === "private") return related([], owner);
  const { classes, isComplete } = project.descendantsOf(owner);
  const lookups = classes.map((heir) => project.findMember(heir, "method", name));
  return related(isComplete && !isAliased(classes, name) ? lookups : [...lookups, "unknown"], owner);
}

/** Whether code outside the project can override the method. */
export function isOpenToOverrides(project: Project, owner: ClassInfo, name: string): boolean {
  const { isFinal, visibility, isAbstract } = owner.own("method", name)!;
  return !isFinal && (visibility !== "private" || isAbstract === true) && !project.isClosed(owner);
}

/** The return type that one of PHP's own methods asks of this one on pain of a deprecation. */
export function tentativeTypesOf(above: RelatedMethods): TypeText[] {
  return above.methods.flatMap(({ info }) => (info.isTentative && info.returns ? info.returns : []));
}

/** `use T { a as b; }` gives a method a second family. */
function isAliased(classes: readonly ClassInfo[], name: string): boolean {
  return classes.some(({ traitRules }) =>
    traitRules?.some(({ alias, method }) => alias && (isSameName(alias, name) || isSameName(method, name))),
  );
}

function related(lookups: MemberLookup<"method">[], owner: ClassInfo): RelatedMethods {
  const others = lookups.filter((found) => typeof found === "object").filter(({ declaredIn }) => declaredIn !== owner);
  const methods = [...new Map(others.map((found) => [found.declaredIn, found])).values()];
  return { methods, isComplete: !lookups.includes("unknown") };
}
