import {
  enclosingClass,
  enclosingFunction,
  isThis,
  type ClassDeclaration,
  type Expression,
  type Method,
  type MethodCall,
  type Node,
  type Prelude,
  type StaticCall,
} from "../../syntax/index.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { literalString } from "../literals.js";
import { foldCase } from "../names.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";
import { methodCallsMatching, methodCallsNamed } from "./calls.js";
import { isConstructorMethod } from "./declared.js";
import { familyOf } from "./family.js";
import { mayRunTwice } from "./once.js";
import { classesNamedIn, localClassesOf } from "./receivers.js";
import { classesMeantBy, reflectedClasses } from "./reflection.js";
import { scratchMap } from "../scratch.js";

/**
 * What the project does with a class as a whole.
 * - `listed`: its properties are listed, serialized or compared, so their order shows, whatever their visibility.
 * - `mapped`: an ORM loads and stores it.
 * - `mocked`: a test makes a mock of it.
 * - `partlyMocked`: the same, and the mock may run the class's own methods without its constructor.
 * - `bare`: it is seen without its constructor having run, or is unserialized by rules of its own.
 * - `reconstructed`: its constructor may run twice on one object.
 */
export type ClassUse = "listed" | "mapped" | "mocked" | "partlyMocked" | "bare" | "reconstructed";

type Note = (classes: readonly (string | undefined)[] | undefined, use: ClassUse) => void;

const UNKNOWN_CLASS = "*";
const LISTS_ALL = [
  "serialize",
  "var_export",
  "get_mangled_object_vars",
  "max",
  "min",
  "sort",
  "rsort",
  "asort",
  "arsort",
];
const LISTS_VISIBLE = ["get_object_vars", "array_walk", "http_build_query", "reset", "current", "key", "end"];
const ORDERING = new Set(["<", ">", "<=", ">=", "<=>"]);
const RESTORING = /^(__sleep|__serialize|__unserialize|unserialize)$/i;
const MOCKING = /mock|stub|prophesi[sz]e|^spy$|^double$|^createtestproxy$/;
const MOCKS_EVERY_METHOD = /^(create(Configured)?(Mock|Stub)|prophesize)$/i;
const MAPPING_ATTRIBUTE =
  /(^|\\)(ORM|ODM|Cycle\\Annotated)\\|(^|\\)(Entity|Embeddable|MappedSuperclass|Column|Table)$/i;
const MAPPING_TAG = /@(\w+\\)*((ORM|ODM|MongoDB)\\|(Entity|Embeddable|MappedSuperclass|Document|Column|Table|Id)\b)/;

/** By class name in lower case. */
export const classUses = defineFact<ClassUse>({
  name: "classUses",
  collect(file, emit) {
    const note: Note = (classes, use) => {
      for (const name of classes ?? []) if (name !== undefined) emit(foldCase(name), use);
    };
    noteListings(file, note);
    noteMocks(file, note);
    noteBareInstances(file, note);
    noteReconstructions(file, note);
    for (const owner of file.tree.all("class")) if (isMapped(file, owner)) note([file.classNameOf(owner)], "mapped");
  },
});

const known = scratchMap<ClassInfo, Set<ClassUse>>();

/** What the project does with objects that may be instances of the class. A mock of an ancestor is not one. */
export function usesOfClass(project: Project, info: ClassInfo): ReadonlySet<ClassUse> {
  let uses = known.get(info);
  if (uses) return uses;
  known.set(info, (uses = new Set()));
  const line = new Set([info, ...project.descendantsOf(info).classes]);
  for (const [name, member] of familyOf(project, info)) {
    if (/^(Illuminate\\Database\\Eloquent\\Model|yii\\db\\BaseActiveRecord)$/.test(member.name)) uses.add("mapped");
    for (const { value } of project.facts(classUses, name))
      if (!/mocked/i.test(value) || line.has(member)) uses.add(value);
  }
  return uses;
}

/** Whether the project calls `__construct` on an object whose class it does not show. */
export function reconstructsUnknownObjects(project: Project): boolean {
  return project.facts(classUses, UNKNOWN_CLASS).length > 0;
}

function noteListings(file: SourceFile, note: Note): void {
  const { tree } = file;
  const noteValue = (value: Expression | undefined): void => note(value && classesWithin(file, value), "listed");
  // From outside a class these show only its public properties, whose order is kept in any case.
  const noteFromInside = (value: Expression | undefined, isCertain: boolean): void => {
    const owner = value && enclosingClass(value);
    if (!owner) return;
    const own = file.classNameOf(owner);
    const isOwn = isThis(value.kind === "clone" ? value.operand : value);
    if (isOwn || (isCertain && (localClassesOf(file, value)?.includes(own) ?? true))) note([own], "listed");
  };
  for (const name of LISTS_ALL) for (const call of file.callsNamed(name)) noteValue(call.args[0]?.value);
  for (const { args } of file.callsNamed("print_r")) if (args.length > 1) noteFromInside(args[0]!.value, false);
  const serializes = file.callsNamed("serialize").some(({ args }) => args[0] && !localClassesOf(file, args[0].value));
  if (serializes) note(classesNamedIn(file), "listed");
  for (const name of LISTS_VISIBLE) {
    for (const call of file.callsNamed(name)) noteFromInside(call.args[0]?.value, name === "get_object_vars");
  }
  for (const { subject } of tree.all("foreach")) noteFromInside(subject, false);
  for (const { type, operand } of tree.all("cast")) if (type === "array") noteValue(operand);
  for (const { operator, left, right } of tree.all("binary")) {
    if (ORDERING.has(operator) && right.kind !== "integer") note(localClassesOf(file, left), "listed");
  }
  for (const call of file.callsNamed("get_class_vars")) {
    const classes = classesMeantBy(file, call.args[0]?.value) ?? [ownClassName(file, call)];
    note(classes, "listed");
    note(classes, "bare");
  }
  if (methodCallsNamed(tree, "getproperties").length > 0) note(reflectedClasses(file), "listed");
}

/** The classes of a value, or of the objects in an array that the file spells out. */
function classesWithin(file: SourceFile, value: Expression): readonly string[] {
  const isSorted = value.parent?.parent?.kind === "call" && calledName(value.parent.parent).endsWith("sort");
  const arrays =
    value.kind === "variable" && isSorted
      ? file
          .scopeOf(value)
          .occurrences(value.name)
          .map(({ parent }) => (parent?.kind === "assign" ? parent.value : value))
      : [value];
  return [value, ...arrays.flatMap(elementsOf)].flatMap((one) => localClassesOf(file, one) ?? []);
}

function elementsOf(array: Expression): Expression[] {
  return array.kind === "array"
    ? array.items.flatMap((item) => (item ? [item.value, ...elementsOf(item.value)] : []))
    : [];
}

function noteMocks(file: SourceFile, note: Note): void {
  const methods = methodCallsMatching(file.tree, MOCKING);
  // Codeception's.
  const stubs = methodCallsNamed(file.tree, "make", "makeempty", "makeemptyexcept", "construct").filter(
    (call) => call.kind === "staticCall" && /\bStub$/.test(file.text(call.class)),
  );
  for (const call of [...methods, ...stubs, ...file.callsNamed("mock"), ...file.callsNamed("spy")]) {
    const first = call.args[0]?.value;
    const named = first?.kind === "binary" ? [first.left, first.right] : first ? valuesOf(file, first) : [];
    // Mockery takes `overload:Foo`, `Foo[method]` and `Foo, Bar`.
    const names = named.flatMap(
      (value) =>
        file
          .classNamedBy(value)
          ?.replace(/^\w+:|\[.*/g, "")
          .split(/, */) ?? [],
    );
    // It also takes an object, and extends its class.
    const proxied = first?.kind === "new" && call.kind === "staticCall" && /^(mock|spy)$/.test(file.text(call.name));
    note(proxied ? localClassesOf(file, first) : names, "mocked");
    if (call.kind === "call" || !MOCKS_EVERY_METHOD.test(file.text(call.name))) note(names, "partlyMocked");
  }
}

/** The value itself, or what its function assigns to a variable. */
function valuesOf(file: SourceFile, value: Expression): Expression[] {
  if (value.kind !== "variable") return [value];
  return file
    .scopeOf(value)
    .occurrences(value.name)
    .flatMap(({ parent }) => (parent?.kind === "assign" ? parent.value : []));
}

function noteBareInstances(file: SourceFile, note: Note): void {
  const { tree } = file;
  const makers = ["newinstancewithoutconstructor", "getdefaultproperties", "newlazyghost", "newlazyproxy"];
  if (methodCallsNamed(tree, ...makers).length > 0) {
    const reflected = reflectedClasses(file);
    note(reflected, "bare");
    if (reflected.length === 0 || reflected.includes(undefined)) note(classesNamedIn(file), "bare");
  }
  for (const { args } of methodCallsNamed(tree, "instantiate"))
    note([args[0] && file.classNamedBy(args[0].value)], "bare");
  for (const method of tree.all("method")) {
    if (RESTORING.test(method.name.name) && !onlyRefuses(method)) note([ownClassName(file, method)], "bare");
  }
  if (file.callsNamed("unserialize").length > 0) {
    const payloads = tree.all("string").flatMap((node) => (node.raw.includes("O:") ? literalString(node)! : []));
    for (const payload of payloads)
      note(
        [...payload.matchAll(/O:\d+:"([^"]+)"/g)].map((match) => match[1]),
        "bare",
      );
  }
}

function onlyRefuses({ body }: Method): boolean {
  const first = body?.body[0];
  return !body || (first?.kind === "expressionStatement" && first.expression.kind === "throw");
}

function noteReconstructions(file: SourceFile, note: Note): void {
  const { tree } = file;
  for (const call of methodCallsNamed(tree, "__construct")) note(reconstructedBy(file, call), "reconstructed");
  // A trait's constructor under another name is a method like any other, and may call the parent's.
  for (const use of tree.all("traitUse")) {
    if (/\b__construct\s+as\s/i.test(file.text(use)) && enclosingClass(use)!.extends)
      note([ownClassName(file, use)], "reconstructed");
  }
  for (const node of tree.all("string")) {
    if (!node.raw.endsWith("__construct")) continue;
    // A callable that a constructor passes on is its call to the parent's.
    const list = node.parent?.kind === "arrayItem" ? node.parent.parent : undefined;
    const object = list?.kind === "array" && list.items.length === 2 ? list.items[0]?.value : undefined;
    if (object && !isConstructorMethod(enclosingFunction(node))) note(localClassesOf(file, object), "reconstructed");
  }
  const invokes = methodCallsNamed(tree, "invoke", "invokeargs").length > 0;
  if (invokes && methodCallsNamed(tree, "getconstructor").length > 0) note(reflectedClasses(file), "reconstructed");
}

function reconstructedBy(file: SourceFile, call: MethodCall | StaticCall): readonly (string | undefined)[] {
  if (call.kind === "methodCall") return localClassesOf(file, call.object) ?? [ownClassName(file, call), UNKNOWN_CLASS];
  const caller = enclosingFunction(call);
  const called = file.resolveClass(call.class);
  const own = ownClassName(file, call);
  if (!isConstructorMethod(caller) || (called !== undefined && called === own)) return [own];
  const alike = methodCallsNamed(file.tree, "__construct").filter(
    (other) => other.start > caller.start && other.end < caller.end,
  );
  return mayRunTwice(alike, caller) ? [own] : [];
}

function ownClassName(file: SourceFile, node: Node): string | undefined {
  const owner = enclosingClass(node);
  return owner && file.classNameOf(owner);
}

function isMapped(file: SourceFile, owner: ClassDeclaration): boolean {
  const isMarked = ({ doc, attributeGroups }: Prelude): boolean =>
    (doc !== null && MAPPING_TAG.test(doc.text)) ||
    attributeGroups.some(({ attributes }) =>
      attributes.some(({ name }) => MAPPING_ATTRIBUTE.test(file.resolveName(name))),
    );
  return (
    isMarked(owner) ||
    owner.members.some((member) =>
      member.kind === "method"
        ? member.name.name === "loadMetadata" || (isConstructorMethod(member) && member.parameters.some(isMarked))
        : member.kind === "propertyDeclaration" && isMarked(member),
    )
  );
}
