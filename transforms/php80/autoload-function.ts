import {
  defineFact,
  defineTransform,
  isInside,
  isSameName,
  php,
  statementListOf,
  statementsOf,
  type FunctionDeclaration,
  type If,
  type Node,
  type Statement,
  type TransformFile,
} from "phplift/transform";

const NEW_NAME = "autoload_class";
const LOADS_NO_CLASS = new Set(["declare", "use", "function", "inlineHtml", "noop"]);

const autoloading = defineFact<true>({
  name: "autoloading",
  collect(file, emit) {
    const includesComposer = file.tree.all("include").some((node) => /vendor.autoload\.php/.test(file.text(node)));
    if (includesComposer || file.callsNamed("spl_autoload_register").length > 0) emit("registered", true);
    if (file.callsNamed("__autoload").length > 0) emit("named", true);
    if (file.tree.all("string").some((text) => isSameName(text.raw, "__autoload") && !guardsLoader(text)))
      emit("named", true);
  },
});

export default defineTransform({
  id: "autoload-function",
  since: "8.0",
  runsFrom: "5.3",
  summary: "Rename `__autoload`, which PHP 8.0 refuses, and register it with `spl_autoload_register`.",
  description: "A function at the top of a file exists before the file's first statement, so it is registered there.",
  example: {
    before: 'function __autoload($class) { require "lib/$class.php"; }',
    after: `
      function autoload_class($class) { require "lib/$class.php"; }
      spl_autoload_register('autoload_class');`,
  },
  holdsBack: [
    "the project registers another autoloader, which switches `__autoload` off",
    "the project calls `__autoload` or names it in a string, other than in the guard around its declaration",
    "the name `autoload_class` is taken",
  ],
  fixes: {
    deprecated: "7.2",
    removed: "8.0",
    advice: "Rename `__autoload` and pass the new name to `spl_autoload_register`.",
  },
  facts: [autoloading],
  visit: {
    function(loader, file) {
      if (!isSameName(loader.name.name, "__autoload") || file.names.at(loader).namespace) return;
      const obstacle = obstacleIn(file);
      if (obstacle) return file.skip(loader, obstacle);
      const registration = php`spl_autoload_register('${NEW_NAME}');`;
      const firstUser = firstStatementServedEarly(loader);
      file.replaceText(loader.name, NEW_NAME);
      for (const text of file.tree.all("string")) {
        if (isSameName(text.raw, "__autoload") && isInside(loader, guardsLoader(text) ?? text))
          file.replace(text, `'${NEW_NAME}'`);
      }
      if (firstUser) file.insertBefore(firstUser, registration);
      else file.insertAfter(loader, registration);
    },
  },
});

/** The `if (!function_exists('__autoload'))` that this name is part of, if it declares the function. */
function guardsLoader(name: Node): If | undefined {
  const call = name.parent?.parent;
  const negation =
    call?.kind === "call" && call.callee.kind === "name" && /^\\?function_exists$/i.test(call.callee.text)
      ? call.parent
      : undefined;
  const guard = negation?.kind === "unary" && negation.operator === "!" ? negation.parent : undefined;
  const isLoader = (node: Statement): boolean => node.kind === "function" && isSameName(node.name.name, "__autoload");
  return guard?.kind === "if" && statementsOf(guard.then).some(isLoader) ? guard : undefined;
}

function obstacleIn({ project }: TransformFile): string | undefined {
  if (project.facts(autoloading, "named").length > 0 || project.isInDoubt("__autoload"))
    return "the project refers to it by name";
  if (project.facts(autoloading, "registered").length > 0) return "another autoloader may be switching it off";
  return project.declaresFunction(NEW_NAME) ? "the new name is taken" : undefined;
}

function firstStatementServedEarly(loader: FunctionDeclaration): Statement | undefined {
  if (loader.parent?.kind !== "program" && loader.parent?.kind !== "namespace") return undefined;
  return statementListOf(loader)?.find(({ kind, start }) => start < loader.start && !LOADS_NO_CLASS.has(kind));
}
