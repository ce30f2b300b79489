import { parse, PhpSyntaxError, type Tree } from "../syntax/index.js";
import { applyEdits, sortEdits, type Edit } from "./edits.js";
import { TransformError, type Change } from "./outcome.js";

/** The changes that can apply at once; the rest wait for the next pass. Earlier transforms win, then outer changes. */
export function compatibleChanges(changes: readonly Change[], sourceLength: number): Change[] {
  if (changes.length < 2) return [...changes];
  const ranks = [...new Set(changes.map(({ id }) => id))];
  const span = ({ edits }: Change): number => (edits.at(-1)?.end ?? 0) - (edits[0]?.start ?? 0);
  const edited = new Uint8Array(sourceLength + 1);
  const claimed = new Uint8Array(sourceLength + 1);
  // Ends count too, so that edits which merely touch are kept apart.
  const isFree = (marks: Uint8Array, { start, end }: Edit | Change["claims"][0]): boolean =>
    !marks.subarray(start, end + 1).includes(1);
  return changes
    .toSorted((a, b) => ranks.indexOf(a.id) - ranks.indexOf(b.id) || span(b) - span(a))
    .filter(({ edits, claims }) => {
      if (!edits.every((edit) => isFree(edited, edit) && isFree(claimed, edit))) return false;
      if (!claims.every((claim) => isFree(edited, claim))) return false;
      for (const { start, end } of edits) edited.fill(1, start, end + 1);
      for (const { start, end } of claims) claimed.fill(1, start, end + 1);
      return true;
    });
}

export function editsOf(changes: readonly Change[]): Edit[] {
  return sortEdits(changes.flatMap((change) => change.edits));
}

/** Applies the changes and parses the result, which spoils the tree. On failure it names the transform at fault. */
export function applyChanges(tree: Tree, changes: readonly Change[], options: { legacyConcat: boolean }): Tree {
  const attempt = (some: readonly Change[]): Tree | PhpSyntaxError => {
    try {
      const edits = editsOf(some);
      return parse(applyEdits(tree.source, edits), options, some === changes ? { tree, edits } : undefined);
    } catch (error) {
      if (error instanceof PhpSyntaxError) return error;
      throw error;
    }
  };
  const result = attempt(changes);
  if (!(result instanceof PhpSyntaxError)) return result;
  const ids = [...new Set(changes.map(({ id }) => id))];
  const guilty = ids.filter((id) => attempt(changes.filter((change) => change.id === id)) instanceof PhpSyntaxError);
  const names = guilty.length > 0 ? guilty : ids;
  const place = changes.find(({ id }) => id === names[0])!.offset;
  throw new TransformError(`${names.join(" and ")} wrote code that does not parse (${result.message})`, place);
}
