import { outerRange, type Binary, type Expression, type Piece, type TransformFile } from "phplift/transform";
import { connectiveOf } from "./conditions.js";

/** Two operands that stand side by side in a run of `&&`, or of `||`. */
export interface Neighbours {
  node: Binary;
  connective: "&&" | "||";
  first: Expression;
  second: Expression;
}

/** The operands on either side of this very operator. */
export function neighboursAt(node: Binary): Neighbours | undefined {
  const connective = connectiveOf(node);
  if (!connective) return undefined;
  const { left, right, operator } = node;
  const first = left.kind === "binary" && left.operator === operator && !left.parens ? left.right : left;
  return { node, connective, first, second: right };
}

/** Puts one test in the place of both. It must bind tighter than `&&`. */
export function replaceNeighbours({ node, first, second }: Neighbours, test: Piece, file: TransformFile): void {
  if (first === node.left) file.replace(node, test);
  else file.replaceRange({ start: outerRange(first).start, end: outerRange(second).end }, test);
}
