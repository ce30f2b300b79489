import {
  defineTransform,
  join,
  literalInteger,
  nextStatement,
  php,
  positionalArguments,
  type Call,
  type Expression,
  type Node,
  type ExpressionStatement,
  type TransformFile,
} from "phplift/transform";
import { equalityAround, isCondition, replaceTest } from "../shared/conditions.js";

export default defineTransform({
  id: "json-validate",
  since: "8.3",
  summary: "Call `json_validate` where JSON is decoded only to see whether it is valid.",
  description: `
    \`json_last_error\` answers the same afterwards, with one exception: a key that starts with \`\\u0000\` is valid
    JSON, though \`json_decode\` cannot make a property of it.`,
  example: {
    before: `
      json_decode($text);
      return json_last_error() === JSON_ERROR_NONE;`,
    after: "return json_validate($text);",
  },
  holdsBack: [
    "the decoded value is used",
    "other code runs between the decoding and the test, or the test is not always reached",
    "there are flags that `json_validate` does not take",
  ],
  calls: {
    json_decode(call, file) {
      const statement = discardingStatement(call);
      const next = statement && nextStatement(statement);
      const lastError = next && firstEvaluated(next);
      if (!statement || lastError?.kind !== "call" || file.builtinName(lastError) !== "json_last_error") return;
      const test = validityTest(lastError, file);
      const stored = statement.expression.kind === "assign" ? statement.expression.target : undefined;
      if (!test || (stored?.kind === "variable" && file.scopeOf(stored).isUsedElsewhere(stored))) return;

      const [json, associative, ...limits] = positionalArguments(call) ?? [];
      const flags = limits[1];
      const hasOtherFlags =
        flags && literalInteger(flags) !== 0 && !isConstant(flags, "JSON_INVALID_UTF8_IGNORE", file);
      if (!json || hasOtherFlags || (associative && !file.isPure(associative))) {
        return file.skip(call, "`json_validate` does not take these arguments");
      }
      const validate = php`${file.spellBuiltin("json_validate", call)!}(${join([json, ...limits], ", ")})`;
      file.remove(statement);
      replaceTest(test.node, validate, !test.isValid, file);
    },
  },
});

/** The statement that is just this call, perhaps silenced or assigned to a variable. */
function discardingStatement(call: Call): ExpressionStatement | undefined {
  let above = call.parent;
  if (above?.kind === "unary" && above.operator === "@") above = above.parent;
  if (above?.kind === "assign" && above.operator === "=" && above.target.kind === "variable") above = above.parent;
  return above?.kind === "expressionStatement" ? above : undefined;
}

/** What a statement evaluates first and for certain, constants aside. */
function firstEvaluated(node: Node): Node | undefined {
  switch (node.kind) {
    case "binary":
      return firstEvaluated(isErrorCode(node.left) && /^[!=]==?$/.test(node.operator) ? node.right : node.left);
    case "assign":
      return node.operator === "=" && node.target.kind === "variable" ? firstEvaluated(node.value) : undefined;
    case "expressionStatement":
    case "return":
    case "if":
    case "ternary":
    case "unary":
      return node.firstChild ? firstEvaluated(node.firstChild) : undefined;
    default:
      return node;
  }
}

function isErrorCode({ kind }: Expression): boolean {
  return kind === "constant" || kind === "integer";
}

function validityTest(lastError: Call, file: TransformFile): { node: Expression; isValid: boolean } | undefined {
  if (isCondition(lastError)) return { node: lastError, isValid: false };
  const equality = equalityAround(lastError);
  if (!equality) return undefined;
  const isNone = literalInteger(equality.other) === 0 || isConstant(equality.other, "JSON_ERROR_NONE", file);
  return isNone ? { node: equality.node, isValid: !equality.isNegated } : undefined;
}

function isConstant(node: Expression, name: string, file: TransformFile): boolean {
  return node.kind === "constant" && file.constantNameOf(node) === name;
}
