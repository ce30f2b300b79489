import { defineTransform, foldCase, shortName } from "phplift/transform";
import { byEachName, PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

const ADVICE_ON_TOO_FEW = byEachName({
  crypt: "Use password_hash(), or pass a salt.",
  "gmmktime mktime": "Use time() for the present.",
  "mb_parse_str parse_str": "Pass an array for the result, and read the values from it.",
  "openssl_open openssl_seal": "Name the cipher; the default was RC4.",
});

export default defineTransform({
  id: "argument-counts",
  since: "8.0",
  summary: "Report calls to PHP's own functions with too few or too many arguments, which now throw.",
  description: "PHP 7 only warned, and let `parse_str`, `mktime`, `crypt` and a few others go without some arguments.",
  example: { before: "parse_str($query);" },
  holdsBack: ["an argument is named or spread", ...PRECAUTIONS],
  visit: {
    call(call, file) {
      if (call.callee.kind !== "name") return;
      const name = foldCase(shortName(call.callee.text));
      const builtin = file.project.builtins.function(name);
      if (!builtin || !file.project.builtins.isAvailable(builtin)) return;
      const { parameters } = builtin;
      const missing = parameters[call.args.length];
      const hasTooFew = missing !== undefined && !missing.optional && !missing.variadic;
      const hasTooMany = call.args.length > parameters.length && !parameters.at(-1)?.variadic;
      // A build against Oracle's library takes more.
      if ((!hasTooFew && !hasTooMany) || name === "ldap_connect") return;
      if (call.args.some((argument) => argument.name || argument.spread) || file.builtinName(call) !== name) return;
      const advice = hasTooFew
        ? `${name}() without $${missing.name}. ${ADVICE_ON_TOO_FEW.get(name) ?? "Pass it."}`
        : `${name}() with more arguments than the ${parameters.length} that it takes. Remove the others.`;
      reportUnhandled(call, file, { removed: "8.0", advice });
    },
  },
});
