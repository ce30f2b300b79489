import {
  conditionsOf,
  defineTransform,
  enclosingClass,
  firstVersionToRefuse,
  isSameName,
  overrideFault,
  type ClassInfo,
  type FoundMember,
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
    method(method, file) {
      const declaration = enclosingClass(method)!;
      if (declaration.type === "trait") return;
      const owner = file.classInfoOf(declaration);
      if (!owner.parent && !owner.interfaces && !owner.traits) return;
      const own = { info: owner.own("method", method.name.name)!, declaredIn: owner, owner };
      for (const above of methodsAbove(owner, method.name.name, file)) {
        const fault = overrideFault(file.project, own, above);
        if (!fault || (declaration.parent?.kind === "block" && conditionsOf(declaration).length > 0)) continue;
        const advice = `${own.info.name}() does not fit ${above.declaredIn.name}::${above.info.name}(); ${fault}.`;
        return file.report(method.name, advice, {
          removed: firstVersionToRefuse(file.project, own, above),
          isFallback: true,
        });
      }
    },
  },
});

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
