import type { Block, Comment, Node, Range } from "./nodes.js";
import type { Tree } from "./parse.js";
import { firstIndexWhere } from "./search.js";

/** A tree, and the sorted edits that turn its source into the text that is to be parsed. */
export interface Predecessor {
  tree: Tree;
  edits: readonly (Range & { text: string })[];
}

/** Hands the parser the blocks of an earlier tree that no edit touched. Taking one spoils that tree. */
export class SpareBlocks {
  /** By where each starts in the edited text. */
  private readonly blocks = new Map<number, Block>();
  private readonly comments: readonly Comment[];
  private readonly commentStarts: number[];

  constructor({ tree, edits: sortedEdits }: Predecessor) {
    const growths = [0];
    for (const { start, end, text } of sortedEdits) growths.push(growths.at(-1)! + text.length - (end - start));
    for (const block of tree.all("block")) {
      const next = firstIndexWhere(sortedEdits, (edit) => edit.end > block.start);
      const isUntouched = next === sortedEdits.length || sortedEdits[next]!.start >= block.end;
      if (isUntouched && block.braces) this.blocks.set(block.start + growths[next]!, block);
    }
    this.comments = tree.comments;
    this.commentStarts = tree.comments.map(({ start }) => start);
  }

  /** The block whose text stands at that offset, moved there. Its comments and nodes are handed over in order. */
  take(start: number, comments: Comment[], register: (node: Node) => void): Block | undefined {
    const block = this.blocks.get(start);
    if (!block) return undefined;
    this.blocks.delete(start);
    const { commentStarts } = this;
    const distance = start - block.start;
    let index = firstIndexWhere(commentStarts, (offset) => offset > block.start);
    for (; index < commentStarts.length && commentStarts[index]! < block.end; index++) {
      comments.push(this.comments[index]!);
      moveRange(this.comments[index]!, distance);
    }
    block.parent = block.nextSibling = null;
    for (let node: Node | null = firstLeafOf(block); node;) {
      if (distance !== 0) moveNode(node, distance);
      register(node);
      const sibling: Node | null = node.nextSibling;
      node = sibling ? firstLeafOf(sibling) : node.parent;
    }
    return block;
  }
}

function firstLeafOf(root: Node): Node {
  let node = root;
  for (let child = node.firstChild; child; child = child.firstChild) node = child;
  return node;
}

function moveRange(range: Range, distance: number): void {
  range.start += distance;
  range.end += distance;
}

function moveNode(node: Node, distance: number): void {
  node.start += distance;
  node.end += distance;
  const { parens } = node;
  if (parens) moveRange(parens, distance);
  switch (node.kind) {
    case "call":
    case "methodCall":
    case "staticCall":
    case "new":
    case "exit":
    case "attribute":
      if (node.argumentList) moveRange(node.argumentList, distance);
      return;
    case "closure":
      node.headEnd += distance;
      return moveRange(node.parameterList, distance);
    case "function":
    case "method":
    case "arrowFunction":
      return moveRange(node.parameterList, distance);
    case "class":
      node.keywordStart += distance;
      node.bodyStart += distance;
      return;
    case "case":
      node.separatorStart += distance;
  }
}
