import {
  calledName,
  conditionsOf,
  defineTransform,
  foldCase,
  type Call,
  type Lifetime,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, requiresExtension } from "../shared/findings.js";
import { isObsolete, reportObsolete } from "../shared/obsolete-symbols.js";
import { ADVICE, UNLISTED_FUNCTIONS } from "./obsolete-functions/tables.js";

export default defineTransform({
  id: "obsolete-functions",
  since: "8.0",
  runsFrom: "5.3",
  summary: "Report calls to PHP's own functions that the target deprecates or no longer has.",
  description: "A name in a string counts where one of PHP's own functions takes it as a callback.",
  example: { before: "$rows = mysql_query($sql);\n$parts = strptime($date, '%d.%m.%Y');" },
  holdsBack: [
    "the project or an installed package declares the function, or composer.json requires its extension from PECL",
    "the code tests for a removed function or its extension first, or falls back on mysql only where mysqli is missing",
    ...PRECAUTIONS,
  ],
  visit: {
    call(call, file) {
      if (call.callee.kind !== "name") return;
      const name = calledName(call);
      if (isObsolete(lifetimeOf(name, file), file) && isGlobal(call, name, file)) check(call, name, file);
      else checkCallbacks(call, name, file);
    },
  },
});

function lifetimeOf(name: string, file: TransformFile): Lifetime | undefined {
  return UNLISTED_FUNCTIONS.get(name) ?? file.project.builtins.function(name);
}

function isGlobal(call: Call, name: string, file: TransformFile): boolean {
  return foldCase(file.functionNameOf(call)!) === name;
}

function checkCallbacks(call: Call, name: string, file: TransformFile): void {
  if (name === "is_callable") return;
  file.project.builtins.function(name)?.parameters.forEach(({ type }, position) => {
    const value = call.args[position]?.value;
    if (value?.kind !== "string" || !type?.includes("callable")) return;
    const callback = foldCase(file.classNamedBy(value)!);
    if (isObsolete(lifetimeOf(callback, file), file) && isGlobal(call, name, file)) check(value, callback, file);
  });
}

function check(node: Node, name: string, file: TransformFile): void {
  const { project } = file;
  const lifetime = lifetimeOf(name, file)!;
  if (lifetime.extension === "mysql" && conditionsOf(node).some((test) => /mysqli/i.test(file.text(test)))) return;
  const isSupplied =
    !project.builtins.isAvailable(lifetime) &&
    (project.vendorDeclaresFunction(name) ||
      (UNLISTED_FUNCTIONS.has(name) && requiresExtension(lifetime.extension, file)));
  if (!isSupplied && !project.declaresFunction(name))
    reportObsolete(node, file, `${name}()`, lifetime, ADVICE.get(name));
}
