export interface Memory<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): void;
}

const inUse: { entries: unknown }[] = [];

/**
 * A map for a module to remember answers in, which is emptied whenever the engine is done with a file. Use it in place
 * of a WeakMap: nodes outlive the pass in which an answer was true. It starts a new Map each time, since the tables of
 * a long-lived one, weak or cleared, keep dead trees from dying young.
 */
export function scratchMap<Key, Value>(): Memory<Key, Value> {
  const holder: { entries: Map<Key, Value> | undefined } = { entries: undefined };
  return {
    get: (key) => holder.entries?.get(key),
    has: (key) => holder.entries?.has(key) ?? false,
    set(key, value) {
      if (!holder.entries) inUse.push(holder);
      (holder.entries ??= new Map()).set(key, value);
    },
  };
}

export function clearScratch(): void {
  for (const holder of inUse.splice(0)) holder.entries = undefined;
}

/** The value under the key, which is computed and stored if there is none. */
export function remember<Key, Value>(memory: Memory<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = memory.get(key);
  if (value === undefined && !memory.has(key)) memory.set(key, (value = compute(key)));
  return value as Value;
}
