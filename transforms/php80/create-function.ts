import {
  contains,
  defineTransform,
  enclosingClass,
  isThis,
  join,
  literalString,
  parseFragment,
  php,
  positionalArguments,
  relativeClassName,
  verbatim,
  type Call,
  type Expression,
  type Name,
  type NamedType,
  type Node,
  type Piece,
  type TransformFile,
} from "phplift/transform";

const TAKES_A_NAME = new Set(["function_exists", "is_string", "strlen", "substr", "md5", "serialize", "sprintf"]);

export default defineTransform({
  id: "create-function",
  since: "8.0",
  runsFrom: "7.0",
  summary: "Write a closure for `create_function` with literal code.",
  example: {
    before: "$double = create_function('$n', 'return $n * 2;');",
    after: `
      $double = function ($n) {
          return $n * 2;
      };`,
  },
  holdsBack: [
    "the parameters or the code are computed, or do not parse",
    "the code would mean something else in this file: a name that the namespace or an import captures, `$this`, `self` or a magic constant",
    "the file has `strict_types`, which did not reach the code",
    "the result is used as a string",
  ],
  fixes: { deprecated: "7.2", removed: "8.0", advice: "Replace `create_function` with a closure." },
  calls: {
    create_function(call, file) {
      const [parameters, code] = (positionalArguments(call) ?? []).map((text) => constantText(text)?.trim());
      if (parameters === undefined || code === undefined) return file.skip(call, "the code is computed");
      const closure = parseFragment(`function (${parameters}) {\n${code}\n}`);
      if (closure?.kind !== "closure") return file.skip(call, "the code does not parse");
      if (file.hasStrictTypes || contains(closure, (node) => dependsOnPlace(node, call, file)))
        return file.skip(call, "the code would mean something else in this file");
      if (usesOf(call, file).some((use) => isUsedAsText(use, file)))
        return file.skip(call, "the result is used as a string");
      // A closure that is not static would keep the object alive.
      const keyword = enclosingClass(call) ? "static function" : "function";
      const body = code ? php`{\n    ${indentable(code, closure)}\n}` : "{}";
      file.replace(call, php`${keyword} (${verbatim(parameters)}) ${body}`);
    },
  },
});

/** The code as lines that the printer may indent, unless a line break could be part of a string. */
function indentable(code: string, closure: Node): Piece {
  const hasText = contains(
    closure,
    (node) => (node.kind === "string" || node.kind === "templateText") && node.raw.includes("\n"),
  );
  if (hasText || code.includes("<<<")) return verbatim(code);
  const lines = code.split(/\r?\n/);
  const margins = lines.slice(1).flatMap((line) => /^[ \t]*(?=\S)/.exec(line)?.[0].length ?? []);
  const margin = new RegExp(`^[ \\t]{0,${Math.min(...margins, code.length)}}`);
  return join(
    lines.map((line) => verbatim(line.replace(margin, ""))),
    "\n",
  );
}

function constantText(node: Expression): string | undefined {
  if (node.kind === "null") return "";
  if (node.kind !== "binary" || node.operator !== ".") return literalString(node);
  const [left, right] = [constantText(node.left), constantText(node.right)];
  return left === undefined || right === undefined ? undefined : left + right;
}

/** The code was compiled in the global namespace and outside any class. */
function dependsOnPlace(node: Node, place: Call, file: TransformFile): boolean {
  if (node.kind === "name" || node.kind === "namedType") return isCaptured(node, place, file);
  return isThis(node) || ["magicConstant", "inlineHtml", "function", "class", "include"].includes(node.kind);
}

function isCaptured(name: Name | NamedType, place: Call, file: TransformFile): boolean {
  const { text, parent } = name;
  const context = file.names.at(place);
  if (text[0] === "\\" || (name.kind === "namedType" && /^(array|callable|int|float|string|bool)$/.test(text)))
    return false;
  if (relativeClassName(name)) return true;
  if (parent?.kind !== "call" && parent?.kind !== "constant") return context.resolveClass(text, place.start) !== text;
  const [first, fallback] = context.candidates(parent.kind === "call" ? "function" : "constant", text, place.start);
  if (fallback === undefined) return first !== text;
  return file.project.declaresFunction(first!) || file.project.declaredConstants(first!).length > 0;
}

function usesOf(call: Call, file: TransformFile): readonly Expression[] {
  const target = call.parent?.kind === "assign" ? call.parent.target : undefined;
  return target?.kind === "variable" ? [call, ...file.scopeOf(call).occurrences(target.name)] : [call];
}

function isUsedAsText(use: Expression, file: TransformFile): boolean {
  const { parent } = use;
  switch (parent?.kind) {
    case "argument":
      return TAKES_A_NAME.has(file.builtinName(parent.parent) ?? "") || file.parameterFor(parent)?.type === "string";
    case "arrayItem":
      return parent.key === use;
    case "binary":
    case "assign":
      return parent.operator[0] === ".";
    default:
      return ["interpolation", "offset", "cast", "echo", "print"].includes(parent!.kind);
  }
}
