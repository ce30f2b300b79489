import {
  endsLine,
  isInside,
  join,
  php,
  startsLine,
  type Code,
  type Comment,
  type Method,
  type Node,
  type Parameter,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import { fitsIn } from "../../shared/line-width.js";

export interface NewParameter {
  /** Comments and attributes that have lines of their own. */
  above: Piece[];
  line: Piece;
  /** A comment for the end of the line. */
  remark?: Comment;
}

interface BodyChanges {
  removed: readonly (Node | Comment)[];
  /** Whether the change edits statements that stay. */
  isEdited: boolean;
}

/** Writes the new parameters, one a line where there are several, and takes the assignments out of the body. */
export function layOut(
  method: Method,
  changed: ReadonlyMap<Parameter, NewParameter>,
  body: BodyChanges,
  file: TransformFile,
): void {
  const breaksList = needsBreaking(method, changed, file);
  if (breaksList) breakList(method, changed, file);
  else for (const [parameter, { above, line }] of changed) file.replaceRange(parameter, join([...above, line], "\n"));
  tidyBody(method, body, breaksList, file);
}

function needsBreaking(method: Method, changed: ReadonlyMap<Parameter, NewParameter>, file: TransformFile): boolean {
  const { source } = file.tree;
  const { parameters } = method;
  if ([...changed.values()].some(({ remark }) => remark)) return true;
  if (parameters.every(({ start }) => startsLine(source, start))) return false;
  if ([...changed.values()].some(({ above }) => above.length > 0)) return true;
  if (!startsLine(source, method.start)) return false;
  return parameters.length > 1 || !fitsIn(parameters[0]!, changed.get(parameters[0]!)!.line, file);
}

function breakList(method: Method, changed: ReadonlyMap<Parameter, NewParameter>, file: TransformFile): void {
  const { tree } = file;
  const { parameters, parameterList } = method;
  let from = parameterList.start;
  const lines = parameters.flatMap((parameter, at): Piece[] => {
    const next = parameters[at + 1];
    const comma = tree.nextTokenStart(parameter.end);
    const leading = tree.commentsIn({ start: from, end: parameter.start });
    const trailing = tree
      .commentsIn({ start: parameter.end, end: next?.start ?? parameterList.end })
      .filter(
        ({ start, end }) => !next || start < comma || (endsLine(tree.source, end) && !startsLine(tree.source, start)),
      );
    from = trailing.at(-1)?.end ?? parameter.end;
    const { above, line, remark }: NewParameter = changed.get(parameter) ?? { above: [], line: parameter };
    return [...leading, ...above, join([join([line, ","], ""), ...(remark ? [remark] : trailing)], " ")];
  });
  file.replaceRange(parameterList, bracketed("(", lines, ")"));
  const gap = { start: parameterList.end, end: method.body!.start };
  if (file.text(gap).trim() === "") file.replaceText(gap, " ");
}

function tidyBody(
  method: Method,
  { removed, isEdited }: BodyChanges,
  isListBroken: boolean,
  file: TransformFile,
): void {
  const body = method.body!;
  const kept = body.body.filter((statement) => !removed.includes(statement));
  const isGone = (comment: Comment): boolean => removed.some((node) => isInside(comment, node));
  const keepsComments = !file.tree.commentsIn(body).every(isGone);
  const isOneLine = !file.text(body).includes("\n");
  if (kept.length === 0 && !keepsComments) file.replaceRange(body, isOneLine ? "{}" : "{\n}");
  else if (isOneLine && isListBroken && !isEdited && !keepsComments) file.replaceRange(body, bracketed("{", kept, "}"));
  else file.remove(...removed);
}

function bracketed(opener: string, lines: readonly Piece[], closer: string): Code {
  return php`${opener}\n    ${join(lines, "\n")}\n${closer}`;
}
