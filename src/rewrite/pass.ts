import { foldCase } from "../analysis/names.js";
import {
  memberName,
  parse,
  PhpSyntaxError,
  type MethodCall,
  type Node,
  type NodeKind,
  type StaticCall,
  type Tree,
} from "../syntax/index.js";
import { applyEdits, sortEdits, type Edit } from "./edits.js";
import { TransformError, type Change, type Outcome } from "./outcome.js";
import { Unprintable } from "./printing/replacement.js";
import type { TransformFile } from "./transform-file.js";
import type { Transform, Visitor } from "./transform.js";

/** Runs the transforms over one file. The parser has sorted the nodes by kind, so no transform walks the tree. */
export function runPass(
  file: TransformFile,
  transforms: readonly Transform[],
  onTransform?: (transform: Transform) => void,
): Outcome {
  const { recorder, tree } = file;
  if (file.suppressions.coversFile) return recorder.finish();
  let methodCalls: Map<string, (MethodCall | StaticCall)[]> | undefined;
  const visit = <Subject extends Node>(node: Subject, visitor: Visitor<Subject>): void => {
    try {
      visitor(node, file);
      recorder.commit();
    } catch (error) {
      if (error instanceof Unprintable) return recorder.skip(node, error.message);
      const cause =
        error instanceof RangeError
          ? "the code is nested too deeply"
          : error instanceof Error
            ? error.message
            : String(error);
      throw Object.assign(new TransformError(`${recorder.transform.id} failed: ${cause}`, node.start), {
        cause: error,
      });
    }
  };
  for (const transform of transforms) {
    recorder.transform = transform;
    onTransform?.(transform);
    for (const kind in transform.visit) {
      const visitor = transform.visit[kind as NodeKind] as Visitor<Node>;
      for (const node of tree.all(kind as NodeKind)) visit(node, visitor);
    }
    for (const name in transform.calls) {
      for (const call of file.callsNamed(name))
        if (file.builtinName(call) === name) visit(call, transform.calls[name]!);
    }
    for (const name in transform.methods) {
      methodCalls ??= groupMethodCalls(tree);
      for (const call of methodCalls.get(name) ?? []) visit(call, transform.methods[name]!);
    }
  }
  return recorder.finish();
}

function groupMethodCalls(tree: Tree): Map<string, (MethodCall | StaticCall)[]> {
  const groups = new Map<string, (MethodCall | StaticCall)[]>();
  for (const call of [...tree.all("methodCall"), ...tree.all("staticCall")]) {
    const name = foldCase(memberName(call) ?? "");
    const group = groups.get(name);
    if (group) group.push(call);
    else groups.set(name, [call]);
  }
  return groups;
}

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

/** Applies the changes and parses the result. If that fails, the error names the transform at fault. */
export function applyChanges(source: string, changes: readonly Change[], options: { legacyConcat: boolean }): Tree {
  const attempt = (some: readonly Change[]): Tree | PhpSyntaxError => {
    try {
      return parse(applyEdits(source, editsOf(some)), options);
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
