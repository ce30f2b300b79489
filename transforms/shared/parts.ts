import type { Range, TransformFile } from "phplift/transform";

/**
 * Ends the current change as this file's part of a change that all those files make together. A file with nothing to
 * edit offers an empty part, which says that it does not object.
 */
export function offerPart(file: TransformFile, place: Range, key: string, files: readonly { path: string }[]): void {
  file.replaceText({ start: place.start, end: place.start }, "");
  file.together(key, new Set(files.map(({ path }) => path)).size);
  file.commit();
}
