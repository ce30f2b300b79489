import {
  excerpt,
  isSameCode,
  join,
  type TransformFile,
  outerRange,
  php,
  type Expression,
  type MethodCall,
  type Piece,
  type Property,
} from "phplift/transform";

type Link = MethodCall | Property;

/** For each subject, the `->` that follows it in the chain. Undefined unless all are there, in the chain's order. */
export function linksOn(chain: Expression, subjects: readonly Expression[]): Link[] | undefined {
  const links: Link[] = [];
  for (let step = chain; links.length < subjects.length;) {
    if (step.kind === "offset") step = step.base;
    else if (step.kind === "property" || (step.kind === "methodCall" && !step.makesClosure)) {
      if (isSameCode(step.object, subjects.at(-1 - links.length)!)) links.unshift(step);
      step = step.object;
    } else return undefined;
    if (step.parens && links.length < subjects.length) return undefined;
  }
  return links;
}

/** The chain as it is written, with each of those links made nullsafe. */
export function withNullsafe(chain: Expression, links: readonly Link[], { tree }: TransformFile): Piece {
  const cuts = links
    .filter(({ nullsafe }) => !nullsafe)
    .map(({ object }) => tree.nextTokenStart(outerRange(object).end));
  const starts = [chain.start, ...cuts];
  const pieces = starts.map((start, at) => excerpt({ start, end: cuts[at] ?? chain.end }));
  return php`${join(pieces, "?")}`;
}
