import {
  argumentFor,
  defineTransform,
  isInside,
  statementListOf,
  type Call,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { callsIn, callsOut } from "../shared/scope-calls.js";

export default defineTransform({
  id: "explicit-directory-handle",
  since: "8.5",
  runsFrom: "5.3",
  summary: "Pass `readdir`, `rewinddir` and `closedir` the handle that they took from the last `opendir`.",
  example: {
    before: "$folder = opendir('.'); echo readdir();",
    after: "$folder = opendir('.'); echo readdir($folder);",
  },
  holdsBack: [
    "the function does not open exactly one directory, into a variable that keeps it",
    "code that runs in between may open another directory",
  ],
  fixes: { deprecated: "8.5", advice: "This call uses the directory that was opened last; pass it the handle." },
  calls: { readdir: passHandle, rewinddir: passHandle, closedir: passHandle },
});

function passHandle(call: Call, file: TransformFile): void {
  const argument = argumentFor(call, 0, "dir_handle");
  if (argument === undefined || (argument && argument.value.kind !== "null")) return;
  const calls = callsIn(file.scopeOf(call));
  const [opening, ...others] = calls.filter((other) => /^(open)?dir$/.test(file.builtinName(other) ?? ""));
  const handle = opening?.kind === "call" && others.length === 0 ? variableKeeping(opening, file) : undefined;
  const span = handle && spanFrom(handle, call);
  if (!handle || !span) return file.skip(call, "no variable is known to hold the handle");
  if (calls.some((other) => other !== opening && isInside(other, span) && callsOut(other, file)))
    return file.skip(call, "other code may open a directory in between");
  if (argument) file.replace(argument.value, handle);
  else file.addArgument(call, handle);
}

function variableKeeping(opening: Call, file: TransformFile): Variable | undefined {
  const assign = opening.parent?.kind === "unary" ? opening.parent.parent : opening.parent;
  if (assign?.kind !== "assign" || assign.target.kind !== "variable" || file.builtinName(opening) !== "opendir")
    return undefined;
  const { target } = assign;
  const scope = file.scopeOf(target);
  const isKept = scope.occurrences(target.name).every((use) => use === target || file.accessOf(use) === "read");
  return isKept && !scope.acceptsVariables ? target : undefined;
}

/** The code that can run from the opening to the call, loops included; undefined if the call can come without it. */
function spanFrom(handle: Variable, call: Call): { start: number; end: number } | undefined {
  let statement = handle.parent;
  while (statement && !statementListOf(statement)) statement = statement.parent;
  const last = statement && statementListOf(statement)?.find((other) => isInside(call, other));
  return last && call.start > handle.end ? { start: handle.parent!.end, end: last.end } : undefined;
}
