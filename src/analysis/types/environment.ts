import { Type } from "./type.js";

/** The types of variables at one point of a function. Null stands for a point that is never reached. */
export type State = Map<string, Type> | null;

/** Of a variable that the state does not hold. */
export const UNTRACKED: Type = Type.UNKNOWN.or(Type.UNDEFINED);

export function copy(state: State): State {
  return state && new Map(state);
}

/** The state where paths meet. It may reuse `first`. */
export function join(first: State, second: State): State {
  if (!first || !second) return first ?? second;
  for (const [name, type] of first) {
    const other = second.get(name);
    if (!other) first.delete(name);
    else if (other !== type) first.set(name, type.or(other));
  }
  return first;
}

export function isSameState(first: State, second: State): boolean {
  if (!first || !second || first.size !== second.size) return first === second;
  for (const [name, type] of first) if (!second.get(name)?.equals(type)) return false;
  return true;
}
