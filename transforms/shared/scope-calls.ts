import { isCallLike, scratchMap, walkOwnCode, type CallLike, type Scope, type TransformFile } from "phplift/transform";

const callsByScope = scratchMap<Scope, CallLike[]>();

/** The calls in a function's own code, in source order. */
export function callsIn(scope: Scope): readonly CallLike[] {
  const known = callsByScope.get(scope);
  if (known) return known;
  const calls: CallLike[] = [];
  walkOwnCode(scope.owner, (node) => void (isCallLike(node) && calls.push(node)));
  callsByScope.set(scope, calls);
  return calls;
}

/** Whether the call can reach code of the project, short of a stream wrapper or an error handler. */
export function callsOut(call: CallLike, file: TransformFile): boolean {
  const found = call.kind === "call" ? file.functionOf(call) : undefined;
  return (
    found?.origin !== "builtin" || found.info.parameters.some(({ type = "" }) => /callable|Traversable/.test(type))
  );
}
