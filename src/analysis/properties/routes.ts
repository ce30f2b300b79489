import {
  enclosingClass,
  enclosingFunction,
  isCallLike,
  memberName,
  type Argument,
  type CallLike,
  type FunctionDeclaration,
  type Method,
  type Node,
} from "../../syntax/index.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { literalString } from "../literals.js";
import { foldCase } from "../names.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";

/**
 * A way by which an object reaches code that does not name its class. It is a guess from names, not a proof.
 * - `class::name`, `::name`: as the result of that method or function.
 * - `name(0)`: as that argument of a function or method of that name.
 * - `$name`: in that global variable.
 *
 * Each `[]` at the end is a level of array around the object.
 */
export type Route = string;

/** A class, and the levels of array around its instances. */
export type Held = readonly [className: string, depth: number];

const SCALAR_TYPE = /^\??(void|never|mixed|int|float|string|bool|array|iterable|callable|object)$/i;
const DOCUMENTED_CLASS = /^(?:null\||\?)?(?:(array|list)<(?:\w+, ?)?)?(\\?[A-Z][\w\\]*)(\[\])?>?(?:\|null|\|false)?$/;

export function resultRoute(className: string, name: string): Route {
  return foldCase(`${className}::${name}`);
}

export function argumentRoute(callee: string, position: number): Route {
  return `${foldCase(callee)}(${position})`;
}

/** Starts the route of the object in a call that has a `propertyKey`. */
export const FOR_ONE_PROPERTY = "->";

/** The key for calls such as `poke($object, 'name', $value)`, whatever the object's class. */
export function propertyKey(name: string): string {
  return FOR_ONE_PROPERTY + name;
}

/** By class name in lower case, or by `propertyKey`. */
export const routes = defineFact<Route[]>({
  name: "routes",
  collect(file, emit) {
    for (const [key, found] of new RouteFinder(file).find()) emit(key, [...found]);
  },
});

export function routesOf(project: Project, key: string): Route[] {
  return [...new Set(project.facts(routes, key).flatMap(({ value }) => value))];
}

/** The one class that a docblock's type names, alone or as the elements of an array. */
export function documentedClass(file: SourceFile, type: string | undefined, place: Node): Held | undefined {
  const [, list, name, brackets] = DOCUMENTED_CLASS.exec(type ?? "") ?? [];
  if (name === undefined) return undefined;
  return [file.names.at(place).resolveClass(name, place.start), list || brackets ? 1 : 0];
}

class RouteFinder {
  private readonly found = new Map<string, Set<Route>>();
  /** By the text of a variable or property: what the file stores there, and in which function if it is a variable. */
  private readonly holders = new Map<string, { held: Held; owner: Node | undefined }[]>();

  constructor(private readonly file: SourceFile) {}

  find(): Map<string, Set<Route>> {
    const { file } = this;
    const { tree } = file;
    for (const maker of tree.all("function")) this.followDeclaredResult(maker);
    for (const maker of tree.all("method")) this.followDeclaredResult(maker);
    for (const node of tree.all("new")) {
      const className = file.resolveClass(node.class);
      if (className !== undefined) this.follow(node, [className, 0], true);
    }
    for (const node of tree.all("classConstant")) {
      const { parent } = node;
      const isGiven =
        parent?.kind === "argument" || (parent?.kind === "arrayItem" && literalString(parent.key) === "data_class");
      const className = isGiven ? file.classNamedBy(node) : undefined;
      if (className !== undefined) this.follow(node, [className, 0], false);
    }
    for (const { value } of tree.all("return")) if (value) this.followHolder(value);
    for (const argument of tree.all("argument")) {
      this.followHolder(argument.value);
      if (argument.value.kind === "string") this.notePropertyName(argument);
    }
    return this.found;
  }

  private followDeclaredResult(maker: FunctionDeclaration | Method): void {
    const { file } = this;
    const type = maker.returnType?.kind === "nullableType" ? maker.returnType.type : maker.returnType;
    const declared = type?.kind === "namedType" && !SCALAR_TYPE.test(type.text) ? file.resolveClass(type) : undefined;
    if (declared !== undefined) return this.addResult([declared, 0], maker);
    const documented = maker.doc && documentedClass(file, /@return\s+(\S+(?:, \S+)?)/.exec(maker.doc.text)?.[1], maker);
    if (documented) this.addResult(documented, maker);
  }

  private follow(node: Node, held: Held, mayStore: boolean): void {
    const parent = node.parent!;
    if (parent.kind === "return") this.addResult(held, enclosingFunction(node));
    else if (parent.kind === "argument") this.addArgument(held, parent);
    else if (parent.kind === "arrayItem") this.follow(parent.parent!, [held[0], held[1] + 1], mayStore);
    else if (parent.kind === "ternary" || parent.kind === "binary") this.follow(parent, held, mayStore);
    else if (parent.kind === "assign" && mayStore) {
      this.store(parent.target, held);
      this.follow(parent, held, mayStore);
    }
  }

  private store(target: Node, held: Held): void {
    const { file } = this;
    if (target.kind === "offset") {
      const global = file.text(target.base) === "$GLOBALS" ? literalString(target.index) : undefined;
      return global === undefined ? this.store(target.base, [held[0], held[1] + 1]) : this.add(held, `$${global}`);
    }
    const text = file.text(target);
    const owner = target.kind === "variable" ? enclosingFunction(target) : undefined;
    const alike = this.holders.get(text);
    if (alike) alike.push({ held, owner });
    else this.holders.set(text, [{ held, owner }]);
    if (target.kind === "variable" && (!owner || isDeclaredGlobal(file, target.name, owner))) this.add(held, text);
  }

  private followHolder(node: Node): void {
    if (node.kind === "offset") return this.followStored(node, node.base, 1);
    this.followStored(node, node, 0);
  }

  private followStored(node: Node, holder: Node, levels: number): void {
    if (holder.kind !== "variable" && holder.kind !== "property" && holder.kind !== "staticProperty") return;
    const stored = this.holders.get(this.file.text(holder));
    if (!stored) return;
    const around = holder.kind === "variable" ? enclosingFunction(holder) : undefined;
    for (const { held, owner } of stored) {
      if (owner === around && held[1] >= levels) this.follow(node, [held[0], held[1] - levels], false);
    }
  }

  private notePropertyName(argument: Argument): void {
    const call = argument.parent!;
    const name = isCallLike(call) && call.args[1] === argument ? propertyNamedBy(call) : undefined;
    if (name !== undefined) this.addArgument([propertyKey(name), 0], argument);
  }

  private addResult(held: Held, maker: Node | undefined): void {
    if (maker?.kind === "function") this.add(held, resultRoute("", maker.name.name));
    else if (maker?.kind === "method")
      this.add(held, resultRoute(this.file.classNameOf(enclosingClass(maker)!), maker.name.name));
  }

  private addArgument(held: Held, argument: Argument): void {
    const call = argument.parent!;
    if (!isCallLike(call) || call.kind === "new") return;
    const callee = call.kind === "call" ? calledName(call) : memberName(call);
    const position = call.args.indexOf(argument);
    const mark = position === 0 && propertyNamedBy(call) !== undefined ? FOR_ONE_PROPERTY : "";
    if (callee) this.add(held, mark + argumentRoute(callee, position));
  }

  private add([className, depth]: Held, route: Route): void {
    const key = foldCase(className);
    if (key === "stdclass") return;
    this.found.set(key, (this.found.get(key) ?? new Set<Route>()).add(route + "[]".repeat(depth)));
  }
}

function propertyNamedBy({ args }: CallLike): string | undefined {
  const name = args.length === 3 && args[0]!.value.kind !== "string" ? literalString(args[1]!.value) : undefined;
  return name !== undefined && /^[a-z_]\w*$/i.test(name) ? name : undefined;
}

export function isDeclaredGlobal({ tree }: SourceFile, name: string, owner: Node): boolean {
  return tree
    .all("global")
    .some(
      (statement) =>
        statement.start > owner.start &&
        statement.end <= owner.end &&
        statement.variables.some((variable) => variable.kind === "variable" && variable.name === name),
    );
}
