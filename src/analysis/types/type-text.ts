import type { TypeText } from "../declarations.js";
import type { Project } from "../index/project.js";

export const BUILTIN_TYPES: ReadonlySet<string> = new Set(
  "int float string bool true false null array object iterable callable mixed void never self static parent".split(" "),
);

/** Puts class names for `self` and `parent`. */
export function bindTypeText(text: TypeText, owner: { name: string; parent?: string }): TypeText {
  if (!text.includes("self") && !text.includes("parent")) return text;
  return text.replace(/(?<=^|[|&])(self|parent)(?=$|[|&])/g, (word) =>
    word === "self" ? owner.name : (owner.parent ?? word),
  );
}

const EXPANSIONS: Record<string, string[]> = { bool: ["true", "false"], iterable: ["array", "Traversable"] };

function alternatives(text: TypeText): string[][] {
  const members = text
    .split("|")
    .flatMap((member) => (Object.hasOwn(EXPANSIONS, member) ? EXPANSIONS[member]! : member));
  return members.map((member) => member.split("&"));
}

function everyOf(answers: (boolean | undefined)[]): boolean | undefined {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

function someOf(answers: (boolean | undefined)[]): boolean | undefined {
  return answers.includes(true) ? true : answers.includes(undefined) ? undefined : false;
}

/**
 * Whether PHP's variance rules take `inner` as a subtype of `outer`; undefined where a class is unknown. Both must
 * be bound already; `staticClass` is the class in which `inner` says `static`.
 */
export function isSubtype(
  project: Project,
  inner: TypeText,
  outer: TypeText,
  staticClass?: string,
): boolean | undefined {
  if (inner === "never") return true;
  if (outer === "mixed") return inner !== "void";
  const fits = (narrow: string, wide: string): boolean | undefined => {
    if (narrow === wide) return true;
    const className = narrow === "static" ? staticClass : BUILTIN_TYPES.has(narrow) ? null : narrow;
    if (className === null) return false;
    if (BUILTIN_TYPES.has(wide)) return wide === "object";
    return className === undefined ? undefined : project.isA(className, wide);
  };
  return everyOf(
    alternatives(inner).map((narrow) =>
      someOf(
        alternatives(outer).map((wide) => everyOf(wide.map((part) => someOf(narrow.map((own) => fits(own, part)))))),
      ),
    ),
  );
}
