import { firstIndexWhere, type Name, type NamedType, type Range, type Tree, type UseItem } from "../syntax/index.js";

// A search through a hierarchy folds one name again and again.
const latest = { name: "", folded: "" };

/** Lower case as PHP folds names: ASCII letters only. */
export function foldCase(name: string): string {
  if (name !== latest.name) {
    const lower = name.toLowerCase();
    const isPlain = lower === name || !/[\x80-\xff]/.test(name);
    latest.name = name;
    latest.folded = isPlain ? lower : name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  }
  return latest.folded;
}

export function isSameName(first: string, second: string): boolean {
  return first.length === second.length && (first === second || foldCase(first) === foldCase(second));
}

export function shortName(name: string): string {
  return name.includes("\\") ? name.slice(name.lastIndexOf("\\") + 1) : name;
}

/** `self`, `static` or `parent`, if the name is one of them. */
export function relativeClassName({ text }: Name | NamedType): "self" | "static" | "parent" | undefined {
  const folded = text.length <= 6 ? text.toLowerCase() : "";
  return folded === "self" || folded === "static" || folded === "parent" ? folded : undefined;
}

/** One namespace block and its imports. Resolved names have no leading backslash. */
export class NameContext {
  private readonly imports: Partial<Record<UseItem["type"], Map<string, UseItem>>> = {};

  constructor(readonly namespace: string) {}

  addImport(item: UseItem): void {
    const alias = item.alias?.name ?? shortName(item.fullName);
    (this.imports[item.type] ??= new Map()).set(importKey(item.type, alias), item);
  }

  qualify(name: string): string {
    return this.namespace ? `${this.namespace}\\${name}` : name;
  }

  /** An import applies from its own line on, so `offset` says where the name stands. */
  resolveClass(text: string, offset: number): string {
    if (text[0] === "\\") return text.slice(1);
    const head = text.includes("\\") ? text.slice(0, text.indexOf("\\")) : text;
    const rest = text.slice(head.length);
    if (rest && head.toLowerCase() === "namespace") return this.qualify(rest.slice(1));
    const imported = this.imported("class", head, offset);
    return imported ? imported + rest : this.qualify(text);
  }

  /** The names that PHP tries for a function or constant, in order. */
  candidates(type: "function" | "constant", text: string, offset: number): string[] {
    if (text.includes("\\")) return [this.resolveClass(text, offset)];
    const imported = this.imported(type, text, offset);
    return imported ? [imported] : this.namespace ? [this.qualify(text), text] : [text];
  }

  /** The shortest way to write a class here without a new import. */
  spellClass(name: string, offset: number): string {
    const aliases = [...(this.imports.class?.values() ?? [])].flatMap((item) => item.alias?.name ?? []);
    const relative = this.namespace ? name.slice(this.namespace.length + 1) : name;
    const spellings = [shortName(name), ...aliases, relative];
    return spellings.find((text) => text && isSameName(this.resolveClass(text, offset), name)) ?? `\\${name}`;
  }

  private imported(type: UseItem["type"], alias: string, offset: number): string | undefined {
    const item = this.imports[type]?.get(importKey(type, alias));
    return item && item.start < offset ? item.fullName : undefined;
  }
}

function importKey(type: UseItem["type"], alias: string): string {
  return type === "constant" ? alias : foldCase(alias);
}

/** The namespace blocks of one file. */
export class Names {
  /** From this offset on, a name means the same wherever it stands. */
  readonly lastChange: number;
  private readonly starts: number[] = [0];
  private readonly contexts: NameContext[] = [new NameContext("")];

  constructor(tree: Tree) {
    for (const block of tree.all("namespace")) {
      this.starts.push(block.start);
      this.contexts.push(new NameContext(block.name?.text ?? ""));
    }
    for (const item of tree.all("useItem")) this.at(item).addImport(item);
    this.lastChange = Math.max(this.starts.at(-1)!, tree.all("useItem").at(-1)?.end ?? 0);
  }

  at(place: Range): NameContext {
    if (place.start >= this.lastChange) return this.contexts[this.contexts.length - 1]!;
    return this.contexts[firstIndexWhere(this.starts, (start) => start > place.start) - 1]!;
  }
}
