import {
  indentationAt,
  isInside,
  join,
  php,
  startsLine,
  type Comment,
  type Expression,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import { fitsIn, lineCountOf, WIDEST_LINE, widthOf } from "../../shared/line-width.js";
import { isFixed } from "./branches.js";
import type { Arm, Selection } from "./selection.js";

const MOST_LINES_IN_A_VALUE = 5;
const LONGEST_REPEATED_VALUE = 50;

/** The `match` statement, with the old code's comments beside their arms; or why it would not read well. */
export function layOut(subject: Expression, selection: Selection, file: TransformFile): Piece | "long" | "commented" {
  const { sink, arms } = selection;
  if (arms.some((arm) => isTooLong(arm, file))) return "long";
  const moved = [subject, ...arms.flatMap(({ labels, value }) => [...labels, value])];
  const comments = file.looseComments({ start: arms[0]!.source.start, end: selection.end }, moved);
  const owners = comments.map((comment) => ownerOf(comment, arms, file));
  const margin = widthOf(indentationAt(file.tree.source, selection.start) + file.style.indent);
  const lines: Piece[] = [];
  for (const arm of arms) {
    const own = comments.filter((_, at) => owners[at] === arm);
    const lastLabel = arm.labels.at(-1)?.start ?? 0;
    const hasSeveralLabels = arm.labels.length + Number(arm.isDefault) > 1;
    if (
      hasSeveralLabels &&
      own.some(({ start }) => start > arm.labels[0]!.start && (arm.isDefault || start < lastLabel))
    ) {
      return "commented";
    }
    lines.push(...linesOf(arm, own, WIDEST_LINE - margin, file));
  }
  lines.push(...comments.filter((_, at) => !owners[at]));
  const head = sink.kind === "assign" ? php`${sink.target} ${sink.operator} ` : `${sink.kind} `;
  const code = php`${head}match (${subject}) {\n    ${join(lines, "\n")}\n};`;
  return fitsIn(selection, code, file) ? code : "long";
}

/** `default` cannot share an arm with labels, so such a value is written twice. */
function isTooLong({ labels, isDefault, value }: Arm, file: TransformFile): boolean {
  const isRepeated = isDefault && labels.length > 0;
  if (isRepeated && (value.end - value.start > LONGEST_REPEATED_VALUE || !labels.every(isFixed))) return true;
  return lineCountOf(value, file) > MOST_LINES_IN_A_VALUE;
}

/** A comment belongs to the arm on whose last line it stands, else to the one that follows or holds it. */
function ownerOf(comment: Comment, arms: Arm[], file: TransformFile): Arm | undefined {
  const trailed = arms.find(
    ({ source }) =>
      source.end <= comment.start && /^[ \t]*$/.test(file.text({ start: source.end, end: comment.start })),
  );
  return trailed ?? arms.find(({ source }) => isInside(comment, source));
}

function linesOf({ labels, isDefault, value }: Arm, comments: Comment[], room: number, file: TransformFile): Piece[] {
  const last = comments.at(-1);
  const listed = labels.map((label) => file.text(label)).join(", ");
  const widthWith = (text: string): number =>
    widthOf(`${listed || "default"} => ${file.text(value).split("\n")[0]}, ${text}`);
  const trailing = last && !startsLine(file.tree.source, last.start) && widthWith(last.text) <= room ? last : undefined;
  const heads: Piece[] = labels.length > 0 ? [join(labels, widthWith("") <= room ? ", " : ",\n")] : [];
  if (isDefault) heads.push("default");
  const arms = heads.map((head) => join([head, " => ", value, ","], ""));
  if (trailing) arms.push(join([arms.pop()!, trailing], " "));
  return [...comments.filter((comment) => comment !== trailing), ...arms];
}
