import {
  contains,
  defineTransform,
  isSameName,
  php,
  someSource,
  walkOwnCode,
  type Block,
  type Return,
  type Statement,
  type TransformFile,
  type Type,
} from "phplift/transform";
import { directHookCalls } from "../shared/direct-hook-calls.js";

export default defineTransform({
  id: "debug-info-array",
  since: "8.5",
  runsFrom: "7.0",
  summary: "Return an empty array from `__debugInfo` where it returned null.",
  example: {
    before: "class Secret { public function __debugInfo() { return null; } }",
    after: "class Secret { public function __debugInfo() { return []; } }",
  },
  holdsBack: [
    "the project calls `__debugInfo` itself and could tell the difference",
    "the return type allows no array",
  ],
  fixes: { deprecated: "8.5", advice: "__debugInfo() can return null; return an empty array instead." },
  facts: [directHookCalls],
  visit: {
    method(method, file) {
      const { name, body, returnType } = method;
      if (!body || !name.name.startsWith("__") || !isSameName(name.name, "__debugInfo")) return;
      const declared = file.typeFromText(returnType ? file.typeText(returnType) : undefined, method);
      if (!declared.mayBe("null")) return;
      const returns: Return[] = [];
      walkOwnCode(
        method,
        (node) => void (node.kind === "return" && givesNull(node, declared, file) && returns.push(node)),
      );
      const fallsOff = !returnType && !alwaysLeaves(body, file);
      if (returns.length === 0 && !fallsOff) return;
      if (!declared.mayBe("array")) return file.skip(name, "the return type allows no array");
      if (file.project.facts(directHookCalls, "__debuginfo").length > 0)
        return file.skip(name, "the project calls __debugInfo itself");
      for (const { value, start } of returns) {
        if (value) file.replace(value, value.kind === "null" ? php`[]` : php`${value} ?? []`);
        else file.insertAt(start + "return".length, " []");
      }
      if (fallsOff) appendReturn(body, file);
    },
  },
});

function givesNull({ value }: Return, declared: Type, file: TransformFile): boolean {
  if (!value) return true;
  const type = file.typeOf(value);
  if (!type.mayBe("null")) return false;
  return (
    type.isKnown ||
    declared.isKnown ||
    someSource(file, value, (node, depth) => (depth === 0 && node.kind === "null") || undefined)
  );
}

function alwaysLeaves(statement: Statement | null | undefined, file: TransformFile): boolean {
  switch (statement?.kind) {
    case "return":
      return true;
    case "expressionStatement":
      return file.neverReturns(statement.expression);
    case "block":
      return statement.body.some((inner) => alwaysLeaves(inner, file));
    case "if":
      return alwaysLeaves(statement.then, file) && alwaysLeaves(statement.else, file);
    case "try":
      return [statement, ...statement.catches].every(({ body }) => alwaysLeaves(body, file));
    case "switch":
      return (
        statement.cases.some(({ test }) => !test) &&
        alwaysLeaves(statement.cases.at(-1)?.body.at(-1), file) &&
        !contains(statement, ({ kind }) => kind === "break" || kind === "continue")
      );
    default:
      return false;
  }
}

function appendReturn(body: Block, file: TransformFile): void {
  const last = body.body.at(-1);
  if (last) return file.insertAfter(last, php`return [];`);
  const comments = file.tree.commentsIn(body);
  if (comments.length > 0) return file.insertAt(comments.at(-1)!.end, "\nreturn [];");
  file.replaceRange(body, file.text(body).includes("\n") ? php`{\n    return [];\n}` : php`{ return []; }`);
}
