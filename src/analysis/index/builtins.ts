import { readFileSync } from "node:fs";
import type { ClassHeader, ConstantInfo, FunctionInfo, Lifetime, MemberKind, MemberSource } from "../declarations.js";
import { foldCase } from "../names.js";
import type { PhpVersion } from "../versions.js";

interface Row extends Lifetime {
  /** Each holds from its version until the next. */
  variants: [PhpVersion, object][];
}

const ALWAYS_LOADED = new Set(["core", "standard", "spl", "date", "reflection", "pcre", "json", "hash", "random"]);

let table: Buffer | undefined;

// The rows are sorted, so a binary search on the file's bytes spares every run the cost of parsing it.
function firstRowFrom(key: string): number {
  const rows = (table ??= readFileSync(new URL("../data/builtins.tsv", import.meta.url)));
  let [low, high] = [0, rows.length];
  while (low < high) {
    const start = rows.lastIndexOf(10, Math.max(((low + high) >>> 1) - 1, 0)) + 1;
    if (keyAt(start) < key) low = rows.indexOf(10, start) + 1;
    else high = start;
  }
  return low;
}

function keyAt(start: number): string {
  return table!.toString("latin1", start, Math.max(table!.indexOf(9, start), start));
}

/** PHP's own declarations, as the target version has them. */
export class Builtins implements MemberSource {
  private readonly known = new Map<string, Lifetime | undefined>();

  constructor(private readonly target: PhpVersion) {}

  /** These four answer for every version; `isAvailable` says whether the target has the declaration. */
  function(name: string): FunctionInfo | undefined {
    return this.lookUp(`function:${foldCase(name)}`) as FunctionInfo | undefined;
  }

  class(name: string): ClassHeader | undefined {
    return this.lookUp(`class:${foldCase(name)}`) as ClassHeader | undefined;
  }

  constant(name: string): ConstantInfo | undefined {
    return this.lookUp(`constant:${name}`) as ConstantInfo | undefined;
  }

  method(className: string, name: string): FunctionInfo | undefined {
    return this.lookUp(`method:${foldCase(className)}::${foldCase(name)}`) as FunctionInfo | undefined;
  }

  isAvailable({ since, removed }: Lifetime): boolean {
    return (!since || since <= this.target) && (!removed || removed > this.target);
  }

  /** Whether every build of PHP has the declaration's extension. */
  isAlwaysLoaded({ extension }: Lifetime): boolean {
    return ALWAYS_LOADED.has(extension ?? "");
  }

  member(_kind: MemberKind, key: string): unknown {
    const member = this.lookUp(key);
    return member && this.isAvailable(member) ? member : undefined;
  }

  memberNames(kind: MemberKind, classKey: string): string[] {
    const prefix = `${kind}:${classKey}::`;
    const names: string[] = [];
    for (let row = firstRowFrom(prefix); keyAt(row).startsWith(prefix); row = table!.indexOf(10, row) + 1) {
      names.push(keyAt(row).slice(prefix.length));
    }
    return names;
  }

  private lookUp(key: string): Lifetime | undefined {
    if (!this.known.has(key)) this.known.set(key, this.read(key));
    return this.known.get(key);
  }

  private read(key: string): Lifetime | undefined {
    const start = firstRowFrom(key);
    if (keyAt(start) !== key) return undefined;
    const json = table!.toString("latin1", start + key.length + 1, table!.indexOf(10, start));
    const { variants, ...lifetime } = JSON.parse(json) as Row;
    const [, facts] = variants.findLast(([from]) => from <= this.target) ?? variants[0]!;
    return { ...facts, ...lifetime };
  }
}
