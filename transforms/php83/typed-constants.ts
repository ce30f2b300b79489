import {
  bindTypeText,
  defineTransform,
  hasModifier,
  isSubtype,
  memberName,
  relativeClassName,
  scratchMap,
  Type,
  typeOfConstantExpression,
  type ClassInfo,
  type ConstantDeclaration,
  type TransformFile,
  type Tree,
} from "phplift/transform";

const KINDS = ["string", "int", "array", "float", "bool"] as const;

export default defineTransform({
  id: "typed-constants",
  since: "8.3",
  summary: "Give each class constant the type of its value.",
  description: `
    Once a constant has a type, every subclass that redeclares it must give it one too. So subclasses go first, and in
    a library only private and final constants, and those of final classes and enums, are safe.`,
  example: { before: "final class Page { const SIZE = 20; }", after: "final class Page { const int SIZE = 20; }" },
  holdsBack: [
    "the value's type is unknown, or the constants of one declaration differ in type",
    "the value is an integer beyond 32 bits, which is a float on 32-bit builds",
    "a subclass redeclares the constant with another type, or with none",
    "the constant is a library's and is read through `static::`, so it is meant to be redeclared",
    "a trait declares the constant: a class that declares it too must do so in the very same way",
  ],
  assumes: "No class outside the project redeclares the constant.",
  visit: {
    constantDeclaration(declaration, file) {
      if (declaration.type || declaration.parent?.kind !== "class") return;
      const values = Type.union(declaration.items.map(({ value }) => typeOfConstantExpression(value, file)));
      if (values.is("null")) return;
      const className = values.is("object") && values.classes?.length === 1 ? values.classes[0] : undefined;
      const type = className ?? KINDS.find((kind) => values.is(kind));
      if (!type) return file.skip(declaration, "the value is not of one known type on every platform");

      const owner = file.classInfoOf(declaration.parent);
      const names = declaration.items.map(({ name }) => name.name);
      if (names.some((name) => isFromTrait(owner, name, file))) return file.skip(declaration, "a trait may declare it");
      if (canBeRedeclared(declaration, owner)) {
        if (!names.every((name) => fitsSubclasses(owner, name, type, file))) {
          return file.skip(declaration, "a subclass may redeclare it with another type or none");
        }
        if (!file.project.isClosed(owner)) {
          const isHook = names.some((name) => lateBoundConstants(file.tree).has(name));
          if (isHook) return file.skipWithoutApp(declaration, "it is read through `static::`");
          file.assume("no class outside the project redeclares the constant");
        }
      }
      file.setType(
        declaration,
        !className ? type : className === owner.name ? "self" : file.spellClass(type, declaration),
      );
    },
  },
});

function canBeRedeclared(declaration: ConstantDeclaration, owner: ClassInfo): boolean {
  return !(hasModifier(declaration, "private") || hasModifier(declaration, "final") || owner.type === "enum");
}

function isFromTrait(owner: ClassInfo, name: string, { project }: TransformFile): boolean {
  if (owner.type === "trait") return true;
  return (owner.traits ?? []).some((traitName) => {
    const trait = project.findClass(traitName);
    return !trait || project.findMember(trait, "classConstant", name) !== "absent";
  });
}

function fitsSubclasses(owner: ClassInfo, name: string, type: string, file: TransformFile): boolean {
  const { project } = file;
  const { classes, isComplete } = project.descendantsOf(owner);
  const fits = (subclass: ClassInfo): boolean => {
    const own = subclass.own("classConstant", name);
    if (!own) return !isFromTrait(subclass, name, file);
    return own.type !== undefined && isSubtype(project, bindTypeText(own.type, subclass), type) === true;
  };
  return isComplete && classes.every(fits);
}

const lateBound = scratchMap<Tree, Set<string | undefined>>();

/** The constants that the file reads as `static::NAME` or `$object::NAME`. */
function lateBoundConstants(tree: Tree): Set<string | undefined> {
  let names = lateBound.get(tree);
  if (!names) {
    const reads = tree.all("classConstant");
    const late = reads.filter((read) => read.class.kind !== "name" || relativeClassName(read.class) === "static");
    lateBound.set(tree, (names = new Set(late.map(memberName))));
  }
  return names;
}
