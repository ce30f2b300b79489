import { argumentFor, defineTransform, type Call, type TransformFile } from "phplift/transform";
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
  const choices = level.kind === "ternary" ? [level.then ?? level.test, level.else] : [level];
  const isFatal = choices.some((choice) =>
    choice.kind === "constant"
      ? file.constantNameOf(choice) === "E_USER_ERROR"
      : file.typeOf(choice).value === E_USER_ERROR,
  );
  const advice = "trigger_error() with E_USER_ERROR. Throw an exception, or call exit().";
  if (isFatal) reportUnhandled(call, file, { deprecated: "8.4", advice });
}
