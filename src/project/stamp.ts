import { statSync, type Stats } from "node:fs";

/** A file's times can be too coarse to show a second write within this long. */
const SETTLING_MS = 2000;

/** Matches no other stamp, not even itself. */
export const UNSETTLED = "";

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A text that changes whenever the file or folder does. Take it before reading the file. */
export function stampOf(path: string): string {
  const stats = statOf(path);
  if (!stats) return "missing";
  const { size, mtimeMs, ctimeMs, ino } = stats;
  return Date.now() - Math.max(mtimeMs, ctimeMs) < SETTLING_MS
    ? UNSETTLED
    : `${size} ${Math.trunc(mtimeMs)} ${Math.trunc(ctimeMs)} ${ino}`;
}

export function sizeOf(path: string): number {
  return statOf(path)?.size ?? 0;
}

export function isSameStamp(first: string | undefined, second: string): boolean {
  return first === second && first !== UNSETTLED;
}
