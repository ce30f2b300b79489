// Declarations that list several properties, and the comments between those.
import {
  endsLine,
  startsLine,
  type Comment,
  type PropertyDeclaration,
  type PropertyItem,
  type TransformFile,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";
import { commentsOf } from "./comments.js";
import { keepingOrder } from "./order.js";

/** Whether it is a group with comments inside, which would be left astray if only some of it moved. */
export function isCommentedGroup(declaration: PropertyDeclaration, file: TransformFile): boolean {
  return declaration.items.length > 1 && commentsWithin(declaration, file).some((one) => one !== declaration.doc);
}

/** As many of the candidates as can move without a change of order that shows, or a commented group coming apart. */
export function movable(candidates: readonly Candidate[], file: TransformFile): Candidate[] {
  const chosen = keepingOrder(candidates, file);
  const torn = chosen.find(
    ({ declaration }) =>
      isCommentedGroup(declaration, file) &&
      !declaration.items.every((item) => chosen.some((one) => one.item === item)),
  );
  if (!torn) return chosen;
  return movable(
    candidates.filter(({ declaration }) => declaration !== torn.declaration),
    file,
  );
}

/** One property's share of the comments in and around a declaration that goes as a whole. */
export function commentsOfItem({ declaration, item }: Candidate, file: TransformFile): Comment[] {
  const all = new Set([...commentsOf(declaration, file), ...commentsWithin(declaration, file)]);
  return [...all].filter((comment) => ownerOf(comment, declaration, file) === item);
}

function commentsWithin(declaration: PropertyDeclaration, file: TransformFile): Comment[] {
  return file.looseComments(declaration, declaration.attributeGroups);
}

/** A comment is about the property whose line it ends, or else about the one that follows. */
function ownerOf({ start, end }: Comment, { items }: PropertyDeclaration, { tree }: TransformFile): PropertyItem {
  const previous = items.findLast((item) => item.end <= start);
  const endsItsLine = !startsLine(tree.source, start) && endsLine(tree.source, end);
  const next = items.find((item) => item.start >= end);
  return (endsItsLine ? previous : undefined) ?? next ?? previous ?? items[0]!;
}
