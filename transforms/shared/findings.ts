import {
  dependsOnVersion,
  isAttempted,
  isSilenced,
  type Deprecation,
  type Node,
  type PhpVersion,
  type TransformFile,
} from "phplift/transform";

/** What PHP objects to, from when, and what to do about it. */
export interface Objection extends Deprecation {
  advice: string;
}

/** The `holdsBack` of every transform that reports with `reportUnhandled`. */
export const PRECAUTIONS = [
  "a test of the PHP version decides whether the code runs",
  "`@` silences the deprecation, or the code stands alone in a `try` that catches the error",
];

/**
 * Reports code that PHP objects to when it runs, unless its author has seen to that. The finding yields to one that
 * a fix makes at the same place.
 */
export function reportUnhandled(node: Node, file: TransformFile, { advice, ...when }: Objection): void {
  if (!concernsUpgrade(when, file)) return;
  const isFatal = hasCome(when.removed, file);
  if (isFatal ? isAttempted(node, file) : !when.changed && isSilenced(node)) return;
  const { deprecated, removed, changed } = when;
  if (!dependsOnVersion(node, file)) file.report(node, advice, { deprecated, removed, changed, isFallback: true });
}

/** Whether the target objects. A silent change is no news to code that runs on its version already. */
export function concernsUpgrade({ deprecated, removed, changed }: Deprecation, file: TransformFile): boolean {
  const isNews = hasCome(changed, file) && (file.from === undefined || file.from < changed!);
  return isNews || hasCome(deprecated, file) || hasCome(removed, file);
}

/** Whether the code is known to come from before that version and the target has it. */
export function crosses(version: PhpVersion, file: TransformFile): boolean {
  return file.from !== undefined && file.from < version && version <= file.target;
}

export function hasCome(version: PhpVersion | undefined, file: TransformFile): boolean {
  return version !== undefined && version <= file.target;
}

/** A table whose keys each list several names, with one entry for each name. */
export function byEachName<Value>(table: Record<string, Value>): Map<string, Value> {
  return new Map(Object.entries(table).flatMap(([names, value]) => names.split(/\s+/).map((name) => [name, value])));
}

export function requiresExtension(extension: string | undefined, file: TransformFile): boolean {
  return file.settings.requires?.includes(`ext-${extension}`) === true;
}
