import {
  defineFact,
  defineTransform,
  hasModifier,
  memberName,
  relativeClassName,
  relativesOf,
  type ClassInfo,
  type Project,
} from "phplift/transform";

/** By a constant's name: the classes that read it as `static::NAME` or `$this::NAME`. */
const lateBoundConstants = defineFact<string>({
  name: "lateBoundConstants",
  collect(file, emit) {
    for (const access of file.tree.all("classConstant")) {
      const name = memberName(access);
      const isLate = access.class.kind !== "name" || relativeClassName(access.class) === "static";
      if (isLate && name && name !== "class") emit(name, file.resolveClass(access.class) ?? "");
    }
  },
});

export default defineTransform({
  id: "final-constants",
  since: "8.1",
  tier: "opt-in",
  summary: "Make a class constant `final` when nothing overrides it.",
  description: "It needs `--app`. Private constants and those of final classes cannot be overridden as they are.",
  example: {
    before: "class Invoice { public const PREFIX = 'INV'; }",
    after: "class Invoice { final public const PREFIX = 'INV'; }",
  },
  holdsBack: [
    "a class below declares the constant again, or gets it from a trait or another interface",
    "a trait of the class declares it too, since the two must agree",
    "it is read through `static::` or an object, which shows that it is meant to be overridden",
    "a class below, or one of its ancestors, is unknown",
  ],
  facts: [lateBoundConstants],
  visit: {
    constantDeclaration(declaration, file) {
      const { parent } = declaration;
      if (parent?.kind !== "class" || !parent.name || parent.type === "trait" || parent.type === "enum") return;
      if (hasModifier(parent, "final") || hasModifier(declaration, "final") || hasModifier(declaration, "private"))
        return;
      const { project } = file;
      if (!project.isApp) return file.skipWithoutApp(declaration, "outside code may override the constant");
      const owner = file.classInfoOf(parent);
      const names = declaration.items.map(({ name }) => name.name);
      if (rivalsOf(owner, project).some((info) => names.some((name) => info.own("classConstant", name)))) return;
      if (!relativesOf(owner, project).isComplete) return file.skip(declaration, "a related class is unknown");
      if (names.some((name) => isLateBound(name, owner, project)))
        return file.skip(declaration, "the constant is read in a way that expects overrides");
      file.addModifier(declaration, "final");
    },
  },
});

/** The classes whose constant of the same name would clash with a final one of the owner. */
function rivalsOf(owner: ClassInfo, project: Project): ClassInfo[] {
  const above = project.ancestorsOf(owner).classes.filter(({ type }) => type !== "trait");
  return relativesOf(owner, project).classes.filter((info) => !above.includes(info));
}

function isLateBound(name: string, owner: ClassInfo, project: Project): boolean {
  return project
    .facts(lateBoundConstants, name)
    .some(({ value: reader }) => !reader || project.isA(reader, owner.name) || project.isA(owner.name, reader));
}
