import {
  conditionsOf,
  defineTransform,
  enclosingClass,
  firstVersionToRefuse,
  isSameName,
  overrideFault,
  type ClassDeclaration,
  type ClassInfo,
  type FoundMember,
  type Node,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "incompatible-signatures",
  since: "8.0",
  summary: "Report a method whose signature does not fit the one that it overrides or implements.",
  description: `
    PHP 7 only warned of most, did not check a trait's abstract methods, and gave its own methods looser
    signatures. Parents in the project, in vendor/ and among PHP's own classes count.`,
  example: {
    before: `
      class Walker { public function start($output, $depth) {} }
      class MenuWalker extends Walker { public function start($output) {} }`,
  },
  holdsBack: [
    "a class that the answer depends on is unknown or declared twice",
    "the class is declared behind a condition",
  ],
  visit: {
    traitUse(use, file) {
      const declaration = enclosingClass(use)!;
      if (declaration.type === "trait" || use.rules.length > 0 || isConditional(declaration)) return;
      const owner = file.classInfoOf(declaration);
      if (!owner.parent && !owner.interfaces) return;
      const traits = use.traits.flatMap((name) => file.project.findClass(file.resolveClass(name)) ?? []);
      for (const trait of traits) {
        for (const { name } of trait.allOwn("method")) {
          const own = file.project.memberOf(owner.name, "method", name);
          if (own?.declaredIn === trait && !own.info.isAbstract) reportFault(use, { ...own, owner }, file);
        }
      }
    },
    method(method, file) {
      const declaration = enclosingClass(method)!;
      if (declaration.type === "trait") return;
      const owner = file.classInfoOf(declaration);
      if (!owner.parent && !owner.interfaces && !owner.traits) return;
      if (isConditional(declaration)) return;
      reportFault(method.name, { info: owner.own("method", method.name.name)!, declaredIn: owner, owner }, file);
    },
  },
});

function isConditional(declaration: ClassDeclaration): boolean {
  return declaration.parent?.kind === "block" && conditionsOf(declaration).length > 0;
}

function reportFault(place: Node, own: FoundMember<"method">, file: TransformFile): void {
  for (const above of methodsAbove(own.owner, own.info.name, file)) {
    const fault = overrideFault(file.project, own, above);
    if (!fault) continue;
    const origin = own.declaredIn === own.owner ? "" : `${own.declaredIn.name}::`;
    const advice = `${origin}${own.info.name}() does not fit ${above.declaredIn.name}::${above.info.name}(); ${fault}.`;
    return file.report(place, advice, { removed: firstVersionToRefuse(file.project, own, above), isFallback: true });
  }
}

function methodsAbove(owner: ClassInfo, name: string, { project }: TransformFile): FoundMember<"method">[] {
  const lookUp = (bases: string[]): FoundMember<"method">[] =>
    bases.flatMap((base) => project.memberOf(base, "method", name) ?? []);
  const inherited = lookUp([owner.parent ?? [], owner.interfaces ?? []].flat()).filter(
    ({ info }) => info.visibility !== "private" && (info.isAbstract || !isSameName(name, "__construct")),
  );
  // In a trait's signature, `self` is the class that uses the trait.
  const required = lookUp(owner.traits ?? []).flatMap((found) => (found.info.isAbstract ? { ...found, owner } : []));
  return [...inherited, ...required];
}
