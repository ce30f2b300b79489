import type { Fact } from "../analysis/index/summarise.js";
import type { PhpVersion } from "../analysis/versions.js";
import { tierOf, type Transform } from "./transform.js";

export interface Selection {
  only?: readonly string[];
  skip: readonly string[];
  with: readonly string[];
  unsafe: boolean;
  target: PhpVersion;
}

export function runsOn(transform: Transform, target: PhpVersion): boolean {
  return (transform.runsFrom ?? transform.since) <= target;
}

export function selectTransforms(transforms: readonly Transform[], selection: Selection): Transform[] {
  return transforms.filter((transform) => {
    const { id } = transform;
    const isNamed = selection.with.includes(id) || selection.only?.includes(id) === true;
    if (!runsOn(transform, selection.target) || selection.skip.includes(id) || (selection.only && !isNamed))
      return false;
    return tierOf(transform) === "opt-in" ? isNamed : tierOf(transform) === "safe" || selection.unsafe;
  });
}

/** Whether it mends what PHP objects to, rather than brings in something new. */
export function isFix({ fixes, runsFrom, since }: Transform): boolean {
  return fixes !== undefined || (runsFrom ?? since) < since;
}

/** Where changes overlap the earlier transform goes first: fixes before new syntax, then by version. */
export function inRunningOrder(transforms: readonly Transform[]): Transform[] {
  const rank = (transform: Transform): string => `${isFix(transform) ? 0 : 1} ${transform.since} ${transform.id}`;
  return transforms.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1));
}

/** What the summaries must hold for these transforms, sorted by name. */
export function factsOf(transforms: readonly Transform[]): Fact[] {
  const byName = new Map(transforms.flatMap(({ facts = [] }) => facts).map((fact) => [fact.name, fact]));
  return [...byName.keys()].sort().map((name) => byName.get(name)!);
}
