import { Type } from "./type.js";

/** The types of variables at one point of a function. */
export class Environment {
  constructor(
    /** Each name's place in `types`; shared by all points of the function, so that a copy is one short array. */
    private readonly slots: Map<string, number> = new Map(),
    private readonly types: (Type | undefined)[] = [],
  ) {}

  get(name: string): Type | undefined {
    const slot = this.slots.get(name);
    return slot !== undefined && slot < this.types.length ? this.types[slot] : undefined;
  }

  set(name: string, type: Type | undefined): void {
    const { slots, types } = this;
    let slot = slots.get(name);
    if (slot === undefined) slots.set(name, (slot = slots.size));
    while (types.length <= slot) types.push(undefined);
    types[slot] = type;
  }

  delete(name: string): void {
    if (this.get(name)) this.set(name, undefined);
  }

  copy(): Environment {
    return new Environment(this.slots, this.types.slice());
  }

  /** Widens this to hold what the other does too. */
  admit({ types: others }: Environment): void {
    const { types } = this;
    if (types.length > others.length) types.length = others.length;
    for (let slot = 0; slot < types.length; slot++) {
      const other = others[slot];
      if (other !== types[slot]) types[slot] = other && types[slot]?.or(other);
    }
  }

  equals({ types: others }: Environment): boolean {
    const [longer, shorter] = this.types.length > others.length ? [this.types, others] : [others, this.types];
    return longer.every((type, slot) => type === shorter[slot] || (type && shorter[slot]?.equals(type)));
  }
}

/** Null stands for a point that is never reached. */
export type State = Environment | null;

/** Of a variable that the state does not hold. */
export const UNTRACKED: Type = Type.UNKNOWN.or(Type.UNDEFINED);

export function copy(state: State): State {
  return state && state.copy();
}

/** The state where paths meet. It may reuse `first`. */
export function join(first: State, second: State): State {
  if (!first || !second) return first ?? second;
  first.admit(second);
  return first;
}

export function isSameState(first: State, second: State): boolean {
  return first && second ? first.equals(second) : first === second;
}
