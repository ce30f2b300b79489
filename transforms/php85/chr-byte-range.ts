import {
  argumentFor,
  boundsOf,
  contains,
  defineTransform,
  findAll,
  literalInteger,
  php,
  type Expression,
  type Node,
  type TransformFile,
  type Variable,
} from "phplift/transform";

const NAMES_A_BYTE = /byte|ascii|ord|char/i;

export default defineTransform({
  id: "chr-byte-range",
  since: "8.5",
  runsFrom: "5.3",
  summary: "Mask with `& 0xFF` a number that can be out of range for `chr`, as `chr` itself did.",
  description: `
    Most arguments are in range already, so only those are changed that show signs of leaving it: a constant or
    arithmetic whose bounds lie outside 0 to 255, a number that is being split into bytes, or an \`int\` parameter.
    A value that the function compares with a bound is taken to be checked.`,
  example: {
    before: "$bytes = chr($length >> 8) . chr($length);",
    after: "$bytes = chr(($length >> 8) & 0xFF) . chr($length & 0xFF);",
  },
  calls: {
    chr(call, file) {
      const code = argumentFor(call, 0, "codepoint")?.value;
      if (!code) return;
      const [low, high] = boundsOf(file, code);
      if (low >= 0 && high <= 255) return;
      const literal = literalInteger(code);
      if (literal !== undefined) return file.replace(code, php`${((literal % 256) + 256) % 256}`);
      const isAlwaysOut = high < 0 || low > 255;
      if (!isAlwaysOut && findAll(code, "variable").some((variable) => isCompared(variable, file))) return;
      if (!isAlwaysOut && high <= 255 && !contains(code, isSubtraction)) return;
      const isBounded = Number.isFinite(low) && Number.isFinite(high);
      if (!isBounded && !isWide(code, file)) return;
      file.replace(code, code.kind === "binary" ? php`(${code}) & 0xFF` : php`${code} & 0xFF`);
    },
  },
});

/** Without one, a remainder is taken not to be negative. */
function isSubtraction(node: Node): boolean {
  return (node.kind === "binary" || node.kind === "unary") && node.operator === "-";
}

function usesOf(variable: Variable, file: TransformFile): readonly Variable[] {
  return file.scopeOf(variable).occurrences(variable.name);
}

function isCompared(variable: Variable, file: TransformFile): boolean {
  return usesOf(variable, file).some(({ parent }) => {
    if (parent?.kind !== "binary" || !/^[<>]=?$/.test(parent.operator)) return false;
    // The bounds of a counter have taken its loop's test into account.
    return parent.parent?.kind !== "for" || !Number.isFinite(boundsOf(file, variable)[1]);
  });
}

function isWide(code: Expression, file: TransformFile): boolean {
  if (code.kind === "unary") return code.operator === "~";
  if (code.kind === "binary" && (code.operator === ">>" || code.operator === "<<")) return true;
  if (code.kind === "variable" && usesOf(code, file).some(isShiftedByBytes)) return true;
  const isArithmetic = code.kind === "binary" && /^[-+*]$/.test(code.operator);
  const isNumberFromOutside = (node: Node): boolean =>
    node.kind === "variable" && (node === code || node.parent?.kind === "binary") && isIntParameter(node, file);
  return (code.kind === "variable" || isArithmetic) && contains(code, isNumberFromOutside);
}

function isShiftedByBytes(use: Variable): boolean {
  const { parent } = use;
  if (parent?.kind === "assign") return parent.operator === ">>=" && literalInteger(parent.value) === 8;
  return parent?.kind === "binary" && parent.operator === ">>" && (literalInteger(parent.right) ?? 0) >= 8;
}

function isIntParameter(variable: Variable, file: TransformFile): boolean {
  const [first] = usesOf(variable, file);
  return first?.parent?.kind === "parameter" && !NAMES_A_BYTE.test(variable.name) && file.typeOf(first).is("int");
}
