const maps: Map<unknown, unknown>[] = [];

/**
 * A map for a module to remember answers in, which is emptied whenever the engine is done with a file. Use it in place
 * of a WeakMap: nodes outlive the pass in which an answer was true, and a WeakMap's values keep dead trees from dying
 * young.
 */
export function scratchMap<Key, Value>(): Map<Key, Value> {
  const map = new Map<Key, Value>();
  maps.push(map);
  return map;
}

export function clearScratch(): void {
  for (const map of maps) if (map.size > 0) map.clear();
}

/** The value under the key, which is computed and stored if there is none. */
export function remember<Key, Value>(map: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = compute(key)));
  return value as Value;
}
