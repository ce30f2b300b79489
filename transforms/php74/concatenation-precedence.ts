import { defineTransform, isWrittenForPhp7, outerRange, type Binary, type Node, type Range } from "phplift/transform";
import { parenthesise } from "../shared/parenthesise.js";

const SHIFTS = new Set(["<<", ">>"]);
const RIVALS = new Set([".", "+", "-", ...SHIFTS]);

/** An operand, and the operator written before it. */
interface Term {
  operator: string;
  range: Range;
}

export default defineTransform({
  id: "concatenation-precedence",
  since: "7.4",
  runsFrom: "5.3",
  summary: "Keep the PHP 7 meaning of `.` beside `+`, `-`, `<<` or `>>`, which PHP 8.0 binds the other way.",
  description: "The source is PHP 7 if `--from`, composer.json or the target says so, or if PHP 8 refuses the file.",
  example: { before: "echo $tens . $units + 1;", after: "echo ($tens . $units) + 1;" },
  holdsBack: ["it is not known whether the code runs on PHP 7 or PHP 8 now"],
  fixes: {
    deprecated: "7.4",
    changed: "8.0",
    advice: "`+`, `-` and shifts now bind tighter than `.`, so add parentheses to say which comes first.",
  },
  visit: {
    binary(chain, file) {
      if (!RIVALS.has(chain.operator) || (!chain.parens && isRival(chain.parent))) return;
      if (!continuesChain(chain.left) && !continuesChain(chain.right)) return;
      const groups = php7Groups(termsOf(chain));
      if (groups.length === 0) return;
      const isPhp7 = isWrittenForPhp7(file);
      if (isPhp7 === undefined) return file.skip(chain, "without --from, the code may be meant for PHP 7 or for PHP 8");
      if (isPhp7) parenthesise(file, groups);
    },
  },
});

function isRival(node: Node | null): node is Binary {
  return node?.kind === "binary" && RIVALS.has(node.operator);
}

function continuesChain(node: Node): boolean {
  return !node.parens && isRival(node);
}

/** In source order, which is the same whichever way the chain was parsed. */
function termsOf(chain: Binary): Term[] {
  const terms: Term[] = [];
  const pending: [string, Node][] = [["", chain]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [operator, node] = next;
    if (isRival(node) && (node === chain || !node.parens))
      pending.push([node.operator, node.right], [operator, node.left]);
    else terms.push({ operator, range: outerRange(node) });
  }
  return terms;
}

/** The concatenations that PHP 7 finishes before an operator which PHP 8 would apply first. */
function php7Groups(terms: readonly Term[]): Range[] {
  const hasShift = terms.some(({ operator }) => SHIFTS.has(operator));
  const groups: Range[] = [];
  let { start } = terms[0]!.range;
  terms.forEach(({ operator, range }, index) => {
    if (SHIFTS.has(operator)) start = range.start;
    const following = terms[index + 1]?.operator;
    if (operator === "." && following !== "." && (following || hasShift)) groups.push({ start, end: range.end });
  });
  return groups;
}
