import {
  contains,
  defineTransform,
  enclosing,
  isCallLike,
  isInside,
  isRead,
  localAccessOf,
  php,
  statementListOf,
  type ExpressionStatement,
  type Node,
  type Scope,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { callsIn, callsOut } from "../shared/scope-calls.js";

const NAME = "http_response_header";
const OPENS_A_URL =
  /^(file_get_contents|fopen|file|readfile|copy|get_headers|get_meta_tags|getimagesize|simplexml_load_file)$/;

export default defineTransform({
  id: "http-response-headers",
  since: "8.5",
  runsFrom: "8.4",
  summary: "Ask `http_get_last_response_headers` for what PHP used to put in `$http_response_header`.",
  description: `
    The function answers for the last request anywhere in the program, so the headers are cleared before the request
    and saved right after it. The variable keeps its name where other code could read it by name.`,
  example: {
    before: `
      function status($url) {
          file_get_contents($url);
          return $http_response_header[0];
      }`,
    after: `
      function status($url) {
          http_clear_last_response_headers();
          file_get_contents($url);
          $responseHeaders = http_get_last_response_headers();
          return $responseHeaders[0];
      }`,
  },
  holdsBack: [
    "the function has no single request, in a statement of its own, that comes before each use",
    "the request is in a loop, where a failed one leaves the headers of the one before",
    "the same statement goes on to call code that may make another request",
  ],
  fixes: {
    deprecated: "8.5",
    advice: "$http_response_header is going away; call http_get_last_response_headers() right after the request.",
  },
  visit: {
    program(_program, file) {
      if (!file.tree.source.includes(NAME)) return;
      const uses = file.tree.all("variable").filter(({ name }) => name === NAME);
      for (const scope of new Set(uses.map((use) => file.scopeOf(use)))) {
        fix(scope, file);
        file.commit();
      }
    },
  },
});

function fix(scope: Scope, file: TransformFile): void {
  const uses = scope.occurrences(NAME);
  // PHP does not object to a parameter, or to a variable that the code sets first, or only tests.
  const read = uses.find(({ parent }) => parent?.kind !== "isset" && parent?.kind !== "unset");
  if (read?.parent?.kind === "parameter") return;
  if (!read || localAccessOf(read) === "assign" || scope.owner.kind === "arrowFunction") return;
  const [request, ...others] = callsIn(scope).filter((call) => OPENS_A_URL.test(file.builtinName(call) ?? ""));
  const statement = request && others.length === 0 ? enclosing(request, "expressionStatement") : undefined;
  if (!request || !statement || !isInside(statement, scope.owner) || !uses.every((use) => follows(use, statement)))
    return file.skip(read, "no single request comes before each use");
  if (scope.hasGoto || isInLoop(statement, scope)) return file.skip(read, "the request is in a loop");
  if (contains(statement, (node) => isCallLike(node) && node.end > request.end && callsOut(node, file)))
    return file.skip(read, "another request may come between");
  const isSeenByName =
    scope.exposesVariables ||
    scope.compacted.has(NAME) ||
    uses.some(
      (use) => use.parent?.kind === "closureUse" || (!isRead(localAccessOf(use)) && use.parent?.kind !== "argument"),
    );
  const name = isSeenByName ? NAME : scope.freshName("responseHeaders");
  file.insertBefore(statement, php`${file.spellBuiltin("http_clear_last_response_headers", request)!}();`);
  file.insertAfter(statement, php`$${name} = ${file.spellBuiltin("http_get_last_response_headers", request)!}();`);
  for (const use of uses) file.replaceText({ start: use.end - NAME.length, end: use.end }, name);
}

function follows(use: Variable, statement: ExpressionStatement): boolean {
  const last = statementListOf(statement)?.at(-1);
  return last !== undefined && isInside(use, { start: statement.end, end: last.end });
}

function isInLoop(node: Node, { owner }: Scope): boolean {
  for (let above = node.parent; above && above !== owner; above = above.parent) {
    if (/^(for|foreach|while|doWhile)$/.test(above.kind)) return true;
  }
  return false;
}
