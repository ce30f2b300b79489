import {
  endsLine,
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
  type TypeNode,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";
import { commentsOf, movedDocblock, sharedDocblock } from "./comments.js";
import { commentsOfItem } from "./groups.js";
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
    const beside = commentsOf(statement, file);
    for (const gone of goesWhole ? [declaration, ...commentsOf(declaration, file)] : [item]) members.add(gone);
    statements.push(statement, ...beside);
    const own = goesWhole ? commentsOfItem(candidate, file) : [];
    const comments = [...beside, ...file.tree.commentsIn(statement), ...own];
    parameters.set(parameter, promoted(candidate, comments, file));
  }
  file.remove(...members);
  const renamed = candidates.filter(({ name, parameter }) => name !== parameter.variable.name);
  const renamesInBody = rename(method, renamed, statements, file);
  layOut(method, parameters, { removed: statements, isEdited: renamesInBody }, file);
}

function promoted(candidate: Candidate, comments: readonly Comment[], file: TransformFile): NewParameter {
  const { declaration, parameter } = candidate;
  const { tree } = file;
  const doc = comments.find((comment) => comment === declaration.doc);
  // PHP takes the last docblock before a parameter for the property's.
  const remark = endOfLineRemark(candidate, comments, file);
  const notes = [
    ...comments.filter((comment) => comment !== doc && comment !== remark),
    ...(doc ? movedDocblock(doc, candidate, file) : sharedDocblock(candidate, file)),
  ];
  const attributes = [...declaration.attributeGroups, ...parameter.attributeGroups];
  const words = [...modifiersOf(candidate, file), ...typeNameAndDefault(candidate, file)];
  return attributes.some(({ end }) => startsLine(tree.source, tree.nextTokenStart(end)))
    ? { above: [...notes, ...attributes], line: join(words, " "), remark }
    : { above: notes, line: join([...attributes, ...words], " "), remark };
}

/**
 * The comment that ended the line of the property, or else of the assignment, if the parameter's has room for it.
 * Some, such as `ignore-line`, must stay at the end.
 */
function endOfLineRemark(
  { parameter, method }: Candidate,
  comments: readonly Comment[],
  file: TransformFile,
): Comment | undefined {
  const { source } = file.tree;
  const remark = comments.findLast(({ start, end }) => !startsLine(source, start) && endsLine(source, end));
  if (!remark || /^\/\*\*|\n./.test(remark.text)) return undefined;
  const next = method.parameters[method.parameters.indexOf(parameter) + 1];
  const gap = { start: parameter.end, end: next?.start ?? method.parameterList.end };
  return file.tree.commentsIn(gap).length === 0 ? remark : undefined;
}

function typeNameAndDefault({ declaration, parameter, name, method }: Candidate, file: TransformFile): Piece[] {
  const fallback = parameter.default ? ["=", parameter.default] : [];
  const type = parameter.type ?? declaration.type;
  if (!type) return [`$${name}`, ...fallback];
  if (!parameter.type || file.parameterTypeText(parameter) === file.typeText(type))
    return [type, `$${name}`, ...fallback];
  // Before a required parameter, a default of null was only there to make the type nullable.
  const later = method.parameters.slice(method.parameters.indexOf(parameter));
  const isRequired = later.some((other) => !other.default && !other.variadic);
  return [nullable(type), `$${name}`, ...(isRequired ? [] : fallback)];
}

function modifiersOf({ declaration }: Candidate, file: TransformFile): string[] {
  return hasModifier(declaration, "var") ? ["public"] : declaration.modifiers.map((modifier) => file.text(modifier));
}

function nullable(type: TypeNode): Piece {
  if (type.kind === "namedType") return php`?${type}`;
  return type.kind === "intersectionType" ? php`(${type})|null` : php`${type}|null`;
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
