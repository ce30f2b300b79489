import {
  declaredProperties,
  defineTransform,
  hasModifier,
  type DeclaredProperty,
  type TransformFile,
} from "phplift/transform";
import {
  accessorsOf,
  mayPublish,
  PUBLISHING_ASSUMES,
  PUBLISHING_FACTS,
  PUBLISHING_HOLDS_BACK,
  returnedBy,
} from "../shared/accessors.js";
import { defineInliner, INLINING_HOLDS_BACK } from "../shared/inline-accessors.js";

const getters = defineInliner("plainGetters", ({ declaration }) => hasModifier(declaration, "private(set)"));

export default defineTransform({
  id: "asymmetric-visibility",
  since: "8.4",
  tier: "opt-in",
  summary: "Make a private property that has a plain getter `public private(set)`.",
  description: `
    With \`--app\`, calls to the getter become reads of the property and the getter goes, if every call of that name
    is known. Otherwise the getter stays. Templates in other languages, such as Twig, are not read.`,
  example: {
    before: `
      final class User {
          private string $name = '';
          public function getName(): string { return $this->name; }
      }`,
    after: `
      final class User {
          public private(set) string $name = '';
          public function getName(): string { return $this->name; }
      }`,
  },
  holdsBack: [
    "the property has no type, which PHP requires, or shares its declaration with another",
    ...PUBLISHING_HOLDS_BACK,
    ...INLINING_HOLDS_BACK,
  ],
  assumes: PUBLISHING_ASSUMES,
  facts: [...PUBLISHING_FACTS, ...getters.facts],
  visit: {
    class(owner, file) {
      if (owner.type !== "class") return;
      for (const name of new Set(accessorsOf(owner, 0).map(returnedBy))) {
        const property = declaredProperties(owner).get(name ?? "");
        if (property) publish(property, file);
        file.commit();
      }
    },
    program: (_program, file) => getters.run(file),
  },
});

function publish(property: DeclaredProperty, file: TransformFile): void {
  const { declaration } = property;
  const modifier = declaration.modifiers.find(({ name }) => name === "private");
  if (!modifier || declaration.hooks || declaration.modifiers.some(({ name }) => /^static$|\(set\)$/.test(name)))
    return;
  if (!declaration.type) return file.skip(declaration, "the property has no type");
  if (declaration.kind === "propertyDeclaration" && declaration.items.length > 1)
    return file.skip(declaration, "the declaration has several properties");
  if (!mayPublish(property, file)) return;
  file.replaceText(modifier, "public private(set)");
  file.dependOn(declaration);
}
