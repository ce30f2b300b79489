import {
  indentationAt,
  parseDocblock,
  readTypedTag,
  withoutTags,
  type Comment,
  type DocType,
  type Node,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";

/** Comments that open or close a stretch of the file, and so belong where they are. */
const REGION_MARK = /\{\{\{|\}\}\}|#@[+-]|@[{}]|^\W*(end)?region\b|phpcs:(dis|en)able|Ignore(Start|End)|editor-fold/;
const DOC_SPELLINGS: Readonly<Record<string, string>> = { integer: "int", boolean: "bool", double: "float" };
const KEYWORDS = /^(int|float|string|bool|true|false|null|array|object|iterable|mixed|self|parent)$/;

/** The comments that go when the node does. */
export function commentsOf(node: Node, file: TransformFile): Comment[] {
  const { leading, trailing } = file.commentsAround(node);
  const doc = "doc" in node && node.doc && node.doc.end <= node.start && !leading.includes(node.doc) ? [node.doc] : [];
  return [...doc, ...leading, ...trailing].filter(({ text }) => !REGION_MARK.test(text));
}

/** The property's docblock as it stands on the parameter: without a `@var` that only repeats the native type. */
export function movedDocblock(doc: Comment, candidate: Candidate, file: TransformFile): Piece[] {
  const docblock = parseDocblock(doc);
  const [tag, ...others] = docblock.tags;
  // The readers of other annotations may take their type from it.
  if (tag?.name !== "var" || others.length > 0) return [doc];
  const { type, words } = readTypedTag(tag);
  if (!type || words || !isNative(type, doc, candidate, file)) return [doc];
  file.releaseComment(doc);
  const rest = withoutTags(docblock, [tag]);
  return rest === null ? [] : [unindented(rest, doc, file)];
}

/** A copy of a group's docblock, for a property that does not take it along, if its `@var` says more than the type. */
export function sharedDocblock(candidate: Candidate, file: TransformFile): Piece[] {
  const { doc, items } = candidate.declaration;
  if (!doc || items.length === 1 || doc.start > items[0]!.start || /\$\w/.test(doc.text)) return [];
  const { tags } = parseDocblock(doc);
  const types = tags.flatMap((tag) => (tag.name.endsWith("var") ? (readTypedTag(tag).type ?? []) : []));
  const saysMore = types.some((type) => !isNative(type, doc, candidate, file));
  return saysMore && types.length === tags.length ? [unindented(doc.text, doc, file)] : [];
}

function unindented(text: string, doc: Comment, file: TransformFile): string {
  return text.replaceAll(`\n${indentationAt(file.tree.source, doc.start)}`, "\n");
}

function isNative(type: DocType, doc: Comment, { declaration, parameter }: Candidate, file: TransformFile): boolean {
  const native = file.parameterTypeText(parameter) ?? (declaration.type && file.typeText(declaration.type));
  return !!native && sorted(membersOf(type, doc, file)) === sorted(native.split("|"));
}

function membersOf(type: DocType, place: Comment, file: TransformFile): string[] {
  if (type.kind === "union") return type.members.flatMap((member) => membersOf(member, place, file));
  if (type.kind !== "name" || type.parameters.length > 0) return [""];
  const word = type.name.toLowerCase();
  if (Object.hasOwn(DOC_SPELLINGS, word)) return [DOC_SPELLINGS[word]!];
  return [KEYWORDS.test(word) ? word : file.names.at(place).resolveClass(type.name, place.start)];
}

function sorted(members: readonly string[]): string {
  return members.toSorted().join("|");
}
