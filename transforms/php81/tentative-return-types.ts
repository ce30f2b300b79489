import {
  bindTypeText,
  defineTransform,
  documentedReturn,
  exitsOf,
  familyOf,
  isOpenToOverrides,
  isSameName,
  isSubtype,
  mayFallOffEnd,
  methodsAbove,
  provedReturnType,
  spellType,
  tentativeTypesOf,
  unionOf,
  type ClassInfo,
  type Method,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import { objectionToReturnType, OVERRIDE_FACTS, removeSaidTags } from "../shared/native-types.js";

const ATTRIBUTE = "ReturnTypeWillChange";

export default defineTransform({
  id: "tentative-return-types",
  since: "8.1",
  summary:
    "Give a method that overrides one of PHP's own the return type that PHP 8.1 asks for, or else the attribute that excuses it.",
  description: `
    The type is declared where the body proves it and no override can break. Every other such method gets
    \`#[\\ReturnTypeWillChange]\`, including one that implements the interface only in a subclass or through a trait.`,
  example: {
    before: `
      final class Bag implements Countable, ArrayAccess {
          public function count() { return count($this->items); }
          public function offsetSet($key, $value) { return $this->put($key, $value); }
      }`,
    after: `
      final class Bag implements Countable, ArrayAccess {
          public function count(): int { return count($this->items); }
          #[\\ReturnTypeWillChange]
          public function offsetSet($key, $value) { return $this->put($key, $value); }
      }`,
  },
  holdsBack: [
    "the body may return something else, or nothing: it writes the attribute",
    "an override has no such type, or code outside the project, generated code or a test double may override the method: it writes the attribute",
  ],
  assumes: "no class outside the project overrides the method",
  fixes: {
    deprecated: "8.1",
    advice:
      "a method lacks the return type of the built-in method that it overrides. Declare it, or add #[\\ReturnTypeWillChange].",
  },
  facts: OVERRIDE_FACTS,
  visit: {
    class(declaration, file) {
      const owner = file.classInfoOf(declaration);
      const builtins = [...familyOf(file.project, owner).values()].filter(({ origin }) => origin === "builtin");
      for (const member of builtins.length > 0 ? declaration.members : []) {
        if (member.kind !== "method") continue;
        const { name } = member.name;
        if (isTentativeIn(builtins, name)) fix(member, owner, file);
        else if (owner.type === "trait") excuseAliases(member, owner, file);
        file.commit();
      }
    },
  },
});

function isTentativeIn(classes: readonly ClassInfo[], name: string): boolean {
  return classes.some((info) => info.own("method", name)?.isTentative);
}

/** `use Sized { size as count; }` makes the trait's method an override under another name. */
function excuseAliases(method: Method, trait: ClassInfo, file: TransformFile): void {
  const { project } = file;
  const { name, returns, attributes = [] } = trait.own("method", method.name.name)!;
  if (returns || attributes.some((attribute) => isSameName(attribute, ATTRIBUTE))) return;
  const isOverride = project
    .descendantsOf(trait)
    .classes.some((user) =>
      user.traitRules?.some(
        ({ alias, method: original }) =>
          alias && isSameName(original, name) && isTentativeIn([...familyOf(project, user).values()], alias),
      ),
    );
  if (isOverride) file.addAttribute(method, file.spellAttribute(ATTRIBUTE, method));
}

function fix(method: Method, owner: ClassInfo, file: TransformFile): void {
  const { project } = file;
  const { name } = method.name;
  const { returns, attributes = [] } = owner.own("method", name)!;
  if (attributes.some((attribute) => isSameName(attribute, ATTRIBUTE))) return;
  const asked = tentativeTypesOf(methodsAbove(project, owner, name));
  const satisfies = (type: TypeText, wanted: TypeText): boolean | undefined =>
    isSubtype(project, bindTypeText(type, owner), wanted, owner.name);
  if (asked.every((wanted) => returns && satisfies(returns, wanted) !== false)) return;
  const isOpen = isOpenToOverrides(project, owner, name);
  const mayDeclare = !returns && (!isOpen || file.settings.unsafe);
  const proved = mayDeclare ? (provedReturnType(file, method) ?? mixedIfItReturns(method, file)) : undefined;
  const type = asked.find(
    (wanted) => proved && satisfies(proved, wanted) && !objectionToReturnType(file, { type: wanted, owner }, name),
  );
  if (!type || (type === "void" && method.byRef))
    return file.addAttribute(method, file.spellAttribute(ATTRIBUTE, method));
  if (isOpen) file.assume("no class outside the project overrides the method");
  file.setReturnType(method, spellType(file, unionOf([type]), method));
  removeSaidTags(file, [[documentedReturn(file, method), unionOf([type])]]);
}

function mixedIfItReturns(method: Method, file: TransformFile): TypeText | undefined {
  return method.body && exitsOf(file, method).bareReturns.length === 0 && !mayFallOffEnd(file, method)
    ? "mixed"
    : undefined;
}
