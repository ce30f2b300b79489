import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../syntax/index.js";

export interface SourceText {
  /** One character a byte. */
  text: string;
  hash: string;
}

export function hashOf(content: string | Uint8Array): string {
  const hash = createHash("sha1");
  return (typeof content === "string" ? hash.update(content, "latin1") : hash.update(content)).digest("base64url");
}

/** Of a file past the size limit it reads just enough for the parser to refuse it. */
export function readSource(path: string): SourceText {
  const file = openSync(path, "r");
  try {
    const isTooLarge = fstatSync(file).size > LIMITS.fileBytes;
    const bytes = isTooLarge ? Buffer.alloc(LIMITS.fileBytes + 1) : readFileSync(file);
    if (isTooLarge) readSync(file, bytes);
    return { text: bytes.toString("latin1"), hash: hashOf(bytes) };
  } finally {
    closeSync(file);
  }
}

export function sourceOf(
  { root, overlay }: { root: string; overlay: ReadonlyMap<string, string> },
  path: string,
): SourceText {
  const text = overlay.get(path);
  return text === undefined ? readSource(join(root, path)) : { text, hash: hashOf(text) };
}
