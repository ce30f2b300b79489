import {
  argumentFor,
  defineTransform,
  isInside,
  literalInteger,
  literalString,
  php,
  quoteString,
  reachingWrites,
  someSource,
  verbatim,
  type Call,
  type Expression,
  type TransformFile,
  type Variable,
} from "phplift/transform";

const NAMES_A_BYTE = /^(b|c|ch|chr)\d*$|char|byte|letter|digit/i;
const GIVES_TEXT = /^(md5|sha1|hash|hash_hmac|mb_substr|mb_chr|[lr]?trim|sprintf|implode|fgets|uniqid|bin2hex)$/;
const KEEPS_LENGTH = /^(strto(lower|upper)|[ul]cfirst|strrev)$/;

export default defineTransform({
  id: "ord-single-byte",
  since: "8.5",
  runsFrom: "7.0",
  summary: "Give `ord` just the first byte of a string that can be longer or empty.",
  description: `
    Most arguments are one byte already, so only those are changed that show signs of another length: a literal, a
    concatenation, a hash, a longer substring, a string parameter whose name speaks of no character, or a variable
    whose later bytes are read. The empty string still gives 0.`,
  example: {
    before: "function bucket(string $name) { return ord($name) % 8; }",
    after: 'function bucket(string $name) { return ord($name[0] ?? "\\0") % 8; }',
  },
  holdsBack: ["the value may be a number, whose first digit `ord` reads but an offset does not"],
  fixes: { deprecated: "8.5", advice: "ord() can get a string that is not one byte long; pass it the first byte." },
  calls: {
    ord(call, file) {
      const given = argumentFor(call, 0, "character")?.value;
      if (!given) return;
      const hasFallback =
        given.kind === "binary" && given.operator === "??" && /^\0?$/.test(literalString(given.right) ?? "-");
      const text = hasFallback ? given.left : given;
      if (hasFallback && text.kind === "offset") {
        if (literalString(given.right) === "") file.replace(given.right, php`"\\0"`);
        return;
      }
      const literal = literalString(text);
      if (literal === "") return file.replace(call, php`0`);
      if (literal !== undefined) {
        if (literal.length > 1) file.replace(text, verbatim(quoteByte(literal[0]!)));
        return;
      }
      if (
        !someSource(file, text, (node, depth) =>
          depth > 0 || (node !== text && isInside(text, node)) ? false : hasOtherLength(node, file),
        )
      )
        return;
      if (text.kind === "variable" && isLengthTested(text, file)) return;
      // False and null, which string functions give on failure, are the empty string to `ord`.
      if (!file.typeOf(text).is("string", "false", "null")) {
        const isLonger = text.kind === "variable" ? readsLaterByte(text, file) : hasOtherLength(text, file);
        return isLonger ? file.skip(call, "the value may be no string") : undefined;
      }
      const isBare = /^(variable|property|staticProperty|offset|call|methodCall|staticCall)$/.test(text.kind);
      file.replace(given, isBare ? php`${text}[0] ?? "\\0"` : php`(${text})[0] ?? "\\0"`);
    },
  },
});

function quoteByte(byte: string): string {
  return byte < "\x7f" ? quoteString(byte) : `"\\x${byte.charCodeAt(0).toString(16).toUpperCase()}"`;
}

function hasOtherLength(node: Expression, file: TransformFile): boolean | undefined {
  const { value } = node.kind === "offset" ? { value: undefined } : file.typeOf(node);
  if (typeof value === "string") return value.length > 1 || (value === "" && node.kind !== "string");
  switch (node.kind) {
    case "template":
      return node.parts.length > 1;
    case "binary":
      return node.operator === ".";
    case "call":
      return givesOtherLength(node, file);
    case "variable":
      if (node.parent?.kind !== "parameter") return readsLaterByte(node, file) || undefined;
      return file.typeOf(node).is("string", "null") && !NAMES_A_BYTE.test(node.name);
    default:
      return false;
  }
}

function givesOtherLength(call: Call, file: TransformFile): boolean {
  const name = file.builtinName(call) ?? "";
  const [first, second, third] = call.args.map(({ value }) => value);
  if (first && KEEPS_LENGTH.test(name))
    return first.kind === "variable" ? isTextParameter(first, file) : hasOtherLength(first, file) === true;
  if (name === "substr") return third ? (literalInteger(third) ?? 1) !== 1 : literalInteger(second) !== -1;
  return GIVES_TEXT.test(name);
}

function isTextParameter(variable: Variable, file: TransformFile): boolean {
  const [write, ...others] = reachingWrites(file, variable);
  return (
    write?.parent?.kind === "parameter" &&
    others.length === 0 &&
    hasOtherLength(write, file) === true &&
    !isLengthTested(variable, file)
  );
}

function readsLaterByte(variable: Variable, file: TransformFile): boolean {
  return file
    .scopeOf(variable)
    .occurrences(variable.name)
    .some((use) => use.parent?.kind === "offset" && use.parent.base === use && literalInteger(use.parent.index) === 1);
}

/** Whether the function compares the variable's `strlen` with 1 or tests for a second byte, and so has thought of it. */
function isLengthTested(variable: Variable, file: TransformFile): boolean {
  return file
    .scopeOf(variable)
    .occurrences(variable.name)
    .some(({ parent }) => {
      if (parent?.kind === "offset") return parent.parent?.kind === "isset" && literalInteger(parent.index) === 1;
      const test = file.builtinName(parent?.parent) === "strlen" ? parent?.parent?.parent : undefined;
      return (
        test?.kind === "binary" &&
        /^[=!]=/.test(test.operator) &&
        [test.left, test.right].some((side) => literalInteger(side) === 1)
      );
    });
}
