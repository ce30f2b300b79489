import { changedBlocks, splitLines } from "./patch.js";

type Split = (text: string) => string[];

const splitWords: Split = (text) => text.match(/[\w$\x80-\xff]+|[^]/g) ?? [];

/** Both sets of changes to a text, or undefined if they change the same words in different ways. */
export function mergeTexts(base: string, edited: string, fixed: string): string | undefined {
  return merge(base, edited, fixed, [splitLines, splitWords]);
}

function merge(base: string, edited: string, fixed: string, [split, ...finer]: Split[]): string | undefined {
  if (base === edited || edited === fixed) return fixed;
  if (base === fixed) return edited;
  if (!split) return undefined;
  const units = split(base);
  const changes = [edited, fixed].flatMap((version, side) => {
    const own = split(version);
    return changedBlocks(units, own).map(({ oldStart, oldEnd, newStart, newEnd }) => ({
      side,
      start: oldStart,
      end: oldEnd,
      text: own.slice(newStart, newEnd).join(""),
    }));
  });
  // Of two insertions at one place the fix's goes last, next to the code that it is about.
  changes.sort((a, b) => a.start - b.start || a.end - b.end || a.side - b.side);
  let [merged, done] = ["", 0];
  while (changes.length > 0) {
    const group = changes.splice(0, 1);
    const { start, text } = group[0]!;
    let { end } = group[0]!;
    for (
      let next = changes[0];
      next && (next.start < end || (next.end === start && next.text === text));
      next = changes[0]
    ) {
      end = Math.max(end, next.end);
      group.push(changes.shift()!);
    }
    const versionOf = (side: number | undefined): string => {
      let [version, at] = ["", start];
      for (const change of group)
        if (change.side === side)
          [version, at] = [version + units.slice(at, change.start).join("") + change.text, change.end];
      return version + units.slice(at, end).join("");
    };
    const part = merge(versionOf(undefined), versionOf(0), versionOf(1), finer);
    if (part === undefined) return undefined;
    [merged, done] = [merged + units.slice(done, start).join("") + part, end];
  }
  return merged + units.slice(done).join("");
}
