import {
  bindTypeText,
  foldCase,
  methodsAbove,
  methodsBelow,
  yieldedValues,
  yieldKey,
  type ClassInfo,
  type Documented,
  type FoundMethod,
  type TransformFile,
  type TypeText,
} from "phplift/transform";

/** A documented method and its overrides that have neither a return type nor a `@return` tag. */
export interface FamilyChange {
  key: string;
  type: TypeText;
  members: FoundMethod[];
}

/**
 * The change that the method heads if it has a docblock of its own, or else is part of. An override with a tag of its
 * own is no member: it gets its type first, and the methods above it wait for that.
 */
export function familyChangeOf(
  file: TransformFile,
  owner: ClassInfo,
  name: string,
  doc: Documented | undefined,
): FamilyChange | undefined {
  const { project } = file;
  const documentedIn = (info: ClassInfo): TypeText | undefined =>
    project.facts(yieldedValues, yieldKey(info.name, "method", name)).find(({ path }) => path === info.path)?.value
      .documented;
  const line = new Set([owner]);
  for (const info of doc ? [] : line) {
    if (documentedIn(info)) break;
    for (const above of methodsAbove(project, info, name).methods)
      if (!above.info.returns && above.declaredIn.origin === "project") line.add(above.declaredIn);
  }
  const head = [...line].find(documentedIn);
  if (!head) return undefined;
  const heirs = methodsBelow(project, head, name).methods.filter(
    ({ info, declaredIn }) => !info.returns && !documentedIn(declaredIn),
  );
  const members = [{ info: head.own("method", name)!, declaredIn: head, owner: head }, ...heirs];
  if (!members.some(({ declaredIn }) => declaredIn === owner)) return undefined;
  return {
    key: foldCase(`${head.path} ${head.name}::${name}`),
    type: bindTypeText(documentedIn(head)!, head),
    members,
  };
}
