import {
  findAll,
  isExpression,
  isOpenEnded,
  needsParentheses,
  parseFragment,
  PRECEDENCE,
  precedenceOf,
  type Expression,
  type Node,
  type Tree,
} from "../../syntax/index.js";
import type { Code, Piece } from "./code.js";

const PLACEHOLDER = "__phplift";

/** What the printer must know of a piece of code's grammar. */
export interface Shape {
  /** Its top operator, if it is an expression. */
  root: Expression | undefined;
  /** How many statements it is, if it is statements. */
  statements: readonly Node[] | undefined;
  /** For each operand in the order of printing, whether it needs parentheses. */
  wraps: boolean[];
}

/** Finds where parentheses are needed by parsing the code with a placeholder for each operand. */
export class Shapes {
  private readonly known = new Map<Code, Shape>();

  constructor(private readonly tree: Tree) {}

  of(code: Code): Shape {
    let shape = this.known.get(code);
    if (!shape) this.known.set(code, (shape = this.analyse(code)));
    return shape;
  }

  /** The expression that a piece is, if it stands in the code around it as one operand. */
  operandOf(piece: Piece): Expression | undefined {
    if (typeof piece === "string" || piece.kind === "verbatim" || piece.kind === "comment" || piece.kind === "excerpt")
      return undefined;
    if (piece.kind !== "code") return isExpression(piece) ? piece : undefined;
    const root = piece.isSpliced ? undefined : this.of(piece).root;
    // A bare word may as well be a type or a name.
    return root?.kind === "constant" ||
      root?.kind === "null" ||
      root?.kind === "boolean" ||
      /^[\w\\|&]+$/.test(this.skeleton(piece, []).replaceAll(" ", ""))
      ? undefined
      : root;
  }

  private analyse(code: Code): Shape {
    const operands: Expression[] = [];
    const parsed = parseSkeleton(this.skeleton(code, operands));
    const slots = new Map(parsed ? findAll(parsed, "variable").map((slot) => [slot.name, slot]) : []);
    const wraps = operands.map((operand, index) => {
      const slot = slots.get(PLACEHOLDER + index);
      return slot
        ? needsWrapping(operand, slot)
        : precedenceOf(operand) < PRECEDENCE.assign && operand.kind === "binary";
    });
    if (parsed?.kind === "program") return { root: undefined, statements: parsed.body, wraps };
    const isOneOperand = parsed?.kind === "variable" && parsed.name === `${PLACEHOLDER}0` && !parsed.parens;
    return { root: isOneOperand ? operands[0] : parsed?.parens ? PARENTHESISED : parsed, statements: undefined, wraps };
  }

  private skeleton(code: Code, operands: Expression[]): string {
    const texts = code.parts.map((piece) => {
      if (typeof piece === "string") return piece;
      const operand = this.operandOf(piece);
      if (operand) return `$${PLACEHOLDER}${operands.push(operand) - 1} `;
      if (piece.kind === "code") return this.skeleton(piece, operands);
      return piece.kind === "verbatim" ? piece.text : piece.kind === "comment" ? " " : this.tree.text(piece);
    });
    return texts.join("");
  }
}

const MOST_SKELETONS = 2000;
const skeletons = new Map<string, ReturnType<typeof parseFragment>>();

/** A transform writes the same few templates again and again. */
function parseSkeleton(text: string): ReturnType<typeof parseFragment> {
  if (text.length > 200) return parseFragment(text);
  if (skeletons.size >= MOST_SKELETONS) skeletons.clear();
  if (!skeletons.has(text)) skeletons.set(text, parseFragment(text));
  return skeletons.get(text);
}

const PARENTHESISED = parseFragment(`$${PLACEHOLDER}`) as Expression;

function needsWrapping(operand: Expression, slot: Node): boolean {
  if (slot.parens) return false;
  const isUnderOperator = slot.parent !== null && precedenceOf(slot.parent) < PRECEDENCE.primary;
  const bindsTightly = isUnderOperator && precedenceOf(slot.parent!) > PRECEDENCE.assign;
  // Parentheses that the author wrote around an operator's operand stay, needed or not.
  const wasWrapped = operand.parens !== null && precedenceOf(operand) < PRECEDENCE.not && bindsTightly;
  return needsParentheses(operand, slot) || wasWrapped || (bindsTightly && isOpenEnded(operand));
}
