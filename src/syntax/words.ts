const SLOTS = 1 << 16;
const words = new Array<string>(SLOTS).fill("");

/**
 * The text between two offsets, as one string for all its occurrences. Such strings compare by address and hash once,
 * and unlike slices they keep no source alive.
 */
export function wordAt(source: string, start: number, end: number, hash: number): string {
  const slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
  const known = words[slot]!;
  let isSame = known.length === end - start;
  for (let at = start; isSame && at < end; at++) isSame = known.charCodeAt(at - start) === source.charCodeAt(at);
  return isSame ? known : (words[slot] = interned(source.slice(start, end)));
}

/** V8 keeps one copy of each property name. */
export function interned(text: string): string {
  const holder: Record<string, 0> = Object.create(null);
  holder[text] = 0;
  return Object.keys(holder)[0]!;
}
