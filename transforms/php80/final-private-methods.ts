import { defineTransform, hasModifier, isSameName } from "phplift/transform";

export default defineTransform({
  id: "final-private-methods",
  since: "8.0",
  summary: "Drop `final` from a private method, where PHP 8.0 ignores it and warns.",
  example: {
    before: "class Registry { final private function __clone() {} }",
    after: "class Registry { private function __clone() {} }",
  },
  holdsBack: ["the method is a constructor, on which `final` still binds subclasses"],
  fixes: { changed: "8.0", advice: "Remove `final` from this private method." },
  visit: {
    method(method, file) {
      const final = method.modifiers.find(({ name }) => name === "final");
      if (final && hasModifier(method, "private") && !isSameName(method.name.name, "__construct")) file.remove(final);
    },
  },
});
