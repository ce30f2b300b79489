import {
  defineTransform,
  isSameCode,
  join,
  literalInteger,
  php,
  positionalArguments,
  type Call,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { argumentsOf } from "../shared/builtin-calls.js";
import { Temporaries } from "./multibyte-first-letter/temporaries.js";

export default defineTransform({
  id: "multibyte-first-letter",
  since: "8.4",
  tier: "unsafe",
  summary: "Call `mb_ucfirst` and `mb_lcfirst` in place of their hand-written idiom.",
  description: "The parts may be kept in variables that are set just before and used for nothing else.",
  example: {
    before: "$title = mb_strtoupper(mb_substr($title, 0, 1)) . mb_substr($title, 1);",
    after: "$title = mb_ucfirst($title);",
  },
  holdsBack: ["the string has side effects, which happened twice", "the calls name different encodings"],
  assumes: `
    The string is valid in its encoding, and title case will do for upper case. They differ for a few first letters:
    \`ß\` becomes \`Ss\` rather than \`SS\`, and Georgian stays as it is.`,
  calls: {
    mb_strtoupper: (call, file) => convert(call, "mb_ucfirst", file),
    mb_strtolower: (call, file) => convert(call, "mb_lcfirst", file),
  },
});

function convert(conversion: Call, replacement: string, file: TransformFile): void {
  const temporaries = new Temporaries(file);
  const head = temporaries.useOf(conversion);
  const tail = operandAfter(head);
  const [letter, encoding] = positionalArguments(conversion) ?? [];
  const [text, from, length, letterEncoding] = argumentsOf(temporaries.valueOf(letter), "mb_substr", file);
  const [sameText, restFrom, restLength, restEncoding] = argumentsOf(temporaries.valueOf(tail), "mb_substr", file);
  if (!tail || !text || !sameText || !isSameCode(text, sameText)) return;
  if (literalInteger(from) !== 0 || literalInteger(length) !== 1 || literalInteger(restFrom) !== 1) return;
  const [measured, lengthEncoding] = argumentsOf(temporaries.valueOf(restLength), "mb_strlen", file);
  if (restLength && restLength.kind !== "null" && !(measured && isSameCode(measured, text))) return;

  const encodings = [letterEncoding, restEncoding, ...(measured ? [lengthEncoding] : [])];
  if (!encodings.every((other) => (other && encoding ? isSameCode(other, encoding) : other === encoding))) {
    return file.skip(head, "the calls name different encodings");
  }
  const operands = encoding ? [text, encoding] : [text];
  if (operands.some((operand) => file.effectsOf(operand) === "some"))
    return file.skip(head, "an argument has side effects");
  if (!temporaries.remove(head.parent!)) return;
  const call = php`${file.spellBuiltin(replacement, conversion)!}(${join(operands, ", ")})`;
  if (head.parent === tail.parent) file.replace(head.parent!, call);
  else file.replaceRange({ start: head.start, end: tail.end }, call);
}

/** The operand that is concatenated right after this one. */
function operandAfter(node: Expression): Expression | undefined {
  const { parent } = node;
  if (parent?.kind !== "binary" || parent.operator !== "." || node.parens) return undefined;
  const joint = parent.left === node ? parent : parent.parens ? undefined : parent.parent;
  const isJoined = joint?.kind === "binary" && joint.operator === "." && joint.right.start > node.start;
  return isJoined && !joint.right.parens ? joint.right : undefined;
}
