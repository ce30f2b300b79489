import type { ClassHeader, ConstantInfo, FunctionInfo, MemberNames, MemberSource } from "../declarations.js";
import { foldCase, shortName } from "../names.js";
import type { Builtins } from "./builtins.js";
import { createClassInfo, type ClassInfo } from "./class-info.js";
import { constantKey } from "./summarise-globals.js";
import { DOUBTS_KEY, type Fact } from "./summarise.js";
import type { Entry, SummaryStore } from "./summary-store.js";
import type { Vendor } from "./vendor.js";

export interface IndexSources {
  store: SummaryStore;
  builtins: Builtins;
  vendor: Vendor;
  /** The names of the facts that the summaries hold. */
  facts: ReadonlySet<string>;
}

export interface FoundFunction {
  info: FunctionInfo;
  origin: ClassInfo["origin"];
}

/** Finds declarations by their resolved names. Undefined means unknown: missing, declared twice, or in doubt. */
export class Symbols {
  readonly builtins: Builtins;
  protected readonly store: SummaryStore;
  private readonly hasDoubts: boolean;
  private readonly classesBySpelling = new Map<string, ClassInfo | null>();
  private readonly classesByHeader = new Map<ClassHeader, ClassInfo>();

  constructor(private readonly sources: IndexSources) {
    this.builtins = sources.builtins;
    this.store = sources.store;
    this.hasDoubts = this.store.get(DOUBTS_KEY).length > 0;
  }

  /** What every file of the project emitted for that fact under that key. */
  facts<Value>(fact: Fact<Value>, key: string): readonly Entry<Value>[] {
    if (!this.sources.facts.has(fact.name)) throw new Error(`the fact "${fact.name}" is not in the transform's facts`);
    return this.store.get<Value>(`${fact.name}:${key}`);
  }

  /** Whether the name (of a class, member or function) occurs in a file that could not be parsed. */
  isInDoubt(name: string): boolean {
    return this.hasDoubts && this.store.get(`doubt:${foldCase(shortName(name))}`).length > 0;
  }

  /** Whether a function of the project may write that global variable. */
  isGlobalShared(name: string): boolean {
    return this.store.get(`global:${name}`).length > 0 || this.store.get("global:*").length > 0;
  }

  findClass(name: string | undefined): ClassInfo | undefined {
    if (name === undefined) return undefined;
    let info = this.classesBySpelling.get(name);
    if (info === undefined) {
      this.classesBySpelling.set(name, null); // Ends a cycle of aliases.
      this.classesBySpelling.set(name, (info = this.lookUpClass(name, foldCase(name)) ?? null));
    }
    return info ?? undefined;
  }

  /** Every declaration of that name in the project's own files. */
  declaredClasses(name: string): ClassInfo[] {
    return this.store.get<ClassHeader>(`class:${foldCase(name)}`).map(({ path, value }) => {
      const inFile = (key: string): unknown => this.store.get(key).find((entry) => entry.path === path)?.value;
      return this.classInfo(value, "project", path, () => sourceOf(inFile));
    });
  }

  findFunction(name: string): FoundFunction | undefined {
    const builtin = this.builtins.function(name);
    if (builtin && this.builtins.isAvailable(builtin)) return { info: builtin, origin: "builtin" };
    const key = `function:${foldCase(name)}`;
    const declared = this.store.get<FunctionInfo>(key);
    if (declared.length > 1 || this.isDeclaredInDoubt(name)) return undefined;
    if (declared[0]) return { info: declared[0].value, origin: "project" };
    const installed = this.sources.vendor.fileWith(key)?.values.get(key) as FunctionInfo | undefined;
    return installed && { info: installed, origin: "vendor" };
  }

  /** Whether the project's own files declare the function, or may. */
  declaresFunction(name: string): boolean {
    return this.store.get(`hasFunction:${foldCase(name)}`).length > 0 || this.isDeclaredInDoubt(name);
  }

  /** Whether an installed package declares the function, as a polyfill does. */
  vendorDeclaresFunction(name: string): boolean {
    return this.sources.vendor.fileWith(`function:${foldCase(name)}`) !== undefined;
  }

  /** Every `const` and `define` of that name in the project's own files. */
  declaredConstants(name: string): readonly Entry<ConstantInfo>[] {
    return this.store.get<ConstantInfo>(constantKey(name));
  }

  private isDeclaredInDoubt(name: string): boolean {
    return this.hasDoubts && this.store.get(`doubtedDeclaration:${foldCase(shortName(name))}`).length > 0;
  }

  private lookUpClass(name: string, folded: string): ClassInfo | undefined {
    const declared = this.declaredClasses(name);
    const builtin = this.builtins.class(name);
    if (builtin && this.builtins.isAvailable(builtin)) {
      // A polyfill is the class that runs wherever an optional extension is missing.
      if (declared.length > 0 && !this.builtins.isAlwaysLoaded(builtin)) return undefined;
      return this.classInfo(builtin, "builtin", "", () => this.builtins);
    }
    const aliased = this.store.get<string | null>(`alias:${folded}`);
    if (declared.length + aliased.length > 1 || this.isDeclaredInDoubt(name)) return undefined;
    if (aliased[0]) return this.findClass(aliased[0].value ?? undefined);
    if (declared[0] && !declared[0].isStandIn) return declared[0];
    const file = this.sources.vendor.fileWith(`class:${folded}`, name);
    if (declared[0]) return file ? undefined : declared[0];
    const header = file?.values.get(`class:${folded}`) as ClassHeader | undefined;
    if (!file || !header || file.values.has(`alias:${folded}`)) return undefined;
    return this.classInfo(header, "vendor", file.path, () => sourceOf((key) => file.values.get(key)));
  }

  private classInfo(
    header: ClassHeader,
    origin: ClassInfo["origin"],
    path: string,
    source: () => MemberSource,
  ): ClassInfo {
    let info = this.classesByHeader.get(header);
    if (!info) this.classesByHeader.set(header, (info = createClassInfo(header, origin, path, source())));
    return info;
  }
}

function sourceOf(valueOf: (key: string) => unknown): MemberSource {
  return {
    member: valueOf,
    memberNames: (kind, classKey) => (valueOf(`${kind}:${classKey}`) as MemberNames | undefined) ?? {},
  };
}
