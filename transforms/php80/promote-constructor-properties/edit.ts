import {
  hasModifier,
  isInside,
  join,
  php,
  startsLine,
  type Comment,
  type Method,
  type Node,
  type Parameter,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";
import { commentsOf, movedDocblock } from "./comments.js";
import { layOut, type NewParameter } from "./layout.js";

/** Makes one change of all the candidates, which are of one constructor. */
export function promote(candidates: readonly Candidate[], file: TransformFile): void {
  const { method } = candidates[0]!;
  const items = new Set(candidates.map(({ item }) => item));
  const members = new Set<Node | Comment>();
  const statements: (Node | Comment)[] = [];
  const parameters = new Map<Parameter, NewParameter>();
  for (const candidate of candidates) {
    const { declaration, item, statement, parameter } = candidate;
    const goesWhole = declaration.items.every((other) => items.has(other));
    const ownComments = goesWhole && item === declaration.items[0] ? commentsOf(declaration, file) : [];
    const statementComments = commentsOf(statement, file);
    for (const gone of [goesWhole ? declaration : item, ...ownComments]) members.add(gone);
    statements.push(statement, ...statementComments);
    const notes = [...statementComments, ...file.tree.commentsIn(statement), ...ownComments];
    parameters.set(parameter, promoted(candidate, notes, file));
  }
  file.remove(...members);
  const renamed = candidates.filter(({ name, parameter }) => name !== parameter.variable.name);
  const renamesInBody = rename(method, renamed, statements, file);
  layOut(method, parameters, { removed: statements, isEdited: renamesInBody }, file);
}

function promoted(candidate: Candidate, comments: readonly Comment[], file: TransformFile): NewParameter {
  const { declaration, item, parameter, name, method } = candidate;
  const { source } = file.tree;
  const doc =
    declaration.doc &&
    (comments.includes(declaration.doc) || (isInside(declaration.doc, declaration) && item === declaration.items[0]))
      ? declaration.doc
      : null;
  const attributes = [...declaration.attributeGroups, ...parameter.attributeGroups];
  const attributesHaveLines = [declaration, parameter].some(({ attributeGroups: [...groups] }) =>
    groups.some(({ end }) => startsLine(source, file.tree.nextTokenStart(end))),
  );
  const isImplicitlyNullable = parameter.type && file.parameterTypeText(parameter) !== file.typeText(parameter.type);
  // Before a required parameter the null was only ever there to make the type nullable.
  const isRequired = method.parameters.some(
    (other) => other.start > parameter.start && !other.default && !other.variadic,
  );
  const words: Piece[] = [
    ...(attributesHaveLines ? [] : attributes),
    ...modifiersOf(candidate, file),
    ...(isImplicitlyNullable ? [nullable(parameter)] : [parameter.type ?? declaration.type ?? []].flat()),
    `$${name}`,
    ...(parameter.default && !(isImplicitlyNullable && isRequired) ? ["=", parameter.default] : []),
  ];
  return {
    above: [
      ...comments.filter((comment) => comment !== doc),
      ...(doc ? movedDocblock(doc, candidate, file) : []),
      ...(attributesHaveLines ? attributes : []),
    ],
    line: join(words, " "),
  };
}

function modifiersOf({ declaration }: Candidate, file: TransformFile): string[] {
  return hasModifier(declaration, "var") ? ["public"] : declaration.modifiers.map((modifier) => file.text(modifier));
}

function nullable({ type }: Parameter): Piece {
  if (type!.kind === "namedType") return php`?${type!}`;
  return type!.kind === "intersectionType" ? php`(${type!})|null` : php`${type!}|null`;
}

/** Renames parameters in the body and the docblock, and says whether the body had any use of them left. */
function rename(
  method: Method,
  renamed: readonly Candidate[],
  removed: readonly (Node | Comment)[],
  file: TransformFile,
): boolean {
  const names = new Map(renamed.map(({ parameter, name }) => [parameter.variable.name, name]));
  let isEdited = false;
  for (const [old, name] of names) {
    for (const use of file.scopeOfFunction(method).occurrences(old)) {
      if (!isInside(use, method.body!) || removed.some((node) => isInside(use, node))) continue;
      file.replaceText({ start: use.end - old.length, end: use.end }, name);
      isEdited = true;
    }
  }
  const { doc } = method;
  const text = doc?.text.replace(/(?<=\$)[\w\x80-\xff]+/g, (word) => names.get(word) ?? word);
  if (doc && text !== doc.text) file.rewriteComment(doc, text!);
  return isEdited;
}
