import {
  declaredProperties,
  hasModifier,
  usesOfClass,
  visibilityOf,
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
  const isListed = usesOfClass(file.project, info).has("listed");
  const shown = [...declaredProperties(owner).values()].filter(
    ({ declaration }) => !hasModifier(declaration, "static") && (isListed || visibilityOf(declaration) === "public"),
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
