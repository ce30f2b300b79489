import {
  enclosingClass,
  enclosingFunction,
  isThis,
  memberName,
  stringValue,
  type ArrayLiteral,
  type Assign,
  type Call,
  type CallLike,
  type Node,
  type StringLiteral,
} from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import type { TypeText } from "../declarations.js";
import { defineFact } from "../index/summarise.js";
import { foldCase, shortName } from "../names.js";
import { documentedProperty, documentedReturn } from "../phpdoc/documented-type.js";
import { isConstructorMethod } from "../properties/declared.js";
import type { SourceFile } from "../source-file.js";
import { isCalledAtOnce, isOnlyAName, prefixOf } from "./callbacks.js";
import { ANYTHING, boundHere, cluesOf, cluesOfReceiver, type Clue } from "./clues.js";
import { exitsOf, mayComplete, throwsOrExits, type NamedFunction } from "./exits.js";
import { isClassType } from "./native-type.js";

export interface Yielded {
  /** As the docblock has it, with `self` and `static` unbound. */
  documented?: TypeText;
  clues: Clue[];
}

export interface Passed {
  /** A position or a name. Missing where the callee is named as a callback, so that any argument may be meant. */
  at?: number | string;
  clues: Clue[];
  /** Whether the value is spelled out there, so that the clues are sure. */
  isLiteral?: true;
  /** For a method. Empty if nothing is known of it. */
  receiver?: Clue[];
  /** For a method whose name is computed: how that name starts, in lower case. */
  prefix?: string;
}

export function yieldKey(owner: string | undefined, kind: "method" | "property", name: string): string {
  return kind === "property" ? `${foldCase(owner ?? "")}::$${name}` : foldCase(owner ? `${owner}::${name}` : name);
}

/**
 * Functions go by the last part of their name and methods by theirs. Constructors, and methods whose name is computed,
 * go by the class.
 */
export function calleeKey(kind: "function" | "method" | "new" | "computed" | "property", name: string): string {
  return `${kind} ${foldCase(kind === "function" ? shortName(name) : name)}`;
}

/** What each function without a return type seems to return, and each property without a type to hold. */
export const yieldedValues = defineFact<Yielded>({
  name: "yielded",
  isUnsafeOnly: true,
  collect(file, emit) {
    for (const declaration of [...file.tree.all("function"), ...file.tree.all("method")]) {
      if (declaration.returnType) continue;
      const { name } = declaration.name;
      const key =
        declaration.kind === "method"
          ? yieldKey(file.classNameOf(enclosingClass(declaration)!), "method", name)
          : yieldKey(undefined, "method", file.names.at(declaration).qualify(name));
      emit(key, describe(file, declaration, documentedReturn(file, declaration)?.type, returnedBy(file, declaration)));
    }
    const assignments = assignmentsToOwnProperties(file);
    for (const declaration of file.tree.all("propertyDeclaration")) {
      for (const { name, default: initial } of declaration.type ? [] : declaration.items) {
        const key = yieldKey(file.classNameOf(enclosingClass(declaration)!), "property", name.name);
        const writes = assignments.get(key) ?? [];
        const first = initial ? cluesOf(file, initial) : writes.some(isInConstructor) ? [] : ["null"];
        const clues = [...first, ...writes.flatMap((write) => cluesOf(file, write))];
        emit(key, describe(file, declaration, documentedProperty(file, declaration, name.name)?.type, clues));
      }
    }
  },
});

function describe(file: SourceFile, place: Node, documented: TypeText | undefined, clues: Clue[]): Yielded {
  return { documented, clues: distinct(documented ? [boundHere(file, documented, place), ...clues] : clues) };
}

function distinct(clues: Clue[]): Clue[] {
  return clues.length < 2 ? clues : [...new Map(clues.map((clue) => [JSON.stringify(clue), clue])).values()];
}

function returnedBy(file: SourceFile, declaration: NamedFunction): Clue[] {
  const { values, bareReturns, isGenerator } = exitsOf(file, declaration);
  if (isGenerator) return [{ instance: "Generator" }];
  const mayBeNull = bareReturns.length > 0 || (declaration.body && mayComplete(declaration.body, throwsOrExits));
  return [...(mayBeNull ? ["null"] : []), ...values.flatMap((value) => cluesOf(file, value))];
}

function assignmentsToOwnProperties(file: SourceFile): Map<string, Assign[]> {
  const byKey = new Map<string, Assign[]>();
  for (const assignment of file.tree.all("assign")) {
    const { target } = assignment;
    if (target.kind !== "staticProperty" && (target.kind !== "property" || !isThis(target.object))) continue;
    const owner = target.kind === "property" ? enclosingClass(target) : target.class;
    const key = yieldKey(owner && file.resolveClass(owner), "property", memberName(target) ?? "");
    const known = byKey.get(key);
    if (known) known.push(assignment);
    else byKey.set(key, [assignment]);
  }
  return byKey;
}

function isInConstructor(node: Node): boolean {
  return isConstructorMethod(enclosingFunction(node));
}

const LITERALS = new Set(["null", "boolean", "integer", "float", "string", "template", "array"]);
const CALLBACK = /^\\?(?:([\w\\]+)::)?([a-z_][\w\\]*)$/i;

type EmitPassed = (key: string, value: Passed) => void;

/** What the project's calls pass and its assignments store in properties, and the callees that it hands to others to call. */
export const passedValues = defineFact<Passed>({
  name: "passed",
  isUnsafeOnly: true,
  collect(file, emit) {
    for (const kind of ["call", "methodCall", "staticCall", "new"] as const)
      for (const call of file.tree.all(kind)) collectCall(file, call, emit);
    for (const assignment of file.tree.all("assign")) collectAssignment(file, assignment, emit);
    for (const access of file.tree.all("staticProperty")) {
      const name = localAccessOf(access) === "reference" && memberName(access);
      if (name) emit(calleeKey("property", name), { clues: [ANYTHING], receiver: cluesOfReceiver(file, access.class) });
    }
    for (const literal of file.tree.all("string")) collectCallback(file, literal, emit);
    for (const array of file.tree.all("array")) collectComputedCallback(file, array, emit);
    for (const kind of ["string", "templateText"] as const)
      for (const { raw } of file.tree.all(kind)) collectGeneratedCalls(raw, emit);
  },
});

function collectCall(file: SourceFile, call: CallLike, emit: EmitPassed): void {
  if (call.args.length === 0 && !call.makesClosure) return;
  const key = keyOfCall(file, call);
  const subject = call.kind === "methodCall" ? call.object : call.kind === "staticCall" ? call.class : undefined;
  const receiver = subject && !key?.startsWith("new") ? distinct(cluesOfReceiver(file, subject, 1)) : undefined;
  if (key) return collectArguments(file, call, (passed) => emit(key, { ...passed, receiver }));
  if (call.kind === "call") return collectInvocation(file, call, emit);
  if (!receiver || !("name" in call) || memberName(call) !== undefined) return;
  const prefix = foldCase(prefixOf(call.name));
  for (const className of classesAmong(receiver))
    collectArguments(file, call, (passed) => emit(calleeKey("computed", className), { ...passed, prefix }));
}

function collectInvocation(file: SourceFile, call: Call, emit: EmitPassed): void {
  const receiver = call.callee.kind === "name" ? [] : distinct(cluesOf(file, call.callee, 1));
  if (receiver.length > 0)
    collectArguments(file, call, (passed) => emit(calleeKey("method", "__invoke"), { ...passed, receiver }));
}

function collectArguments(file: SourceFile, call: CallLike, emit: (passed: Passed) => void): void {
  if (call.makesClosure) emit({ clues: [ANYTHING] });
  call.args.forEach(({ name, value, spread }, position) => {
    const clues = spread ? [] : distinct(cluesOf(file, value));
    if (clues.length > 0) emit({ at: name?.name ?? position, clues, isLiteral: LITERALS.has(value.kind) || undefined });
  });
}

function collectAssignment(file: SourceFile, assignment: Assign, emit: EmitPassed): void {
  const { target } = assignment;
  if (target.kind !== "property" && target.kind !== "staticProperty") return;
  const [name, clues] = [memberName(target), distinct(cluesOf(file, assignment))];
  if (!name || clues.length === 0) return;
  const receiver = cluesOfReceiver(file, target.kind === "property" ? target.object : target.class, 1);
  emit(calleeKey("property", name), { clues, receiver: distinct(receiver) });
}

function keyOfCall(file: SourceFile, call: CallLike): string | undefined {
  if (call.kind === "call") {
    if (call.callee.kind !== "name") return undefined;
    return calleeKey("function", file.names.at(call).candidates("function", call.callee.text, call.start)[0]!);
  }
  const name = call.kind === "new" ? "__construct" : memberName(call);
  if (name === undefined || foldCase(name) !== "__construct") return name && calleeKey("method", name);
  const className = call.kind === "methodCall" ? undefined : file.resolveClass(call.class);
  return className && calleeKey("new", className);
}

function collectCallback(file: SourceFile, literal: StringLiteral, emit: EmitPassed): void {
  const [, className, name] = CALLBACK.exec(stringValue(literal)) ?? [];
  const holder = literal.parent!;
  if (!name || isOnlyAName(literal)) return;
  const items = holder.parent?.kind === "array" ? holder.parent.items : [];
  const first = items.length === 2 && items[1] === holder && !items[0]?.key ? items[0]?.value : undefined;
  const named = className ?? (first && file.classNamedBy(first));
  if (named || first)
    emit(calleeKey("method", name), { clues: [ANYTHING], receiver: named ? [named] : cluesOf(file, first!) });
  if (!className) emit(calleeKey("function", name), { clues: [ANYTHING] });
}

/** `[$this, 'visit' . $kind]`, and `call_user_func([Rules::class, $name])`. */
function collectComputedCallback(file: SourceFile, array: ArrayLiteral, emit: EmitPassed): void {
  const [subject, name] = array.items.length === 2 ? array.items : [];
  if (!subject || !name || subject.key || name.value.kind === "string") return;
  const prefix = foldCase(prefixOf(name.value));
  if (!/^\w+$/.test(prefix) && !isCalledAtOnce(array)) return;
  const named = file.classNamedBy(subject.value);
  for (const className of named ? [named] : classesAmong(cluesOf(file, subject.value)))
    emit(calleeKey("computed", className), { clues: [ANYTHING], prefix });
}

function classesAmong(clues: readonly Clue[]): string[] {
  return clues
    .flatMap((clue) => (typeof clue === "string" ? clue.split(/[|&]/) : "instance" in clue ? clue.instance : []))
    .filter(isClassType);
}

/** A template compiler writes its calls as text. */
function collectGeneratedCalls(text: string, emit: EmitPassed): void {
  if (!text.includes("(")) return;
  for (const [, lead, name] of text.matchAll(/(->|::|new )?(?<![\w\\])([a-z_\\][\w\\]*)\((?!\))/gi)) {
    const kind = lead === "new " ? "new" : lead ? "method" : "function";
    const key = calleeKey(kind, name!.replace(/\\+/g, "\\").replace(/^\\/, ""));
    emit(key, { clues: [ANYTHING], receiver: kind === "method" ? [] : undefined });
  }
}
