import { walk, type Node, type Range, type Tree } from "../syntax/index.js";

const DIRECTIVE = /^(?:\/\/|#|\/\*+)[\s*]*phplift-ignore(-file)?(?![\w-])(.*)/;
const GENERATED = /(?:^|[\s*/#])@generated(?![\w-])/;
const HEADER_BYTES = 4000;

interface Suppression extends Range {
  /** Empty for every transform. */
  ids: string[];
}

/** The parts of a file that its own comments put out of bounds. */
export class Suppressions {
  private readonly ranges: Suppression[] = [];

  constructor(tree: Tree) {
    const whole = { start: 0, end: tree.source.length };
    const header = tree.commentsIn({
      start: 0,
      end: Math.min(HEADER_BYTES, tree.all("class")[0]?.bodyStart ?? Infinity),
    });
    if (header.some(({ text }) => GENERATED.test(text))) this.ranges.push({ ...whole, ids: [] });
    if (!tree.source.includes("phplift-ignore")) return;
    for (const comment of tree.comments) {
      const [directive, isForFile, rest = ""] = DIRECTIVE.exec(comment.text) ?? [];
      if (!directive) continue;
      const range = isForFile ? whole : nodeAfter(tree, comment.end);
      // What follows `--` is the author's reason.
      const ids = rest.replace(/(\s--|\*\/).*/, "").match(/[\w/@-]+/g) ?? [];
      if (range) this.ranges.push({ start: isForFile ? 0 : comment.start, end: range.end, ids });
    }
  }

  /** Whether the file is out of bounds for every transform. */
  get coversFile(): boolean {
    return this.ranges.some(({ start, ids }) => start === 0 && ids.length === 0);
  }

  covers(id: string, place: Range): boolean {
    return this.ranges.some(({ start, end, ids }) => {
      const touches =
        place.start === place.end ? start <= place.start && place.start < end : place.start < end && start < place.end;
      return touches && (ids.length === 0 || ids.includes(id));
    });
  }
}

/** The largest statement, member, argument or array item that starts at the next token. */
function nodeAfter(tree: Tree, offset: number): Node | undefined {
  const start = tree.nextTokenStart(offset);
  let found: Node | undefined;
  walk(tree.program, (node) => {
    if (found || node.end <= start) return false;
    // After an attribute, the comment is inside the declaration that it means.
    if (node.start >= start) found = node.kind === "modifier" ? node.parent! : node;
    return !found;
  });
  return found;
}
