import { compareText } from "../project/paths.js";
import type { Range } from "../syntax/index.js";
import type { Offer } from "./protocol.js";

/** Offers that are accepted or rejected as one. */
export type Proposal = Offer[];

function inOrder(offers: readonly Offer[]): Offer[] {
  return offers.toSorted((a, b) => compareText(a.path, b.path) || a.index - b.index);
}

export function singleProposals(offers: readonly Offer[]): Proposal[] {
  return inOrder(offers).flatMap((offer) => (offer.joint ? [] : [[offer]]));
}

/**
 * The changes across files that can be made now: those with every part on offer, of one transform, since each
 * transform judged the project as it stands, and none touching another.
 */
export function jointProposals(offers: readonly Offer[], runningOrder: readonly string[]): Proposal[] {
  const byKey = new Map<string, Proposal>();
  for (const offer of inOrder(offers)) {
    if (offer.joint) byKey.set(offer.joint.key, [...(byKey.get(offer.joint.key) ?? []), offer]);
  }
  const complete = [...byKey.values()].filter(
    (parts) => parts.every(({ joint }) => joint!.parts === parts.length) && parts.some(({ edits }) => edits.length > 0),
  );
  const first = runningOrder.find((id) => complete.some(([part]) => part!.id === id));
  const taken = new Map<string, Offer[]>();
  return complete.filter((parts) => {
    if (parts[0]!.id !== first || parts.some((part) => taken.get(part.path)?.some((other) => collide(part, other))))
      return false;
    for (const part of parts) taken.set(part.path, [...(taken.get(part.path) ?? []), part]);
    return true;
  });
}

function collide(first: Offer, second: Offer): boolean {
  const touch = (some: Range[], others: Range[]): boolean =>
    some.some((a) => others.some((b) => a.start <= b.end && b.start <= a.end));
  return touch(first.edits, second.edits) || touch(first.edits, second.claims) || touch(first.claims, second.edits);
}
