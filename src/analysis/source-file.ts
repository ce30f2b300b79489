import {
  enclosingClass,
  enclosingFunction,
  memberName,
  toBytes,
  type Call,
  type ClassDeclaration,
  type FunctionLike,
  type Name,
  type NamedType,
  type Node,
  type Parameter,
  type Program,
  type Range,
  type Tree,
  type TypeNode,
} from "../syntax/index.js";
import type { TypeText } from "./declarations.js";
import { groupBy } from "./group-by.js";
import { literalString } from "./literals.js";
import { foldCase, Names, relativeClassName } from "./names.js";
import { calledName, Scope } from "./scope.js";
import { BUILTIN_TYPES } from "./types/type-text.js";

const NO_CALLS: readonly Call[] = [];

/** What can be known of a file from that file alone. */
export class SourceFile {
  readonly names: Names;
  private readonly scopes = new Map<Node, Scope>();
  private classes: Map<ClassDeclaration, { name: string; ordinal: number }> | undefined;
  private isStrict: boolean | undefined;
  private calls: Map<string, Call[]> | undefined;

  constructor(
    /** Relative to the project's root, with forward slashes. */
    readonly path: string,
    readonly tree: Tree,
  ) {
    this.names = new Names(tree);
  }

  text(range: Range): string {
    return this.tree.text(range);
  }

  get hasStrictTypes(): boolean {
    return (this.isStrict ??= this.tree
      .all("declare")
      .flatMap((statement) => statement.directives)
      .some(({ name, value }) => foldCase(name.name) === "strict_types" && this.text(value) === "1"));
  }

  /** The scope that the node's variables live in. A function's own scope is `scopeOfFunction`. */
  scopeOf(node: Node): Scope {
    const isCaptured = node.parent?.kind === "closureUse";
    return this.scopeOfFunction(enclosingFunction(isCaptured ? node.parent!.parent! : node) ?? this.tree.program);
  }

  scopeOfFunction(owner: FunctionLike | Program): Scope {
    let scope = this.scopes.get(owner);
    if (!scope) this.scopes.set(owner, (scope = new Scope(owner, this.tree, (inner) => this.scopeOfFunction(inner))));
    return scope;
  }

  /** The calls whose name ends in this lower-case word, whatever they resolve to. */
  callsNamed(name: string): readonly Call[] {
    return this.callsByName.get(name) ?? NO_CALLS;
  }

  get callsByName(): ReadonlyMap<string, readonly Call[]> {
    return (this.calls ??= groupBy(this.tree.all("call"), calledName));
  }

  /** A class name through the imports. For `self` and the like, use `resolveClass`. */
  resolveName(name: Name | NamedType): string {
    return this.names.at(name).resolveClass(name.text, name.start);
  }

  /** The class that a name stands for, with `static` taken as the enclosing class. Undefined for an expression. */
  resolveClass(node: Node): string | undefined {
    if (node.kind === "class") return this.classNameOf(node);
    if (node.kind !== "name" && node.kind !== "namedType") return undefined;
    const relative = relativeClassName(node);
    if (!relative) return this.resolveName(node);
    const owner = enclosingClass(node);
    if (relative === "parent") return owner?.extends ? this.resolveName(owner.extends) : undefined;
    return owner && this.classNameOf(owner);
  }

  /** The class that `Foo::class`, `__CLASS__` or a string literal names, or one of them with a literal appended. */
  classNamedBy(node: Node): string | undefined {
    if (node.kind === "binary" && node.operator === "." && node.left.kind !== "binary") {
      const isNamespace = node.left.kind === "magicConstant" && node.left.name === "__NAMESPACE__";
      const [head, tail] = [
        isNamespace ? this.names.at(node).namespace : this.classNamedBy(node.left),
        literalString(node.right),
      ];
      return head === undefined || tail === undefined ? undefined : (head + tail).replace(/^\\/, "");
    }
    if (node.kind === "classConstant" && memberName(node)?.toLowerCase() === "class") {
      return this.resolveClass(node.class);
    }
    const owner = node.kind === "magicConstant" && node.name === "__CLASS__" ? enclosingClass(node) : undefined;
    return owner ? this.classNameOf(owner) : literalString(node)?.replace(/^\\/, "");
  }

  /** The shortest way to write a class at that place without a new import. */
  spellClass(name: string, place: Range): string {
    return this.names.at(place).spellClass(name, place.start);
  }

  /** One of PHP's own attributes: by the file's import of it, else with a backslash, even outside a namespace. */
  spellAttribute(name: string, place: Range): string {
    return this.names.at(place).namespace ? this.spellClass(name, place) : `\\${name}`;
  }

  classNameOf(declaration: ClassDeclaration): string {
    return this.identify(declaration).name;
  }

  /** How many classes of the same name the file declares before this one. */
  ordinalOf(declaration: ClassDeclaration): number {
    return this.identify(declaration).ordinal;
  }

  typeText(type: TypeNode): TypeText {
    switch (type.kind) {
      case "nullableType":
        return `${this.typeText(type.type)}|null`;
      case "unionType":
      case "intersectionType":
        return type.types.map((member) => this.typeText(member)).join(type.kind === "unionType" ? "|" : "&");
      case "namedType":
        return BUILTIN_TYPES.has(type.text.toLowerCase()) ? type.text.toLowerCase() : this.resolveName(type);
    }
  }

  /** A parameter's type with the null that a default of null implies. */
  parameterTypeText({ type, default: fallback }: Parameter): TypeText | undefined {
    if (!type) return undefined;
    const text = this.typeText(type);
    return fallback?.kind === "null" && !/(^|\|)(null|mixed)(\||$)/.test(text) ? `${text}|null` : text;
  }

  private identify(declaration: ClassDeclaration): { name: string; ordinal: number } {
    if (!this.classes) {
      this.classes = new Map();
      const counts = new Map<string, number>();
      for (const other of this.tree.all("class")) {
        const own = other.name ? this.names.at(other).qualify(other.name.name) : "";
        const count = counts.get(foldCase(own)) ?? 0;
        counts.set(foldCase(own), count + 1);
        const name = own || `class@anonymous/${encodeURI(toBytes(this.path))}/${count}`;
        this.classes.set(other, { name, ordinal: own ? count : 0 });
      }
    }
    return this.classes.get(declaration)!;
  }
}
