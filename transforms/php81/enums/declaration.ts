import {
  isSameName,
  parseDocblock,
  shortName,
  withoutTags,
  type ClassDeclaration,
  type ConstantDeclaration,
  type TransformFile,
} from "phplift/transform";
import { LIBRARY_BASE, type Candidate } from "./candidates.js";

export function rewriteDeclaration(declaration: ClassDeclaration, candidate: Candidate, file: TransformFile): void {
  const name = declaration.name!;
  file.replaceText({ start: declaration.start, end: name.start }, "enum ");
  file.replaceText({ start: name.end, end: (declaration.extends ?? name).end }, `: ${candidate.backing}`);
  for (const member of declaration.members) {
    if (member.kind === "constantDeclaration") rewriteConstants(member, file);
    else if (member.kind === "method" && !candidate.hasInstances) file.remove(member);
  }
  if (!candidate.hasInstances) return;
  removeMagicTags(declaration, candidate, file);
  removeImport(declaration, file);
}

function rewriteConstants({ attributeGroups, items, start }: ConstantDeclaration, file: TransformFile): void {
  const keywordStart = file.tree.nextTokenStart(attributeGroups.at(-1)?.end ?? start);
  file.replaceText({ start: keywordStart, end: items[0]!.start }, "case ");
  for (const [index, item] of items.slice(1).entries()) {
    const comma = file.tree.nextTokenStart(items[index]!.end);
    const gap = { start: comma + 1, end: item.start };
    const isOnOwnLine = file.text(gap).includes("\n") && file.tree.commentsIn(gap).length === 0;
    file.replaceText({ start: comma, end: comma + 1 }, ";");
    if (isOnOwnLine) file.replaceText(gap, `${file.preview("\n", { start, end: start })}case `);
    else file.replaceText({ start: item.start, end: item.start }, "case ");
  }
}

/** The tags that describe the library's magic methods and its generic base. */
function removeMagicTags({ doc }: ClassDeclaration, { cases }: Candidate, file: TransformFile): void {
  if (!doc) return;
  const docblock = parseDocblock(doc);
  const tags = docblock.tags.filter(({ name, body }) => {
    const method = name === "method" ? /(\w+)\(\)(: *\S+)?$/.exec(body)?.[1] : undefined;
    return name.endsWith("extends") || cases.some(([caseName]) => caseName === method);
  });
  if (tags.length > 0) file.rewriteComment(doc, withoutTags(docblock, tags));
}

function removeImport(declaration: ClassDeclaration, file: TransformFile): void {
  const { tree } = file;
  const isBase = (name: string): boolean => isSameName(name, LIBRARY_BASE);
  const [item, ...others] = tree.all("useItem").filter(({ fullName }) => isBase(fullName));
  if (!item || others.length > 0 || item.parent!.firstChild!.nextSibling) return;
  const alias = item.alias?.name ?? shortName(item.fullName);
  const names = [...tree.all("name"), ...tree.all("namedType")];
  const isNeeded = names.some((name) => name !== declaration.extends && isSameName(name.text.split("\\")[0]!, alias));
  if (!isNeeded) file.remove(item.parent!);
}
