import {
  enclosingClass,
  enclosingFunction,
  isInside,
  isThis,
  memberName,
  type Argument,
  type Expression,
  type Node,
  type Property,
  type Tree,
} from "../../syntax/index.js";
import { argumentPassing, isRead, localAccessOf } from "../access.js";
import { literalString } from "../literals.js";
import type { SourceFile } from "../source-file.js";
import { passingOf, type Passing } from "./passing.js";
import { rebindingsIn, type Rebinding } from "./rebinding.js";
import { classesNamedIn, localClassesOf } from "./receivers.js";
import { reflectedWritesIn } from "./reflection.js";
import { scratchMap } from "../scratch.js";

/** Stands for the name of a write that may go to any property. */
export const ANY_PROPERTY = "*";

/**
 * - `assign`, `modify`, `unset`, `reference`: see `Access`.
 * - `nested`: `$a->list[0]->name = 1`, which leaves the value as it is but needs the right to write it.
 * - `passed`: an argument, which is a write only if the callee takes it by reference.
 * - `cloneWith`: `clone($a, ['name' => 1])`.
 * - `reflection`: by reflection, a database driver, or a closure from elsewhere that is bound to the class.
 */
export type WriteKind = "assign" | "modify" | "unset" | "reference" | "nested" | "passed" | "cloneWith" | "reflection";

/** A write to an instance property, as far as one file shows it. Plain data. */
export interface PropertyWrite {
  how: WriteKind;
  /** The object is an instance of this class, trait or interface. Missing where the file does not show it. */
  on?: string;
  /** The class or trait whose code it is. */
  from?: string;
  isThis?: true;
  /** It stands in a closure, which other code may bind to another object. */
  inClosure?: true;
  /** It may run in the scope of any class, so visibility does not stop it. */
  inAnyScope?: true;
  passing?: Passing;
}

export interface LocalWrite extends PropertyWrite {
  /** The property access, or else the call or loop that writes. */
  node: Node;
}

const known = scratchMap<Tree, WriteFinder>();

/** Every write to an instance property in the file, by the property's name or under `ANY_PROPERTY`. */
export function propertyWritesIn(file: SourceFile): ReadonlyMap<string, readonly LocalWrite[]> {
  return finderOf(file).writes;
}

/** The writes that pass visibility by and show neither the object's class nor the property's name. */
export function genericWritesIn(file: SourceFile): readonly Node[] {
  return finderOf(file).generic;
}

function finderOf(file: SourceFile): WriteFinder {
  let finder = known.get(file.tree);
  if (!finder) known.set(file.tree, (finder = new WriteFinder(file).find()));
  return finder;
}

/** The name in `$a->name` and `$a->{'name'}`. */
export function propertyNameOf(access: Property): string | undefined {
  return memberName(access) ?? literalString(access.name);
}

function writeAt(access: Property): { how: WriteKind; argument?: Argument } | undefined {
  let written: Node = access;
  // PHP fetches each array on the way to a written object for writing too.
  if (access.parent?.kind === "offset") {
    for (let inner: Node = access; isBaseOf(inner, inner.parent); inner = inner.parent!) {
      if (inner.parent!.kind === "property") written = inner.parent!;
    }
  }
  const how = localAccessOf(written);
  if (isRead(how)) return undefined;
  if (how === "maybePassed") return { how: "passed", argument: argumentPassing(written) };
  return { how: written === access ? (how as WriteKind) : "nested" };
}

function isBaseOf(node: Node, parent: Node | null): boolean {
  return parent?.kind === "offset" ? parent.base === node : parent?.kind === "property" && parent.object === node;
}

class WriteFinder {
  readonly writes = new Map<string, LocalWrite[]>();
  readonly generic: Node[] = [];
  private readonly rebindings: Rebinding[];
  /** Test helpers that pass a write on to a private property. */
  private readonly hasAccessWrapper: boolean;

  constructor(private readonly file: SourceFile) {
    this.rebindings = rebindingsIn(file);
    this.hasAccessWrapper = file.tree.source.includes("AccessWrapper") || file.callsNamed("invade").length > 0;
  }

  find(): this {
    const { file } = this;
    for (const node of file.tree.all("property")) {
      const write = writeAt(node);
      if (!write) continue;
      const passing = write.argument && passingOf(file, write.argument);
      this.addOn(node.object, propertyNameOf(node), { node, how: write.how, passing });
    }
    this.findWritesToAll();
    this.findCloneWith();
    for (const { node, on, name } of reflectedWritesIn(file)) {
      if (on === undefined && name === undefined) this.generic.push(node);
      else this.add(name, { node, how: "reflection", on, inAnyScope: true });
    }
    for (const { call, closures, scopes } of this.rebindings) {
      if (closures.length > 0) continue;
      for (const on of scopes ?? []) this.add(undefined, { node: call, how: "reflection", on, inAnyScope: true });
    }
    return this;
  }

  /** Loops and functions that take a reference to each property of an object, and `eval`. */
  private findWritesToAll(): void {
    const { file } = this;
    for (const node of file.tree.all("foreach")) {
      if (node.byRef && localClassesOf(file, node.subject))
        this.addOn(node.subject, undefined, { node, how: "reference" });
    }
    for (const node of [...file.callsNamed("array_walk"), ...file.callsNamed("array_walk_recursive")]) {
      const subject = node.args[0]?.value;
      if (subject && localClassesOf(file, subject))
        this.addOn(subject, undefined, { node, how: "reference", inAnyScope: true });
    }
    for (const node of file.tree.all("eval")) {
      const from = this.classAround(node);
      if (from) this.add(undefined, { node, how: "assign", on: from, from });
    }
  }

  private findCloneWith(): void {
    for (const node of this.file.callsNamed("clone")) {
      const [object, changes] = node.args.map(({ value }) => value);
      if (!object || !changes) continue;
      const names = changes.kind === "array" ? changes.items.map((item) => literalString(item?.key)) : [undefined];
      for (const name of names) this.addOn(object, name, { node, how: "cloneWith" });
    }
  }

  private addOn(object: Expression, name: string | undefined, write: LocalWrite): void {
    const from = this.classAround(object);
    const onThis = isThis(object);
    const around = enclosingFunction(object)?.kind;
    const inClosure = around === "closure" || around === "arrowFunction";
    const rebinding = this.rebindings.find(({ closures }) => closures.some((closure) => isInside(object, closure)));
    const isUnbound = rebinding !== undefined || (onThis ? from === undefined : this.hasAccessWrapper);
    const isSkipped = onThis ? isUnbound : write.how === "passed";
    let classes = isSkipped ? undefined : localClassesOf(this.file, object);
    if (rebinding) classes ??= rebinding.scopes;
    // With neither a class nor a name it would stand for every property there is.
    if (isUnbound && name === undefined && !classes) {
      classes = classesNamedIn(this.file);
      if (write.how !== "passed") this.generic.push(write.node);
    }
    for (const on of classes ?? [undefined]) {
      this.add(name, {
        node: write.node,
        how: write.how,
        passing: write.passing,
        on,
        from,
        isThis: (onThis && !isUnbound) || undefined,
        inClosure: inClosure || undefined,
        inAnyScope: write.inAnyScope ?? (isUnbound || undefined),
      });
    }
  }

  private classAround(node: Node): string | undefined {
    const owner = enclosingClass(node);
    return owner && this.file.classNameOf(owner);
  }

  private add(name: string = ANY_PROPERTY, write: LocalWrite): void {
    const alike = this.writes.get(name);
    if (alike) alike.push(write);
    else this.writes.set(name, [write]);
  }
}
