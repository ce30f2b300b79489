import { readFileSync } from "node:fs";
import type {
  ClassHeader,
  ConstantInfo,
  FunctionInfo,
  Lifetime,
  MemberKind,
  MemberNames,
  MemberSource,
} from "../declarations.js";
import { foldCase } from "../names.js";
import { remember } from "../scratch.js";
import type { PhpVersion } from "../versions.js";

interface Row extends Lifetime {
  /** Each holds from its version until the next. */
  variants: [PhpVersion, object][];
}

const ALWAYS_LOADED = new Set(["core", "standard", "spl", "date", "reflection", "pcre", "json", "hash", "random"]);

let table: string | undefined;

let methodNames: ReadonlySet<string> | undefined;

function tableText(): string {
  return (table ??= readFileSync(new URL("../data/builtins.tsv", import.meta.url), "latin1"));
}

// The rows are sorted, so a binary search on the file's bytes spares every run the cost of parsing it.
function firstRowFrom(key: string): number {
  const rows = tableText();
  let [low, high] = [0, rows.length];
  while (low < high) {
    const start = rows.lastIndexOf("\n", Math.max(((low + high) >>> 1) - 1, 0)) + 1;
    if (keyAt(start) < key) low = rows.indexOf("\n", start) + 1;
    else high = start;
  }
  return low;
}

function keyAt(start: number): string {
  return table!.slice(start, Math.max(table!.indexOf("\t", start), start));
}

function namesAfter(prefix: string): MemberNames {
  const names: [string, 1][] = [];
  for (let row = firstRowFrom(prefix); keyAt(row).startsWith(prefix); row = table!.indexOf("\n", row) + 1) {
    names.push([keyAt(row).slice(prefix.length), 1]);
  }
  return Object.fromEntries(names);
}

/** PHP's own declarations, as the target version has them. */
export class Builtins implements MemberSource {
  private readonly known = new Map<string, Lifetime | undefined>();
  private readonly memberLists = new Map<string, MemberNames>();
  private readonly byName: Record<"function" | "class" | "constant", Map<string, Lifetime | null>> = {
    function: new Map(),
    class: new Map(),
    constant: new Map(),
  };

  constructor(private readonly target: PhpVersion) {}

  /** These four answer for every version; `isAvailable` says whether the target has the declaration. */
  function(name: string): FunctionInfo | undefined {
    return this.lookUpName("function", name) as FunctionInfo | undefined;
  }

  class(name: string): ClassHeader | undefined {
    return this.lookUpName("class", name) as ClassHeader | undefined;
  }

  constant(name: string): ConstantInfo | undefined {
    return this.lookUpName("constant", name) as ConstantInfo | undefined;
  }

  method(className: string, name: string): FunctionInfo | undefined {
    return this.lookUp(`method:${foldCase(className)}::${foldCase(name)}`) as FunctionInfo | undefined;
  }

  /** Whether any of PHP's own classes has a method of that name, in any version. */
  hasMethodNamed(name: string): boolean {
    methodNames ??= new Set(
      tableText()
        .slice(firstRowFrom("method:"), firstRowFrom("method;"))
        .match(/(?<=::)\w+(?=\t)/g),
    );
    return methodNames.has(foldCase(name));
  }

  isAvailable({ since, removed }: Lifetime): boolean {
    return (!since || since <= this.target) && (!removed || removed > this.target);
  }

  /** Whether every build of PHP has the declaration's extension. */
  isAlwaysLoaded({ extension }: Lifetime): boolean {
    return ALWAYS_LOADED.has(extension ?? "");
  }

  member(key: string): unknown {
    const member = this.lookUp(key);
    return member && this.isAvailable(member) ? member : undefined;
  }

  memberNames(kind: MemberKind, classKey: string): MemberNames {
    return remember(this.memberLists, `${kind}:${classKey}::`, namesAfter);
  }

  /** Kept by the name as it was given, since building a key costs more than finding it. */
  private lookUpName(kind: "function" | "class" | "constant", name: string): Lifetime | undefined {
    const known = this.byName[kind];
    let found = known.get(name);
    if (found === undefined) {
      found = this.lookUp(`${kind}:${kind === "constant" ? name : foldCase(name)}`) ?? null;
      known.set(name, found);
    }
    return found ?? undefined;
  }

  private lookUp(key: string): Lifetime | undefined {
    return remember(this.known, key, () => this.read(key));
  }

  private read(key: string): Lifetime | undefined {
    const start = firstRowFrom(key);
    if (keyAt(start) !== key) return undefined;
    const json = table!.slice(start + key.length + 1, table!.indexOf("\n", start));
    const { variants, ...lifetime } = JSON.parse(json) as Row;
    const [, facts] = variants.findLast(([from]) => from <= this.target) ?? variants[0]!;
    return { ...facts, ...lifetime };
  }
}
