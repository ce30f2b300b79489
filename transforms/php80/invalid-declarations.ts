import {
  defineTransform,
  enclosingClass,
  enclosingFunction,
  foldCase,
  hasModifier,
  isSameName,
  parseFragment,
  relativeClassName,
  visibilityOf,
  type ClassConstant,
  type StaticCall,
  type StaticProperty,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "invalid-declarations",
  since: "8.0",
  summary: "Report code that used to compile and that PHP now refuses as it loads the file.",
  description: `
    It finds \`parent::\` in a class with no parent, an ambiguous trait alias, a comment that starts with \`#[\`, an
    interface's constant that loses visibility, and \`#[Attribute]\` on what cannot be instantiated.`,
  example: { before: "class Job { public function __construct() { parent::__construct(); } }" },
  visit: {
    staticCall: checkParent,
    staticProperty: checkParent,
    classConstant: checkParent,
    traitRule(rule, file) {
      if (rule.trait) return;
      const { name } = rule.method;
      const traits = file.classAround(rule)!.traits!.filter((trait) => file.project.memberOf(trait, "method", name));
      if (new Set(traits.map(foldCase)).size < 2) return;
      file.report(rule, `several traits have ${name}(). Write ${traits[0]}::${name}, which was the one meant.`, {
        removed: "8.0",
      });
    },
    program(_program, file) {
      for (const comment of file.tree.comments) {
        if (!comment.text.startsWith("#[") || parseFragment(`${comment.text}\nfunction f() {}`)) continue;
        file.report(comment, "#[ starts an attribute, no longer a comment. Put a space after the #.", {
          removed: "8.0",
        });
      }
    },
    constantDeclaration(declaration, file) {
      if (visibilityOf(declaration) === "public") return;
      const interfaces = file.classAround(declaration)?.interfaces ?? [];
      for (const { name } of declaration.items) {
        if (!interfaces.some((base) => file.project.memberOf(base, "classConstant", name.name))) continue;
        file.report(name, `${name.name} is less visible than the interface's constant. Make it public.`, {
          removed: "8.3",
        });
      }
    },
    class(declaration, file) {
      if (declaration.type === "class" && !hasModifier(declaration, "abstract")) return;
      const attributes = declaration.attributeGroups.flatMap((group) => group.attributes);
      const named = (wanted: string): (typeof attributes)[0] | undefined =>
        attributes.find(({ name }) => isSameName(file.resolveName(name), wanted));
      const marker = named("Attribute");
      if (!marker || named("DelayedTargetValidation")) return;
      file.report(marker, "#[Attribute] on what cannot be instantiated. Move it to the concrete classes.", {
        removed: "8.5",
      });
    },
  },
});

function checkParent(access: StaticCall | StaticProperty | ClassConstant, file: TransformFile): void {
  if (access.class.kind !== "name" || relativeClassName(access.class) !== "parent") return;
  const owner = enclosingClass(access);
  // A closure can be bound to another class.
  if (owner?.type !== "class" || owner.extends || enclosingFunction(access)?.kind !== "method") return;
  file.report(access, "parent in a class that extends nothing. Remove it.", { deprecated: "7.4", removed: "8.0" });
}
