import {
  classUses,
  declaredProperties,
  defineTransform,
  enclosingClass,
  enclosingFunction,
  familyOf,
  hasModifier,
  isConstructorMethod,
  mayRunTwice,
  reconstructsUnknownObjects,
  unseenWriterOf,
  usesOfClass,
  visibilityOf,
  WRITE_FACTS,
  writesTo,
  type ClassInfo,
  type DeclaredProperty,
  type FoundWrite,
  type Parameter,
  type PropertyDeclaration,
  type TransformFile,
} from "phplift/transform";
import { doubtAbout, heed, isDoubtful, isMapped, worstOf, type Obstacle } from "../shared/property-obstacles.js";

export default defineTransform({
  id: "readonly-properties",
  since: "8.1",
  summary: "Mark as `readonly` each typed property that only its constructor sets, once.",
  description: `
    In a library that is a private property, or a protected one of a final class. With \`--app\`, public and protected
    properties qualify too.`,
  example: {
    before: `
      class Invoice {
          public function __construct(private Clock $clock) {}
      }`,
    after: `
      class Invoice {
          public function __construct(private readonly Clock $clock) {}
      }`,
  },
  holdsBack: [
    "anything else writes the property: an assignment to it or into it, a reference, a by-reference argument or `unset`, on any instance, from a trait or a closure",
    "it may be written by a computed name, by reflection, by a bound closure, or by a database driver, form or mapper",
    "it is passed to a callee whose parameters are unknown",
    "the constructor may set it twice, or may itself run twice",
    "a related class, trait or interface declares it too, or is unknown",
    "the class is ORM-mapped, or the project's tests mock it",
    "it has a default, hooks or a visibility of its own for writing, or is a trait's",
  ],
  assumes:
    "A method of an unknown class takes by value what all its namesakes in the project do, and writes by computed name and calls of `__construct` on objects of unknown class go to other classes.",
  facts: [...WRITE_FACTS, classUses],
  visit: {
    propertyDeclaration(declaration, file) {
      if (declaration.items.some((item) => item.default)) return;
      markReadonly(
        declaration,
        declaration.items.map(({ name }) => name.name),
        file,
      );
    },
    parameter(parameter, file) {
      if (parameter.modifiers.length > 0 && !parameter.byRef) markReadonly(parameter, [parameter.variable.name], file);
    },
  },
});

function markReadonly(declaration: PropertyDeclaration | Parameter, names: string[], file: TransformFile): void {
  const owner = enclosingClass(declaration)!;
  if (!declaration.type || declaration.hooks || owner.type !== "class" || hasModifier(owner, "readonly")) return;
  if (declaration.modifiers.some(({ name }) => !/^(public|protected|private|final)$/.test(name))) return;
  const obstacles: (Obstacle | undefined)[] = [];
  for (const name of names) {
    const property = declaredProperties(owner).get(name)!;
    const writes = writesTo(file, property).filter((write) => !isAllowedOnReadonly(write, property, file));
    if (
      !isSetOnce(
        property,
        writes.filter((write) => !isDoubtful(write)),
      )
    )
      return;
    obstacles.push(
      obstacleInReach(property, file),
      ...writes.filter(isDoubtful).map((write) => doubtAbout(write, file)),
    );
  }
  obstacles.push(obstacleInClass(file.classInfoOf(owner), file));
  if (heed(file, declaration, worstOf(obstacles)) === "go") file.addModifier(declaration, "readonly");
}

/** The class may clone itself with changes, and `$this->storage[$key] = 1` only calls a method of an object. */
function isAllowedOnReadonly(
  { how, from, node }: FoundWrite,
  { owner, declaration }: DeclaredProperty,
  file: TransformFile,
): boolean {
  if (how === "cloneWith") return from === file.classNameOf(owner);
  const isIntoElement = node?.parent?.kind === "offset" && node.kind === "property";
  return isIntoElement && file.typeFromText(file.typeText(declaration.type!), declaration).is("object");
}

function isSetOnce({ owner, item }: DeclaredProperty, writes: readonly FoundWrite[]): boolean {
  if (!item) return writes.length === 0;
  const constructor = owner.members.find(isConstructorMethod);
  const assignments = writes.flatMap(({ node, how, isThis }) =>
    node && how === "assign" && isThis && enclosingFunction(node) === constructor ? node : [],
  );
  if (!constructor || writes.length === 0 || assignments.length < writes.length) return false;
  return !mayRunTwice(assignments, constructor);
}

function obstacleInReach(property: DeclaredProperty, file: TransformFile): Obstacle | undefined {
  const info = file.classInfoOf(property.owner);
  const isPrivate = visibilityOf(property.declaration) === "private";
  const sharesIt = (relative: ClassInfo): boolean => {
    const namesake = relative === info ? undefined : relative.own("property", property.name);
    return namesake !== undefined && (relative.type === "trait" || (!isPrivate && namesake.visibility !== "private"));
  };
  const relatives = isPrivate ? file.project.ancestorsOf(info).classes : [...familyOf(file.project, info).values()];
  if (relatives.some(sharesIt)) return { reason: "a related class or trait declares the property too" };
  const writer = unseenWriterOf(file, property);
  if (writer === "outside") return { reason: "code outside the project may write the property", needs: "--app" };
  return writer && { reason: "code that could not be read may write the property" };
}

function obstacleInClass(info: ClassInfo, file: TransformFile): Obstacle | undefined {
  const uses = usesOfClass(file.project, info);
  if (isMapped(info, file)) return { reason: "the class is ORM-mapped" };
  if (uses.has("mocked")) return { reason: "the project's tests mock the class" };
  if (uses.has("reconstructed")) return { reason: "the constructor may run twice on one object" };
  return reconstructsUnknownObjects(file.project)
    ? { reason: "calls of __construct on objects of unknown class go to other classes", needs: "--unsafe" }
    : undefined;
}
