import {
  defineTransform,
  everySource,
  literalString,
  php,
  someSource,
  type Expression,
  type TransformFile,
  type Update,
} from "phplift/transform";

/** Such a string is no number, and no count of increments makes it one. */
const LABEL = /^[a-z][a-z\d]*$/i;

export default defineTransform({
  id: "string-increment",
  since: "8.5",
  runsFrom: "8.3",
  summary: "Call `str_increment` in place of `++` on a string of letters.",
  example: {
    before: "for ($column = 'A'; $column !== 'AA'; $column++) {}",
    after: "for ($column = 'A'; $column !== 'AA'; $column = str_increment($column)) {}",
  },
  holdsBack: [
    "the value may also be a number, a numeric or empty string, or hold other characters, where the two differ",
    "the old value of `$a++` is used",
  ],
  fixes: { deprecated: "8.5", advice: "++ is applied to a string of letters; use str_increment()." },
  visit: {
    update(update, file) {
      const { operand } = update;
      if (update.operator !== "++" || !/^(variable|property|staticProperty)$/.test(operand.kind)) return;
      const isLabel = (node: Expression, depth: number): boolean | undefined =>
        depth > 0 || (node.kind !== "string" && node.kind !== "classConstant") ? undefined : holdsLabel(node, file);
      if (!someSource(file, operand, isLabel) || !file.typeOf(operand).mayBe("string")) return;
      const isAlwaysLabel =
        holdsLabel(operand, file) ||
        everySource(file, operand, (node, depth) => isIncrement(node, file) || isLabel(node, depth));
      if (!isAlwaysLabel) return file.skip(update, "the value may be something other than letters");
      if (!update.prefix && !isResultUnused(update)) return file.skip(update, "the old value is used");
      file.replace(update, php`${operand} = ${file.spellBuiltin("str_increment", update)!}(${operand})`);
    },
  },
});

function holdsLabel(node: Expression, file: TransformFile): boolean {
  const value = literalString(node) ?? file.typeOf(node).value;
  return typeof value === "string" && LABEL.test(value);
}

/** A step from one label to the next, in either spelling. */
function isIncrement(node: Expression, file: TransformFile): boolean {
  if (node.kind === "update") return node.operator === "++";
  if (node.kind !== "call" || node.parent?.kind !== "assign" || file.builtinName(node) !== "str_increment")
    return false;
  return node.args.length === 1 && file.text(node.args[0]!) === file.text(node.parent.target);
}

function isResultUnused(update: Update): boolean {
  const { parent } = update;
  return parent?.kind === "expressionStatement" || (parent?.kind === "for" && parent.test.at(-1) !== update);
}
