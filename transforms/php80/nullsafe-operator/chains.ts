import {
  excerpt,
  isSameCode,
  join,
  type TransformFile,
  outerRange,
  php,
  type Expression,
  type MethodCall,
  type Node,
  type Piece,
  type Property,
} from "phplift/transform";
import { checkRepeated } from "../../shared/evaluation.js";
import { isFalsyOnlyIfNull, presenceTestOf, type PresenceTest } from "../../shared/presence.js";

type Link = MethodCall | Property;

/** The chain with `?->` after each tested value, if every test finds, or with `isNull` misses, one of its links. */
export function guardedChain(
  chain: Expression,
  conditions: Expression[],
  isNull: boolean,
  place: Node,
  file: TransformFile,
  from = chain.start,
): Piece | undefined {
  const tests = conditions.map((condition) => presenceTestOf(condition, file));
  const subjects = tests.map(({ subject }) => subject);
  const links = tests.every((test) => test.isNull === isNull) && linksOn(chain, subjects);
  if (!links) return undefined;
  const obstacle = tests.map((test) => obstacleIn(test, file)).find(Boolean);
  if (obstacle) return void file.skip(place, obstacle);
  return checkRepeated([links.at(-1)!.object], place, file) ? withNullsafe(chain, links, from, file) : undefined;
}

function obstacleIn({ subject, isLoose, isQuiet }: PresenceTest, file: TransformFile): string | undefined {
  if (isQuiet && (subject.kind !== "variable" || file.typeOf(subject).mayBeUndefined))
    return "the value may be missing";
  return isLoose && !isFalsyOnlyIfNull(file.typeOf(subject), file) ? "the value may be falsy and not null" : undefined;
}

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

/** The chain as it is written, from its start or a later offset, with each of those links made nullsafe. */
function withNullsafe(chain: Expression, links: readonly Link[], from: number, { tree }: TransformFile): Piece {
  const cuts = links
    .filter(({ nullsafe }) => !nullsafe)
    .map(({ object }) => tree.nextTokenStart(outerRange(object).end));
  const starts = [from, ...cuts];
  const pieces = starts.map((start, at) => excerpt({ start, end: cuts[at] ?? chain.end }));
  return php`${join(pieces, "?")}`;
}
