import {
  declaredProperties,
  defineTransform,
  DYNAMIC_PROPERTY_FACTS,
  hasModifier,
  isSameName,
  mayGainProperties,
  traitsOf,
  usesOfClass,
  type ClassDeclaration,
  type ClassInfo,
  type PropertyInfo,
  type TransformFile,
} from "phplift/transform";
import { heed, isMapped, worstOf, type Obstacle } from "../shared/property-obstacles.js";

export default defineTransform({
  id: "readonly-classes",
  since: "8.2",
  summary: "Say `readonly` once, on a class whose properties are all readonly.",
  description: `
    A class and all its subclasses change together. In a library that leaves final classes with no parent, and from
    8.3 anonymous ones. With \`--app\`, whole hierarchies qualify.`,
  example: {
    before: `
      final class Money {
          public function __construct(public readonly int $cents) {}
      }`,
    after: `
      final readonly class Money {
          public function __construct(public int $cents) {}
      }`,
  },
  holdsBack: [
    "a class or trait of the hierarchy has a static or writable property, or is unknown or outside the project",
    "code outside the project may extend the class",
    "a subclass is anonymous and the target is 8.2",
    "the class has `#[AllowDynamicProperties]`, or may be given a property that it does not declare",
    "the class is ORM-mapped, or the project's tests mock it",
  ],
  facts: DYNAMIC_PROPERTY_FACTS,
  visit: {
    class(declaration, file) {
      if (declaration.type !== "class" || hasModifier(declaration, "readonly")) return;
      const own = [...declaredProperties(declaration).values()];
      if (!own.every((property) => hasModifier(property.declaration, "readonly"))) return;
      const hierarchy = hierarchyOf(file.classInfoOf(declaration), file);
      if (!hierarchy) return;
      const obstacle = worstOf(hierarchy.map((member) => obstacleIn(member, file)));
      if (obstacle && own.length === 0) return;
      if (heed(file, declaration, obstacle) === "stop") return;
      markReadonly(declaration, file);
      file.together(hierarchy[0]!.name, hierarchy.length);
    },
  },
});

/** The topmost class and all below it, if they have properties and each of those is readonly. */
function hierarchyOf(info: ClassInfo, file: TransformFile): ClassInfo[] | undefined {
  const { project } = file;
  const above = [info, ...project.ancestorsOf(info).classes].filter(({ type }) => type === "class");
  const root = above.find(({ parent }) => parent === undefined);
  const isImmutable = (member: ClassInfo): boolean => propertiesOf(member, file).every(({ isReadonly }) => isReadonly);
  if (root?.origin !== "project" || !above.every(isImmutable)) return undefined;
  const hierarchy = [root, ...project.descendantsOf(root).classes];
  if (!hierarchy.includes(info) || !hierarchy.every(isImmutable)) return undefined;
  return hierarchy.some((member) => member.allOwn("property").length > 0) ? hierarchy : undefined;
}

function propertiesOf(info: ClassInfo, { project }: TransformFile): PropertyInfo[] {
  return [info, ...traitsOf(project, info)].flatMap((member) => member?.allOwn("property") ?? []);
}

function obstacleIn(info: ClassInfo, file: TransformFile): Obstacle | undefined {
  const { project } = file;
  if (info.isAnonymous && file.target < "8.3")
    return { reason: "an anonymous class cannot be readonly before PHP 8.3" };
  if (project.findClass(info.name) !== info || !project.descendantsOf(info).isComplete) {
    return { reason: "a class of the hierarchy is declared twice, or named in a file that does not parse" };
  }
  if (traitsOf(project, info).some((trait) => trait?.origin !== "project")) {
    return { reason: "a trait is unknown or outside the project" };
  }
  if (isMapped(info, file)) return { reason: "the class is ORM-mapped" };
  if (usesOfClass(project, info).has("mocked")) return { reason: "the project's tests mock the class" };
  if (info.attributes?.some((name) => isSameName(name, "AllowDynamicProperties")) || mayGainProperties(project, info)) {
    return { reason: "the class may be given a property that it does not declare" };
  }
  return project.isClosed(info)
    ? undefined
    : { reason: "code outside the project may extend the class", needs: "--app" };
}

function markReadonly(declaration: ClassDeclaration, file: TransformFile): void {
  file.addModifier(declaration, "readonly");
  for (const { modifiers } of new Set([...declaredProperties(declaration).values()].map((one) => one.declaration))) {
    const modifier = modifiers.find(({ name }) => name === "readonly")!;
    if (modifiers.some(({ name }) => /^(public|protected|private)/.test(name))) file.remove(modifier);
    else file.replaceText(modifier, "public");
  }
}
