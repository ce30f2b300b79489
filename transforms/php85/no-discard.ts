import {
  defineFact,
  defineTransform,
  foldCase,
  hasModifier,
  isSameName,
  mayBeInstanceOf,
  memberName,
  methodCallsByName,
  php,
  type ClassInfo,
  type Method,
  type MethodCall,
  type SourceFile,
  type StaticCall,
  type TransformFile,
} from "phplift/transform";
import { offerPart } from "../shared/parts.js";
import { isImmutable, isWitherName, unmarkedWithersOf } from "./no-discard/withers.js";

const ADVICE = "The method returns a changed copy, and this call drops it. Use the result, or remove the call.";

/** By a wither's lower-case name: a class in which it is yet to be marked, or null for a file that drops its result. */
const withers = defineFact<string | null>({
  name: "withers",
  collect(file, emit) {
    for (const declaration of file.tree.all("class")) {
      for (const { name } of unmarkedWithersOf(declaration, file))
        emit(foldCase(name.name), file.classNameOf(declaration));
    }
    for (const name of methodCallsByName(file.tree).keys()) if (droppedCalls(name, file).length > 0) emit(name, null);
  },
});

/** The immutable classes and traits that others can build on, by lower-case name. */
const immutableBases = defineFact<1>({
  name: "immutableBases",
  collect(file, emit) {
    for (const base of file.tree.all("class")) {
      if (!hasModifier(base, "final") && isImmutable(base)) emit(foldCase(file.classNameOf(base)), 1);
    }
  },
});

export default defineTransform({
  id: "no-discard",
  since: "8.5",
  tier: "opt-in",
  summary: "Mark the withers of immutable classes with `#[\\NoDiscard]`.",
  description: `
    A wither is a \`with...\` or \`without...\` method that returns a copy of the object. A call in the project that
    drops the copy is most likely a bug. It becomes a finding, and gets a \`(void)\` cast so that PHP does not start
    to warn.`,
  example: {
    before: `
      final class Money {
          public function __construct(private int $cents) {}
          public function withCents(int $cents): self { return new self($cents); }
      }`,
    after: `
      final class Money {
          public function __construct(private int $cents) {}
          #[\\NoDiscard]
          public function withCents(int $cents): self { return new self($cents); }
      }`,
  },
  holdsBack: [
    "the class changes its own properties after it is built, or has one that anyone can write",
    "a parent or trait is mutable or unknown",
    "a call drops the result of a method of that name, and its receiver is unknown",
  ],
  facts: [withers, immutableBases],
  visit: {
    program(_program, file) {
      const methods = file.tree.all("class").flatMap((declaration) => unmarkedWithersOf(declaration, file));
      const dropped = [...methodCallsByName(file.tree).keys()].filter((name) => droppedCalls(name, file).length > 0);
      for (const name of new Set([...methods.map((method) => foldCase(method.name.name)), ...dropped])) {
        mark(
          name,
          methods.filter((method) => foldCase(method.name.name) === name),
          file,
        );
      }
    },
  },
});

/** This file's part in marking every wither of one name. */
function mark(name: string, methods: Method[], file: TransformFile): void {
  const { project } = file;
  const calls = droppedCalls(name, file);
  const isMarked = (call: MethodCall | StaticCall): boolean =>
    file.methodOf(call)?.info.attributes?.some((attribute) => isSameName(attribute, "NoDiscard")) ?? false;
  for (const call of calls.filter(isMarked)) file.report(call, ADVICE);
  const entries = project.facts(withers, name);
  const owners = entries
    .flatMap(({ value }) => project.findClass(value ?? undefined) ?? [])
    .filter((owner) => inheritsNoMutableState(owner, file));
  const own = methods.filter((method) => owners.includes(file.classAround(method)!));
  for (const method of methods) if (!own.includes(method)) file.skip(method, "the class may inherit mutable state");
  if (owners.length === 0) return;
  const unknown = calls.find((call) => !file.receiverOf(call).classes);
  if (unknown) {
    file.skip(unknown, "a call on an unknown receiver drops the result");
    return file.report(unknown, "If this method returns a changed copy, as others of its name do, the call drops it.");
  }
  for (const method of own) file.addAttribute(method, file.spellAttribute("NoDiscard", method));
  for (const call of calls.filter((one) => !isMarked(one) && owners.some((owner) => mayReach(one, owner, file)))) {
    file.insertAt((call.parens ?? call).start, php`(void) `);
    file.report(call, ADVICE);
  }
  offerPart(file, methods[0] ?? calls[0]!, name, entries);
}

function droppedCalls(name: string, file: SourceFile): (MethodCall | StaticCall)[] {
  if (!name.startsWith("with")) return [];
  return (methodCallsByName(file.tree).get(name) ?? []).filter((call) => {
    const { parent } = call;
    const isDropped = parent?.kind === "for" ? parent.test.at(-1) !== call : parent?.kind === "expressionStatement";
    return isDropped && !call.makesClosure && isWitherName(memberName(call)!);
  });
}

function inheritsNoMutableState(owner: ClassInfo, { project }: TransformFile): boolean {
  const { classes, isComplete } = project.ancestorsOf(owner);
  const isFixed = (info: ClassInfo): boolean =>
    info.allOwn("property").every(({ isReadonly, isStatic }) => isReadonly ?? isStatic) ||
    project.facts(immutableBases, foldCase(info.name)).length > 0;
  return isComplete && classes.every(isFixed);
}

function mayReach(call: MethodCall | StaticCall, owner: ClassInfo, file: TransformFile): boolean {
  return file.receiverOf(call).classes!.some((name) => mayBeInstanceOf(file.project, name, owner));
}
