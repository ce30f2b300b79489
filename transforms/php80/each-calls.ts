import {
  contains,
  defineTransform,
  isSameCode,
  join,
  php,
  positionalArguments,
  type ArrayLiteral,
  type Call,
  type Code,
  type Expression,
  type TransformFile,
  type While,
} from "phplift/transform";
import { hidesDifferences, rewindBefore } from "./each-calls/foreach-loop.js";

type Step = (name: "key" | "current" | "next") => Code;

export default defineTransform({
  id: "each-calls",
  since: "8.0",
  runsFrom: "5.5",
  summary: "Replace `each`, which PHP 8.0 removed, with `foreach` or with `key`, `current` and `next`.",
  description: `
    A loop becomes \`foreach\` if it starts at the first element, leaves the array alone, and nothing later reads the
    pointer, the key or the value. Other calls move the pointer just as \`each\` did.`,
  example: {
    before: `
      function show(array $ages) {
          reset($ages);
          while (list($name, $age) = each($ages)) { echo $name, $age; }
      }`,
    after: `
      function show(array $ages) {
          foreach ($ages as $name => $age) { echo $name, $age; }
      }`,
  },
  holdsBack: ["the array is computed, so that it cannot be named several times", "the argument is an object"],
  assumes: "no other code reads a global's or a property's pointer, or a global key or value, after the loop",
  fixes: {
    deprecated: "7.2",
    removed: "8.0",
    advice: "Replace `each` with `foreach`, or with `key`, `current` and `next`.",
  },
  calls: {
    each(call, file) {
      const [array] = positionalArguments(call) ?? [];
      if (!array || !isRepeatable(array)) return file.skip(call, "the array is computed");
      if (file.typeOf(array).is("object")) return file.skip(call, "it walks an object");
      const step: Step = (name) => php`${file.spellBuiltin(name, call)!}(${array})`;
      const whole = call.parent?.kind === "unary" && call.parent.operator === "@" ? call.parent : call;
      const { parent } = whole;
      if (parent?.kind === "expressionStatement") return file.replace(call, step("next"));
      const sentinel =
        parent?.kind === "assign" && parent.target.kind === "array" ? falseComparedWith(parent) : undefined;
      if (
        parent?.kind !== "assign" ||
        parent.target.kind !== "array" ||
        !isPair(parent.target) ||
        !(sentinel || isDiscardedOrTested(parent))
      )
        return spellOutElement(call, array, step, file);
      const loop = parent.parent?.kind === "while" ? parent.parent : undefined;
      if (loop && becomesForeach(loop, parent.target, array, call, file)) return;
      const pair = php`${step("key")} === null ? null : [${step("key")}, ${step("current")}, ${step("next")}]`;
      file.replace(call, pair);
      // PHP 8.5 warns when false is destructured.
      if (sentinel) file.replace(sentinel, "null");
    },
  },
});

function isRepeatable(node: Expression): boolean {
  switch (node.kind) {
    case "offset":
      return isRepeatable(node.base) && ["variable", "string", "integer"].includes(node.index?.kind ?? "");
    case "property":
      return node.name.kind === "identifier" && isRepeatable(node.object);
    case "staticProperty":
      return node.name.kind === "identifier" && node.class.kind === "name";
    default:
      return node.kind === "variable";
  }
}

function isDiscardedOrTested({ parent }: Expression): boolean {
  if (parent?.kind === "unary")
    return parent.operator === "!" || (parent.operator === "@" && isDiscardedOrTested(parent));
  if (parent?.kind === "binary") return ["&&", "||", "and", "or"].includes(parent.operator);
  return ["expressionStatement", "while", "doWhile", "if", "for"].includes(parent!.kind);
}

function falseComparedWith({ parent }: Expression): Expression | undefined {
  if (parent?.kind !== "binary" || !/^[=!]==?$/.test(parent.operator)) return undefined;
  return [parent.left, parent.right].find((side) => side.kind === "boolean" && !side.value);
}

function isPair({ items }: ArrayLiteral): boolean {
  return items.length <= 2 && items.every((item) => !item?.key && !item?.byRef);
}

/** The pointer moves on in a statement of its own where there is a place for one. */
function spellOutElement(call: Call, array: Expression, step: Step, file: TransformFile): void {
  const [key, current, next] = [step("key"), step("current"), step("next")];
  const element = php`[1 => ${current}, 'value' => ${current}, 0 => ${key}, 'key' => ${key}]`;
  const assign = call.parent?.kind === "assign" ? call.parent : undefined;
  const isSeparate =
    assign && !contains(array, (node) => isSameCode(node, assign.target)) && assign.target.kind !== "array";
  const holder = isSeparate ? assign.parent : undefined;
  const first = holder?.kind === "while" && holder.body.kind === "block" ? holder.body.body[0] : undefined;
  // PHP 8.5 warns when false is destructured.
  const end = assign?.target.kind === "array" && isDiscardedOrTested(assign) ? "null" : "false";
  if (!first && holder?.kind !== "expressionStatement")
    return file.replace(call, php`${key} === null ? ${end} : [${element}, ${next}][0]`);
  file.replace(call, php`${key} === null ? ${end} : ${element}`);
  if (first) file.insertBefore(first, php`${next};`);
  else file.insertAfter(holder!, php`${next};`);
}

function becomesForeach(loop: While, pair: ArrayLiteral, array: Expression, call: Call, file: TransformFile): boolean {
  const [key, value] = pair.items.map((item) => item?.value);
  const targets = [key, value].filter((target) => target !== undefined);
  const rewind = rewindBefore(loop, array, file);
  if (!rewind || (loop.body.kind === "block" && !loop.body.braces)) return false;
  if (!targets.every((target) => target.kind === "variable")) return false;
  if (targets.some((target) => contains(array, (node) => isSameCode(node, target)))) return false;
  if (!hidesDifferences(loop, array, targets, file)) return false;
  if (array.kind !== "variable" || file.scopeOf(loop).exposesVariables) {
    if (!file.settings.unsafe) return false;
    file.assume("no other code reads the array's pointer or the loop's variables");
  }
  const head = value
    ? php`${array} as ${join(targets, " => ")}`
    : php`${file.spellBuiltin("array_keys", call)!}(${array}) as ${key!}`;
  file.replaceText({ start: loop.start, end: loop.start + "while".length }, "foreach");
  file.replaceRange(loop.test.parens ?? loop.test, head);
  if (rewind.kind === "expressionStatement" && rewind.expression.kind === "call") file.remove(rewind);
  return true;
}
