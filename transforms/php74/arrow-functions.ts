import {
  defineTransform,
  excerpt,
  isFunctionLike,
  php,
  SUPERGLOBALS,
  type Closure,
  type Node,
  type Scope,
  type TransformFile,
} from "phplift/transform";
import { TOO_LONG } from "../shared/collapse-conditional.js";
import { soleStatement } from "../shared/conditionals.js";
import { fitsIn, lineCountOf } from "../shared/line-width.js";

const MOST_LINES = 3;
const HOLDS_CONSTANT_EXPRESSIONS = new Set(["parameter", "attribute", "propertyItem", "constantItem", "enumCase"]);

export default defineTransform({
  id: "arrow-functions",
  since: "7.4",
  summary: "Write `fn` for a closure that only returns a short expression.",
  example: {
    before: "$scale = function ($n) use ($rate) { return $n * $rate; };",
    after: "$scale = fn ($n) => $n * $rate;",
  },
  holdsBack: [
    "it takes a variable by reference",
    "a variable of its own would be captured from the code around it",
    "it reads variables by name, as with `compact` or `$$name`, which captures nothing",
    "it keeps an object alive through a `use` that it never reads",
    "it stands in a constant expression, where PHP allows no arrow function",
    "the result would be too long to read well",
  ],
  visit: {
    closure(closure, file) {
      const statement = soleStatement(closure.body);
      if (statement?.kind !== "return" || !statement.value || isInConstantExpression(closure)) return;
      const obstacle = obstacleTo(closure, file);
      if (obstacle) return file.skip(closure, obstacle);
      const { parameterList, returnType } = closure;
      const keyword = file.tree.nextTokenStart(
        (closure.modifiers.at(-1) ?? closure.attributeGroups.at(-1))?.end ?? closure.start,
      );
      const prelude = excerpt({ start: closure.start, end: keyword });
      const signature = excerpt({ start: keyword + "function".length, end: parameterList.end });
      const returns = returnType ? `: ${file.text(returnType)}` : "";
      const arrow = php`${prelude}fn${signature}${returns} => ${statement.value}`;
      const lines = lineCountOf(parameterList, file) + lineCountOf(statement.value, file) - 1;
      if (lines > MOST_LINES || !fitsIn(closure, arrow, file)) return file.skip(closure, TOO_LONG);
      file.replace(closure, arrow);
    },
  },
});

function obstacleTo(closure: Closure, file: TransformFile): string | undefined {
  if (closure.uses.some(({ byRef }) => byRef)) return "it takes a variable by reference";
  const scope = file.scopeOfFunction(closure);
  if (scope.exposesVariables || scope.compacted.size > 0) return "it reads variables by name";
  const bound = new Set([...closure.parameters, ...closure.uses].map(({ variable }) => variable.name));
  const own = scope.names.filter((name) => !bound.has(name) && name !== "this" && !SUPERGLOBALS.has(name));
  if (own.some((name) => mayBeSet(name, file.scopeOf(closure), file))) {
    return "a variable of its own would be captured from outside";
  }
  const unread = closure.uses.filter(({ variable }) => scope.occurrences(variable.name).length === 1);
  if (unread.some(({ variable }) => file.typeOf(variable).mayBe("object", "array", "resource"))) {
    return "it keeps alive a value that it never reads";
  }
  return undefined;
}

function mayBeSet(name: string, scope: Scope, file: TransformFile): boolean {
  const { owner } = scope;
  if (owner.kind === "program" || scope.acceptsVariables || scope.occurrences(name).length > 0) return true;
  return owner.kind === "arrowFunction" && mayBeSet(name, file.scopeOf(owner), file);
}

function isInConstantExpression(node: Node): boolean {
  let above = node.parent;
  while (above && !isFunctionLike(above) && !HOLDS_CONSTANT_EXPRESSIONS.has(above.kind)) above = above.parent;
  return above !== null && !isFunctionLike(above);
}
