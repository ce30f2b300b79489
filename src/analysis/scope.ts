import {
  interned,
  walkOwnCode,
  type Call,
  type FunctionLike,
  type Node,
  type Program,
  type Tree,
  type Variable,
} from "../syntax/index.js";
import { isRead, localAccessOf } from "./access.js";
import { literalString } from "./literals.js";
import { shortName } from "./names.js";

export const SUPERGLOBALS: ReadonlySet<string> = new Set(
  "GLOBALS _SERVER _GET _POST _FILES _COOKIE _SESSION _REQUEST _ENV".split(" "),
);

const NESTED_SCOPES = ["closure", "arrowFunction", "class", "function", "propertyHook"] as const;
const NOTED = ["call", "variableVariable", "include", "eval", "yield", "yieldFrom", "goto"] as const;

/** The variables of one function, or of the code outside all functions. */
export class Scope {
  /** Whether code can read variables that it does not spell: `$$name`, `include`, `get_defined_vars`, the top level. */
  exposesVariables: boolean;
  /** Whether code can write variables that it does not spell: `extract`, `$$name = ...`, `include`, `eval`. */
  acceptsVariables = false;
  /** Whether it calls `func_get_args` or one of its kin. */
  readsArguments = false;
  isGenerator = false;
  hasGoto = false;
  /** The names that `compact` reads as literals. */
  readonly compacted = new Set<string>();
  private readonly variables = new Map<string, Variable[]>();

  constructor(
    readonly owner: FunctionLike | Program,
    tree: Tree,
    scopeOfFunction: (inner: FunctionLike) => Scope,
  ) {
    this.exposesVariables = owner.kind === "program";
    // Most functions hold no other, and their nodes can be had by kind, which is much quicker than a walk.
    if (owner.kind !== "program" && !NESTED_SCOPES.some((kind) => tree.allBelow(kind, owner).length > 0)) {
      for (const variable of tree.allBelow("variable", owner)) this.add(variable);
      for (const kind of NOTED) for (const node of tree.allBelow(kind, owner)) this.note(node);
      return;
    }
    walkOwnCode(owner, (node) => {
      if (node.kind === "variable") this.add(node);
      else if (node === owner) return;
      else if (node.kind === "closure") for (const use of node.uses) this.add(use.variable);
      else if (node.kind === "arrowFunction") this.addCaptures(scopeOfFunction(node));
      else this.note(node);
    });
  }

  get names(): string[] {
    return [...this.variables.keys()];
  }

  /** In source order: parameters, plain uses, and what closures and arrow functions inside capture. */
  occurrences(name: string): readonly Variable[] {
    return this.variables.get(name) ?? [];
  }

  /** Whether anything but this one occurrence may read or write the variable. */
  isUsedElsewhere(variable: Variable): boolean {
    const { name } = variable;
    return this.exposesVariables || this.compacted.has(name) || this.occurrences(name).some((one) => one !== variable);
  }

  /** A variable name like `wanted` that the scope does not use. */
  freshName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.variables.has(name) || this.compacted.has(name); count++) name = `${wanted}${count}`;
    return name;
  }

  private add(variable: Variable): void {
    const known = this.variables.get(variable.name);
    if (known) known.push(variable);
    else this.variables.set(variable.name, [variable]);
  }

  private addCaptures(arrow: Scope): void {
    for (const occurrences of arrow.variables.values()) {
      if (occurrences[0]!.parent?.kind !== "parameter") for (const variable of occurrences) this.add(variable);
    }
  }

  private note(node: Node): void {
    switch (node.kind) {
      case "call":
        return this.noteCall(node);
      case "variableVariable":
        this.exposesVariables = true;
        this.acceptsVariables ||= !isRead(localAccessOf(node));
        return;
      case "include":
      case "eval":
        this.exposesVariables = this.acceptsVariables = true;
        return;
      case "yield":
      case "yieldFrom":
        this.isGenerator = true;
        return;
      case "goto":
        this.hasGoto = true;
    }
  }

  private noteCall(call: Call): void {
    const name = calledName(call);
    if (name === "compact") for (const { value } of call.args) this.noteCompacted(value);
    else if (name === "get_defined_vars") this.exposesVariables = true;
    else if (name === "func_get_args" || name === "func_get_arg" || name === "func_num_args")
      this.readsArguments = true;
    else if (writesVariablesByName(call, name)) this.exposesVariables = this.acceptsVariables = true;
  }

  private noteCompacted(value: Node): void {
    const name = literalString(value);
    if (name !== undefined) this.compacted.add(name);
    else if (value.kind === "array") for (const item of value.items) this.noteCompacted(item?.value ?? value.parent!);
    else this.exposesVariables = true;
  }
}

const MOST_CALLED_NAMES = 20_000;
const calledNames = new Map<string, string>();

/** The last part of the called name in lower case, whatever it resolves to; empty if the callee is computed. */
export function calledName({ callee }: Call): string {
  if (callee.kind !== "name") return "";
  let name = calledNames.get(callee.text);
  if (name === undefined) {
    if (calledNames.size >= MOST_CALLED_NAMES) calledNames.clear();
    calledNames.set(callee.text, (name = interned(shortName(callee.text).toLowerCase())));
  }
  return name;
}

export function writesVariablesByName(call: Call, name: string = calledName(call)): boolean {
  return name === "extract" || ((name === "parse_str" || name === "mb_parse_str") && call.args.length === 1);
}
