import {
  enclosingClass,
  type Call,
  type ClassDeclaration,
  type Constant,
  type Node,
  type Range,
  type Tree,
} from "../syntax/index.js";
import type { ConstantInfo } from "./declarations.js";
import type { ClassInfo } from "./index/class-info.js";
import type { Project } from "./index/project.js";
import type { FoundFunction } from "./index/symbols.js";
import { foldCase } from "./names.js";
import { remember } from "./scratch.js";
import { SourceFile } from "./source-file.js";
import type { PhpVersion } from "./versions.js";

export interface Versions {
  target: PhpVersion;
  /** The version that the code runs on now, if known. */
  from: PhpVersion | undefined;
}

interface Callee {
  name: string;
  builtinName: string | undefined;
  /** Undefined until it is asked for. */
  found: FoundFunction | null | undefined;
}

/** A file whose names are looked up in the project. */
export class ResolvedFile extends SourceFile {
  readonly target: PhpVersion;
  readonly from: PhpVersion | undefined;
  private readonly classInfos = new Map<ClassDeclaration, ClassInfo>();
  private readonly callees = new Map<string | Call, Callee>();

  constructor(
    path: string,
    tree: Tree,
    readonly project: Project,
    versions: Versions,
  ) {
    super(path, tree);
    this.target = versions.target;
    this.from = versions.from;
  }

  /** The index's entry for this very declaration, even if the name is declared twice. */
  classInfoOf(declaration: ClassDeclaration): ClassInfo {
    return remember(this.classInfos, declaration, () => {
      const ordinal = this.ordinalOf(declaration);
      return this.project
        .declaredClasses(this.classNameOf(declaration))
        .find((info) => info.path === this.path && (info.ordinal ?? 0) === ordinal)!;
    });
  }

  /** The class whose body holds the node. */
  classAround(node: Node): ClassInfo | undefined {
    const declaration = enclosingClass(node);
    return declaration && this.classInfoOf(declaration);
  }

  /** The resolved name of the function that is called, whether or not it is declared anywhere. */
  functionNameOf(call: Call): string | undefined {
    return this.calleeNamedBy(call)?.name;
  }

  functionOf(call: Call): FoundFunction | undefined {
    const callee = this.calleeNamedBy(call);
    if (callee && callee.found === undefined) callee.found = this.project.findFunction(callee.name) ?? null;
    return callee?.found ?? undefined;
  }

  /**
   * The lower-case name of the global function that is called, unless the project defines or polyfills it. Removed
   * functions count, so compare the answer with the names you expect. Undefined for `f(...)`, which calls nothing.
   */
  builtinName(node: Node | null | undefined): string | undefined {
    return node?.kind !== "call" || node.makesClosure ? undefined : this.calleeNamedBy(node)?.builtinName;
  }

  /**
   * How to write a call to PHP's own function at that place: with a backslash where the namespace shadows it, or
   * where `place` is a call that has one. Undefined if the target lacks the function.
   */
  spellBuiltin(name: string, place: Node): string | undefined {
    if (this.project.findFunction(name)?.origin !== "builtin") return undefined;
    const isQualified = place.kind === "call" && place.callee.kind === "name" && place.callee.text[0] === "\\";
    return isQualified || this.resolveFunction(name, place) !== name ? `\\${name}` : name;
  }

  /** The resolved name of a constant, whether or not it is declared anywhere. */
  constantNameOf(node: Constant): string {
    return this.resolveConstant(node.name.text, node);
  }

  /** PHP's own constant of any version, unless the project declares one of that name which is the one in use. */
  builtinConstant(node: Constant): ConstantInfo | undefined {
    const name = this.constantNameOf(node);
    const builtin = this.project.builtins.constant(name);
    if (!builtin) return undefined;
    return this.project.builtins.isAvailable(builtin) || this.project.declaredConstants(name).length === 0
      ? builtin
      : undefined;
  }

  /** How to write PHP's own constant at that place. */
  spellBuiltinConstant(name: string, place: Range): string {
    return this.resolveConstant(name, place) === name ? name : `\\${name}`;
  }

  private calleeNamedBy(call: Call): Callee | undefined {
    if (call.callee.kind !== "name") return undefined;
    const { text } = call.callee;
    // In most files a spelling means the same everywhere, and is looked up once.
    const key = call.start >= this.names.lastChange ? text : call;
    let callee = this.callees.get(key);
    if (!callee) {
      const name = this.resolveFunction(text, call);
      const builtinName = name.includes("\\") || this.project.declaresFunction(name) ? undefined : foldCase(name);
      this.callees.set(key, (callee = { name, builtinName, found: undefined }));
    }
    return callee;
  }

  private resolveFunction(text: string, place: Range): string {
    const [first, fallback] = this.names.at(place).candidates("function", text, place.start);
    if (fallback === undefined || this.project.declaresFunction(first!)) return first!;
    const isInstalled = !this.project.builtins.function(fallback) && this.project.vendorDeclaresFunction(first!);
    return isInstalled ? first! : fallback;
  }

  private resolveConstant(text: string, place: Range): string {
    const [first, fallback] = this.names.at(place).candidates("constant", text, place.start);
    return fallback === undefined || this.project.declaredConstants(first!).length > 0 ? first! : fallback;
  }
}
