import {
  argumentFor,
  defineTransform,
  someSource,
  type Call,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

const E_USER_ERROR = 256;

export default defineTransform({
  id: "user-error-level",
  since: "8.4",
  summary: "Report `trigger_error` with `E_USER_ERROR`.",
  description: "An exception can be caught and `exit` skips the error handler, so neither is an exact substitute.",
  example: { before: "trigger_error('No database', E_USER_ERROR);" },
  holdsBack: ["the level is not known", ...PRECAUTIONS],
  calls: { trigger_error: check, user_error: check },
});

function check(call: Call, file: TransformFile): void {
  const level = argumentFor(call, 1, "error_level")?.value;
  if (!level) return;
  const isFatal = someSource(file, level, (node, depth) => {
    if (depth > 0) return false;
    if (node.kind === "constant") return file.constantNameOf(node) === "E_USER_ERROR";
    const { value } = file.typeOf(node);
    return value === undefined ? undefined : value === E_USER_ERROR;
  });
  const advice = "trigger_error() with E_USER_ERROR. Throw an exception, or call exit().";
  if (isFatal && !isSingledOut(level, file)) reportUnhandled(call, file, { deprecated: "8.4", advice });
}

/** Code that compares the level with `E_USER_ERROR` has most likely dealt with it. */
function isSingledOut(level: Expression, file: TransformFile): boolean {
  const uses = level.kind === "variable" ? file.scopeOf(level).occurrences(level.name) : [];
  return uses.some(({ parent }) => parent?.kind === "binary" && file.text(parent).includes("E_USER_ERROR"));
}
