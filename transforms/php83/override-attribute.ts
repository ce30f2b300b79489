import {
  defineTransform,
  enclosingClass,
  isSameName,
  visibilityOf,
  type ClassDeclaration,
  type ClassInfo,
  type FoundMember,
  type MemberKind,
  type Method,
  type Parameter,
  type PropertyDeclaration,
  type TransformFile,
} from "phplift/transform";

type Kind = Exclude<MemberKind, "classConstant">;
type Verdict = "overrides" | "new" | { doubt: string };

export default defineTransform({
  id: "override-attribute",
  since: "8.3",
  summary: "Mark with `#[\\Override]` each method, and from 8.5 each property, that overrides or implements another.",
  description: `
    Parents, interfaces and the abstract methods of traits count, in the project, in vendor/ and among PHP's own
    classes. A constructor counts only where one above it is abstract.`,
  example: {
    before: `
      class Square extends Figure {
          public function area(): int { return 4; }
      }`,
    after: `
      class Square extends Figure {
          #[\\Override]
          public function area(): int { return 4; }
      }`,
  },
  holdsBack: [
    "the member is a trait's: PHP checks it in each class that uses the trait",
    "an ancestor cannot be found, or is declared twice",
    "the ancestor is declared behind `class_exists`, as a stand-in for one that may lack the member",
    "the member above is PHP's own and a later PHP removes it",
    "the class is declared only behind `method_exists` or `property_exists`, so that it must load with several versions of its parent",
  ],
  visit: {
    method(method, file) {
      mark(method, "method", [method.name.name], file);
    },
    propertyDeclaration(declaration, file) {
      if (file.target >= "8.5")
        mark(
          declaration,
          "property",
          declaration.items.map(({ name }) => name.name),
          file,
        );
    },
    parameter(parameter, file) {
      if (file.target >= "8.5" && parameter.modifiers.length > 0)
        mark(parameter, "property", [parameter.variable.name], file);
    },
  },
});

function mark(
  member: Method | PropertyDeclaration | Parameter,
  kind: Kind,
  names: string[],
  file: TransformFile,
): void {
  const declaration = enclosingClass(member)!;
  if (declaration.type === "trait" || (visibilityOf(member) === "private" && kind === "property")) return;
  const owner = file.classInfoOf(declaration);
  if (!owner.parent && !owner.interfaces && !owner.traits) return;
  const attributes = member.attributeGroups.flatMap((group) => group.attributes);
  // Without an import, `#[Override]` names a class of the namespace; a second attribute would look like a mistake.
  if (
    attributes.some(({ name }) => isSameName(file.resolveName(name), "Override") || isSameName(name.text, "Override"))
  )
    return;
  const verdicts = names.map((name) => judge(owner, kind, name, file));
  if (verdicts.includes("new")) return;
  const doubt = verdicts.find((verdict) => typeof verdict === "object")?.doubt;
  if (doubt) return file.skip(member, doubt);
  if (isConditional(declaration, file))
    return file.skip(member, "the class is declared behind a test of what is installed");
  file.addAttribute(member, file.spellAttribute("Override", member));
}

function judge(owner: ClassInfo, kind: Kind, name: string, { project }: TransformFile): Verdict {
  const lookUp = (base: string): FoundMember<Kind> | "absent" | "unknown" => {
    const info = project.findClass(base);
    return info ? project.findMember(info, kind, name) : "unknown";
  };
  const isConstructor = kind === "method" && isSameName(name, "__construct");
  // A concrete constructor passes on the abstract one that it implements.
  const prescribes = ({ type }: ClassInfo): boolean => type !== "trait";
  if (
    isConstructor &&
    project.ancestorsOf(owner).classes.some((base) => prescribes(base) && base.own("method", name)?.isAbstract)
  )
    return "overrides";
  const inherited = [owner.parent ?? [], owner.interfaces ?? []].flat().map(lookUp);
  const required = kind === "method" ? (owner.traits ?? []).map(lookUp) : [];
  const above = [
    ...inherited
      .filter((found) => typeof found === "object")
      .filter(({ info }) => info.visibility !== "private" && (!isConstructor || info.isAbstract)),
    ...required.filter((found) => typeof found === "object").filter(({ info }) => info.isAbstract),
  ];
  const lasting = above.filter(({ info }) => !info.removed);
  if (lasting.some(({ declaredIn }) => !declaredIn.isStandIn)) return "overrides";
  if (lasting.length > 0) return { doubt: "the ancestor is a stand-in for a class that may be declared elsewhere" };
  if (above.length > 0) return { doubt: "a later PHP removes the member that it overrides" };
  return [...inherited, ...required].includes("unknown") && !isConstructor
    ? { doubt: "an ancestor is unknown or declared twice" }
    : "new";
}

function isConditional(declaration: ClassDeclaration, file: TransformFile): boolean {
  const branch = declaration.parent?.kind === "block" ? declaration.parent.parent : undefined;
  return branch?.kind === "if" && /method_exists|property_exists/i.test(file.text(branch.test));
}
