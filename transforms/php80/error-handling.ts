import {
  defineTransform,
  enclosingFunction,
  isRead,
  isThis,
  literalInteger,
  literalString,
  localAccessOf,
  type Call,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

const HANDLER_ARGUMENTS = 4;

export default defineTransform({
  id: "error-handling",
  since: "8.0",
  summary: "Report error handling that rests on what PHP 8 took away.",
  description: `
    It finds a handler that requires a fifth argument, a handler that takes \`error_reporting()\` of 0 for an \`@\`, and
    reads of \`$php_errormsg\`.`,
  example: { before: "set_error_handler(function ($level, $message, $file, $line, $context) {});" },
  holdsBack: ["the handler is not known", ...PRECAUTIONS],
  calls: {
    set_error_handler(call, file) {
      const handler = call.args[0]?.value;
      if (!handler || !requiresContext(handler, file)) return;
      const advice = "an error handler no longer gets a fifth argument. Remove that parameter.";
      reportUnhandled(handler, file, { removed: "8.0", advice });
    },
    error_reporting(call, file) {
      const owner = enclosingFunction(call);
      if (call.args.length > 0 || !owner || owner.parameters.length < 2 || !isTestedForZero(call)) return;
      if (file.callsNamed("error_reporting").some((other) => isMasked(other) && enclosingFunction(other) === owner))
        return;
      const advice = "error_reporting() is no longer 0 under @. Test !(error_reporting() & $level).";
      reportUnhandled(call, file, { changed: "8.0", advice });
    },
  },
  visit: {
    program(_program, file) {
      if (!file.tree.source.includes("$php_errormsg")) return;
      for (const variable of file.tree.all("variable")) {
        if (variable.name !== "php_errormsg" || !isReadOnly(variable)) continue;
        const isAssigned = file.scopeOf(variable).occurrences(variable.name).some(isGivenValue);
        const advice = "PHP no longer sets $php_errormsg. Use error_get_last().";
        if (!isAssigned) reportUnhandled(variable, file, { changed: "8.0", advice });
      }
    },
  },
});

function requiresContext(handler: Expression, file: TransformFile): boolean {
  if (handler.kind === "closure" || handler.kind === "arrowFunction") {
    const context = handler.parameters[HANDLER_ARGUMENTS];
    return context !== undefined && !context.default && !context.variadic;
  }
  const [first, second] = handler.kind === "array" ? handler.items.map((item) => item?.value) : [];
  const [name, method] = first
    ? [
        isThis(first) ? file.classAround(first)?.name : (file.classNamedBy(first) ?? file.typeOf(first).classes?.[0]),
        literalString(second),
      ]
    : (file.classNamedBy(handler)?.split("::") ?? []);
  const found = first || method ? file.project.memberOf(name, "method", method) : file.project.findFunction(name ?? "");
  const context = found?.info.parameters[HANDLER_ARGUMENTS];
  return context !== undefined && !context.optional;
}

function isTestedForZero({ parent }: Call): boolean {
  if (parent?.kind !== "binary") return parent?.kind === "if" || (parent?.kind === "unary" && parent.operator === "!");
  return (
    /^([=!]==?|>)$/.test(parent.operator) && [parent.left, parent.right].some((side) => literalInteger(side) === 0)
  );
}

function isMasked({ parent }: Call): boolean {
  return parent?.kind === "binary" && parent.operator === "&";
}

function isReadOnly(variable: Expression): boolean {
  return isRead(localAccessOf(variable)) || localAccessOf(variable) === "maybePassed";
}

/** Clearing the variable before a call is part of the old idiom. */
function isGivenValue(variable: Expression): boolean {
  const { parent } = variable;
  if (parent?.kind !== "assign" || parent.target !== variable)
    return parent?.kind === "parameter" || parent?.kind === "closureUse";
  return parent.value.kind !== "null" && literalString(parent.value) !== "";
}
