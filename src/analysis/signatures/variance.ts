import type { TypeText } from "../declarations.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { isSameName, shortName } from "../names.js";
import { bindTypeText, isSubtype } from "../types/type-text.js";
import type { PhpVersion } from "../versions.js";
import { isClassType } from "./native-type.js";

/** A type, and the class in whose method it stands. */
export interface TypeIn {
  type: TypeText;
  owner: ClassInfo;
}

export interface Linking {
  project: Project;
  target: PhpVersion;
  /** Whether a class in a file of its own name can be taken to load on demand. */
  autoloads: boolean;
}

/**
 * Whether PHP will accept `inner` as a subtype of `outer` when it links the class. To compare two different classes it
 * must load them at that moment, which is fatal where they are declared further down or required later.
 */
export function linksAsSubtype({ project, target, autoloads }: Linking, inner: TypeIn, outer: TypeIn): boolean {
  const [narrow, wide] = [bindTypeText(inner.type, inner.owner), bindTypeText(outer.type, outer.owner)];
  if (target < "7.4") return isSameName(narrow, wide);
  if (!isSubtype(project, narrow, wide, inner.owner.name)) return false;
  const isAtHand = (name: string): boolean => {
    if (!isClassType(name) || isSameName(name, inner.owner.name)) return true;
    const info = project.findClass(name);
    if (!info || info.origin === "builtin") return info !== undefined;
    return autoloads && `/${info.path}`.endsWith(`/${shortName(info.name)}.php`);
  };
  const isRepeated = (member: string): boolean => wide.split("|").some((other) => isSameName(other, member));
  return (
    wide === "mixed" || narrow.split("|").every((member) => isRepeated(member) || member.split("&").every(isAtHand))
  );
}
