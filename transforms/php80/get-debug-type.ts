import {
  defineTransform,
  enclosing,
  isSameCode,
  memberName,
  php,
  positionalArguments,
  type Expression,
  type Ternary,
  type TransformFile,
} from "phplift/transform";
import { withoutNegation } from "../shared/conditions.js";
import { checkRepeated } from "../shared/evaluation.js";

export default defineTransform({
  id: "get-debug-type",
  since: "8.0",
  summary: "Write `get_debug_type` for a choice between `get_class` and `gettype`.",
  description: `
    The two agree on strings, arrays and objects of named classes. For the rest \`get_debug_type\` says \`int\`,
    \`float\`, \`bool\`, \`null\` and \`class@anonymous\`, so there the change is unsafe, and is made only in a message.`,
  example: {
    before: "throw new TypeError('Got ' . (is_object($v) ? get_class($v) : gettype($v)));",
    after: "throw new TypeError('Got ' . get_debug_type($v));",
  },
  holdsBack: [
    "the name may differ, and is used for more than the message of an exception",
    "the value may have side effects, which would happen once and not twice",
  ],
  assumes: "Nothing depends on how an exception's message spells a type.",
  calls: {
    is_object(call, file) {
      const { parent } = call;
      const choice = parent?.kind === "unary" ? parent.parent : parent;
      const [value] = positionalArguments(call) ?? [];
      if (!value || choice?.kind !== "ternary" || !choice.then) return;
      const { test, isNegated } = withoutNegation(choice.test);
      const [ofObject, ofOther] = isNegated ? [choice.else, choice.then] : [choice.then, choice.else];
      if (test !== call || !isClassOf(ofObject, value, file) || !isCallOn(ofOther, "gettype", value, file)) return;
      if (!checkRepeated([value], choice, file)) return;
      if (!isNamedAlike(value, file)) {
        if (!endsInMessage(choice, file)) return file.skip(choice, "get_debug_type spells some types differently");
        file.assume("nothing depends on how the message spells a type");
      }
      file.replace(choice, php`${file.spellBuiltin("get_debug_type", call)!}(${value})`);
    },
  },
});

function isClassOf(node: Expression, value: Expression, file: TransformFile): boolean {
  if (node.kind !== "classConstant") return isCallOn(node, "get_class", value, file);
  return memberName(node)?.toLowerCase() === "class" && isSameCode(node.class, value);
}

function isCallOn(node: Expression, name: string, value: Expression, file: TransformFile): boolean {
  const [argument] = (node.kind === "call" && file.builtinName(node) === name && positionalArguments(node)) || [];
  return argument !== undefined && isSameCode(argument, value);
}

function isNamedAlike(value: Expression, file: TransformFile): boolean {
  const type = file.typeOf(value);
  if (!type.is("string", "array", "object")) return false;
  const isNamed = (name: string): boolean => {
    const info = file.project.findClass(name);
    return info !== undefined && !info.isAnonymous && (type.isExact || info.isFinal === true);
  };
  return !type.mayBe("object") || type.classes?.every(isNamed) === true;
}

/** Whether the name is thrown, directly or by way of a variable that is used for nothing else. */
function endsInMessage(choice: Ternary, file: TransformFile): boolean {
  const { parent } = choice;
  if (parent?.kind !== "assign" || parent.target.kind !== "variable") return enclosing(choice, "throw") !== undefined;
  const { target } = parent;
  const uses = file
    .scopeOf(target)
    .occurrences(target.name)
    .filter((use) => use !== target);
  return uses.length > 0 && uses.every((use) => enclosing(use, "throw"));
}
