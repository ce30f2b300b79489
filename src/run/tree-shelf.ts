import type { Tree } from "../syntax/index.js";

/** In bytes of source. A tree takes some twenty times as much. */
const ROOM = 1_500_000;

/**
 * Keeps parsed files between rounds, as long as all of them fit. Beyond that it keeps none: to parse again costs less
 * than the garbage collector's work on trees that stay.
 */
export class TreeShelf {
  private trees: Map<string, Tree> | undefined = new Map();
  private used = 0;

  take(path: string): Tree | undefined {
    const tree = this.trees?.get(path);
    this.trees?.delete(path);
    this.used -= tree?.source.length ?? 0;
    return tree;
  }

  put(path: string, tree: Tree): void {
    this.used += tree.source.length;
    if (this.used > ROOM) this.trees = undefined;
    this.trees?.set(path, tree);
  }

  clear(): void {
    this.trees &&= new Map();
    this.used = 0;
  }
}
