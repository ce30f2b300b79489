import {
  isInside,
  join,
  type Code,
  type Method,
  type Piece,
  type Range,
  type Statement,
  type TransformFile,
} from "phplift/transform";
import { ownPropertyName } from "../../shared/accessors.js";

export function getHook(getter: Method, moved: Range, file: TransformFile): Code {
  const only = soleStatement(getter, moved, file);
  if (only?.kind === "return" && only.value) return hook("get => ", only.value, ";");
  return hook("get ", block(getter, moved, file));
}

export function setHook(setter: Method, moved: Range, property: string, file: TransformFile): Code {
  const { type, variable } = setter.parameters[0]!;
  const head = `set(${type ? `${file.text(type)} ` : ""}$${variable.name})`;
  const only = soleStatement(setter, moved, file);
  const write = only?.kind === "expressionStatement" ? only.expression : undefined;
  if (write?.kind === "assign" && write.operator === "=" && !write.byRef && ownPropertyName(write.target) === property)
    return hook(`${head} => `, write.value, ";");
  return hook(`${head} `, block(setter, moved, file));
}

function hook(...pieces: Piece[]): Code {
  return join(pieces, "");
}

function soleStatement({ body }: Method, moved: Range, file: TransformFile): Statement | undefined {
  const [first] = body!.body;
  return first!.end === moved.end && file.tree.commentsIn(moved).length === 0 ? first : undefined;
}

/** The moved statements and comments in braces, with the line breaks and blank lines that were between them. */
function block({ body }: Method, moved: Range, file: TransformFile): Code {
  const statements = body!.body.filter((statement) => isInside(statement, moved));
  const pieces = [...statements, ...file.looseComments(moved, statements)].sort((a, b) => a.start - b.start);
  const lines = pieces.flatMap((piece, index): Piece[] => {
    const gap = index === 0 ? "\n" : file.text({ start: pieces[index - 1]!.end, end: piece.start });
    const breaks = "\n".repeat(Math.min(gap.split("\n").length - 1, 2));
    return [breaks ? `${breaks}    ` : " ", piece];
  });
  return hook("{", ...lines, "\n}");
}
