import type { Argument, Arguments, Expression } from "../syntax/index.js";

/** The argument values, or undefined if one is named or spread, or the call is `f(...)`. */
export function positionalArguments({ args, makesClosure }: Arguments): Expression[] | undefined {
  return makesClosure || args.some(({ name, spread }) => name || spread) ? undefined : args.map(({ value }) => value);
}

/** The argument for one parameter: null if it is left out, undefined if a spread or `f(...)` hides it. */
export function argumentFor(
  { args, makesClosure }: Arguments,
  position: number,
  name: string,
): Argument | null | undefined {
  const named = args.find((argument) => argument.name?.name === name);
  if (named) return named;
  if (makesClosure || args.slice(0, position + 1).some(({ spread }) => spread)) return undefined;
  const positional = args[position];
  return positional && !positional.name ? positional : null;
}
