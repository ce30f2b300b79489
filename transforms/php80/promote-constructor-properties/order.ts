import {
  declaredProperties,
  hasModifier,
  traitsOf,
  usesOfClass,
  visibilityOf,
  type ClassInfo,
  type DeclaredProperty,
  type TransformFile,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";

/**
 * As many of the candidates as can move without a change in the order of the properties that show. PHP lists a
 * promoted property where its parameter stands.
 */
export function keepingOrder(candidates: readonly Candidate[], file: TransformFile): Candidate[] {
  if (candidates.length === 0) return [];
  const { owner, info } = candidates[0]!;
  const shows = orderShowsIn(info, file);
  const shown = [...declaredProperties(owner).values()].filter(
    (property) => !hasModifier(property.declaration, "static") && shows(property),
  );
  const keepsOrder = (moved: readonly Candidate[]): boolean => {
    const starts = new Map(moved.map(({ name, parameter }) => [name, parameter.start]));
    const placeOf = ({ name, item, declaration }: DeclaredProperty): number =>
      starts.get(name) ?? (item ?? declaration).start;
    return shown.every((property, at) => at === 0 || placeOf(shown[at - 1]!) < placeOf(property));
  };
  if (keepsOrder(candidates)) return [...candidates];
  const distance = ({ item, parameter }: Candidate): number => Math.abs(item.start - parameter.parent!.start);
  const chosen: Candidate[] = [];
  for (const candidate of candidates.toSorted((a, b) => distance(a) - distance(b))) {
    if (keepsOrder([...chosen, candidate])) chosen.push(candidate);
  }
  return chosen;
}

/** The code of an installed parent or trait is not read, so it may list whatever it can see. */
function orderShowsIn(info: ClassInfo, { project }: TransformFile): (property: DeclaredProperty) => boolean {
  const hasUnreadTrait = traitsOf(project, info).some((trait) => trait?.origin !== "project");
  if (hasUnreadTrait || usesOfClass(project, info).has("listed")) return () => true;
  const { classes, isComplete } = project.ancestorsOf(info);
  const hasUnreadParent =
    info.parent !== undefined &&
    (!isComplete || classes.some(({ origin, type }) => origin === "vendor" && type !== "interface"));
  const isMadePublic = (name: string): boolean =>
    project.descendantsOf(info).classes.some((below) => {
      const redeclared = below.own("property", name);
      return redeclared !== undefined && redeclared.visibility === undefined;
    });
  return ({ name, declaration }) => {
    const visibility = visibilityOf(declaration);
    return visibility === "public" || (visibility === "protected" && (hasUnreadParent || isMadePublic(name)));
  };
}
