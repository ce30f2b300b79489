import type { Tree } from "../syntax/index.js";

/** Keeps parsed files between rounds, up to a budget in bytes of source. The rest are parsed again when needed. */
export class TreeShelf {
  private readonly trees = new Map<string, Tree>();
  private used = 0;
  private hasOverflowed = false;

  constructor(private readonly budget: number) {}

  take(path: string): Tree | undefined {
    const tree = this.trees.get(path);
    this.trees.delete(path);
    this.used -= tree?.source.length ?? 0;
    return tree;
  }

  /** A tree that may never be asked for again is kept only while there has been room for all. */
  put(path: string, tree: Tree, need: "certain" | "possible"): void {
    const fits = this.used + tree.source.length <= this.budget;
    this.hasOverflowed ||= !fits;
    if (!fits || (this.hasOverflowed && need === "possible")) return;
    this.trees.set(path, tree);
    this.used += tree.source.length;
  }

  clear(): void {
    this.trees.clear();
    this.used = 0;
  }
}
