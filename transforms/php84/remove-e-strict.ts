import {
  contains,
  defineTransform,
  literalString,
  php,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "remove-e-strict",
  since: "8.4",
  summary: "Drop `E_STRICT` from masks of error levels, and write its value, 2048, elsewhere.",
  description: `
    PHP raises no error of that level any more, and \`E_ALL\` no longer holds it. The constant goes where it is taken out
    of \`E_ALL\`, and from a mask that is handed straight to PHP. Anywhere else the number itself may be seen.`,
  example: { before: "error_reporting(E_ALL & ~E_STRICT);", after: "error_reporting(E_ALL);" },
  visit: {
    constant(constant, file) {
      if (!isConstant(constant, "E_STRICT", file)) return;
      const { parent } = constant;
      const term = parent?.kind === "unary" && parent.operator === "~" ? parent : constant;
      const mask = term.parent;
      if (mask?.kind === "binary" && (term === constant ? /^[|^]$/ : /^&$/).test(mask.operator)) {
        const rest = mask.left === term ? mask.right : mask.left;
        const isTakenOut = mask.operator !== "|" && isPartOfAll(rest, file);
        if (isTakenOut || isGivenToPhp(mask, file)) return file.replace(mask, rest);
      }
      file.replace(constant, php`2048`);
    },
  },
});

function isConstant(node: Node, name: string, file: TransformFile): boolean {
  return node.kind === "constant" && node.name.text.endsWith(name) && file.builtinConstant(node)?.name === name;
}

/** `E_ALL`, or what is left of it after other levels were taken out. */
function isPartOfAll(node: Expression, file: TransformFile): boolean {
  if (node.kind !== "binary") return isConstant(node, "E_ALL", file);
  const takesOut = node.operator === "&" || (node.operator === "^" && node.right.kind === "constant");
  return takesOut && isPartOfAll(node.left, file) && !contains(node, (part) => isConstant(part, "E_STRICT", file));
}

function isGivenToPhp(mask: Expression, file: TransformFile): boolean {
  let whole: Node = mask;
  while (
    whole.parent?.kind === "binary"
      ? /^[&|^]$/.test(whole.parent.operator)
      : whole.parent?.kind === "unary" && whole.parent.operator === "~"
  )
    whole = whole.parent!;
  const call = whole.parent?.kind === "argument" ? whole.parent.parent : undefined;
  if (call?.kind !== "call") return false;
  const name = file.builtinName(call);
  if (name === "ini_set") return literalString(call.args[0]?.value) === "error_reporting";
  return name === "error_reporting" || name === "set_error_handler";
}
