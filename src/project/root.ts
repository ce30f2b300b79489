import { existsSync } from "node:fs";
import { join } from "node:path";
import { foldersUpFrom } from "./paths.js";

export function nearestFolderWith(name: string, start: string): string | undefined {
  return foldersUpFrom(start).find((folder) => existsSync(join(folder, name)));
}

/** The nearest folder with composer.json, else the git root. */
export function markedRoot(start: string): string | undefined {
  return nearestFolderWith("composer.json", start) ?? nearestFolderWith(".git", start);
}
