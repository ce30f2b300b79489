import {
  familyOf,
  hasDescendantThatSkipsConstructor,
  hasModifier,
  instantiatesEveryAttribute,
  isGivenToHelper,
  isSameName,
  parseDocblock,
  usesOfClass,
  visibilityOf,
  type Prelude,
  type PropertyInfo,
  type TransformFile,
} from "phplift/transform";
import { isMapped, worstOf, type Obstacle } from "../../shared/property-obstacles.js";
import type { Candidate } from "./candidates.js";
import { obstacleToNarrowing, obstacleToTypingParameter, typeChangeOf } from "./types.js";

/** Whether one declaration can stand for both the property and the parameter. */
export function obstacleInDeclaration(candidate: Candidate, file: TransformFile): Obstacle | undefined {
  const { declaration, item, parameter } = candidate;
  const { variadic, byRef, type } = parameter;
  if (variadic || byRef) return { reason: "the parameter is variadic or by reference" };
  if (type && file.typeText(type).split("|").includes("callable")) return { reason: "callable is no property type" };
  if (hasModifier(declaration, "final") && file.target < "8.5") {
    return { reason: "a final property cannot be promoted before PHP 8.5" };
  }
  const namesakes = namesakesOf(candidate, file);
  if (declaration.hooks || namesakes.some(({ hasHooks, isAbstract }) => hasHooks && !isAbstract)) {
    return { reason: "the property has hooks" };
  }
  const change = typeChangeOf(candidate, file);
  if (change === "other") return { reason: "the parameter and the property differ in type" };
  const startsOtherwise = declaration.type
    ? item.default !== null
    : change === "narrowsProperty" || (item.default !== null && item.default.kind !== "null");
  if ((change === "narrowsProperty" || startsOtherwise) && namesakes.length > 0) {
    return { reason: "a related class or trait declares the property too" };
  }
  return worstOf([
    obstacleInAnnotations(candidate, file),
    change === "narrowsProperty" ? obstacleToNarrowing(candidate, file) : undefined,
    change === "typesParameter" ? obstacleToTypingParameter(candidate, file) : undefined,
    startsOtherwise ? obstacleToLosingDefault(candidate, file) : undefined,
  ]);
}

/** The other declarations that PHP takes for the same property. */
function namesakesOf({ info, name, declaration }: Candidate, { project }: TransformFile): PropertyInfo[] {
  const isPrivate = visibilityOf(declaration) === "private" && info.type === "class";
  if (isPrivate && !info.traits) return [];
  const relatives = isPrivate ? project.ancestorsOf(info).classes : [...familyOf(project, info).values()];
  return relatives.flatMap((relative) => {
    const namesake = relative === info ? undefined : relative.own("property", name);
    const isSeparate = namesake?.visibility === "private" && relative.type === "class" && info.type === "class";
    if (!namesake || isSeparate) return [];
    return relative.type === "interface" ? { ...namesake, isAbstract: true } : namesake;
  });
}

function obstacleInAnnotations({ declaration, item, parameter }: Candidate, file: TransformFile): Obstacle | undefined {
  const namesOn = ({ attributeGroups }: Prelude): string[] =>
    attributeGroups.flatMap(({ attributes }) => attributes.map(({ name }) => file.resolveName(name)));
  const [onProperty, onParameter] = [namesOn(declaration), namesOn(parameter)];
  if (onProperty.some((name) => onParameter.some((other) => isSameName(name, other)))) {
    return { reason: "the property and the parameter have the same attribute" };
  }
  const meetsReader = (names: string[], bearer: "parameter" | "property"): boolean =>
    names.length > 0 && instantiatesEveryAttribute(file.project, bearer);
  if (meetsReader(onProperty, "parameter") || meetsReader(onParameter, "property")) {
    return { reason: "an attribute would be instantiated on a target that it may not allow" };
  }
  const isGroup = declaration.items.length > 1;
  const tags = isGroup && declaration.doc && item === declaration.items[0] ? parseDocblock(declaration.doc).tags : [];
  return tags.some(({ name }) => !name.endsWith("var")) ? { reason: "an annotation belongs to a group" } : undefined;
}

/** Until the constructor runs, a promoted property has no value, or null if it has no type. */
function obstacleToLosingDefault({ info, item, declaration }: Candidate, file: TransformFile): Obstacle | undefined {
  const { project } = file;
  if (hasDescendantThatSkipsConstructor(project, info)) {
    return { reason: "a subclass may skip the constructor and rely on the property's default" };
  }
  const uses = usesOfClass(project, info);
  const inheritsSerialization = ["__sleep", "__unserialize"].some(
    (method) => project.memberOf(info.name, "method", method)?.declaredIn.origin === "vendor",
  );
  const showsInMock = visibilityOf(declaration) === "public" || info.allOwn("method").some(({ isFinal }) => isFinal);
  const isBare = uses.has("bare") || uses.has("partlyMocked") || (uses.has("mocked") && showsInMock);
  if (isBare || isGivenToHelper(project, info, "skipsConstructor") || isMapped(info, file) || inheritsSerialization) {
    return { reason: "an object may be made without its constructor and show the property's default" };
  }
  const isSpelled = item.default !== null && (declaration.type !== null || item.default.kind !== "null");
  if (isSpelled && !project.isClosed(info)) {
    return { reason: "a subclass outside the project may rely on the property's default", needs: "--app" };
  }
  return undefined;
}
