import type { Expression } from "../../syntax/index.js";
import type { AnalysedFile } from "../analysed-file.js";
import type { TypeText } from "../declarations.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { foldCase, isSameName } from "../names.js";
import { familyOf, mayBeInstanceOf } from "../properties/family.js";
import { bindTypeText } from "../types/type-text.js";
import { Type, type Kind } from "../types/type.js";
import { calleeKey, passedValues, yieldedValues, yieldKey, type Passed } from "./clue-facts.js";
import { cluesOf, type Clue } from "./clues.js";
import { scratchMap } from "../scratch.js";

/** How many declarations a clue is followed through. */
const FARTHEST = 2;

/** What the builtins that may return nearly anything give when they have nothing to give. */
const FAILURES: [RegExp, Kind][] = [
  [/^array_(pop|shift|first|last|find)$/, "null"],
  [/^(reset|end|current|next|prev|getenv)$/, "false"],
];

/** A function, or a method of `owner`. */
export interface Callee {
  name: string;
  owner: ClassInfo | undefined;
}

export interface SeenCall extends Passed {
  path: string;
  /** Whether the call is known to reach the callee, and does not just share its name. */
  isCertain: boolean;
}

const resolved = scratchMap<Project, Map<string, Type>>();

/** The values that an expression is proved to have, or else those that there is a sign of. Never, if there is none. */
export function suspectedTypeOf(file: AnalysedFile, value: Expression): Type {
  const proved = file.typeOf(value);
  const isSum = value.kind === "binary" && /^[-+*]$/.test(value.operator) && proved.mayBe("int");
  return proved.isKnown && !isSum ? proved : typeOfClues(file.project, cluesOf(file, value)).only(...proved.kinds);
}

export function typeOfClues(project: Project, clues: readonly Clue[], reach: number = FARTHEST): Type {
  let known = resolved.get(project);
  if (!known) resolved.set(project, (known = new Map<string, Type>()));
  const types = clues.map((clue) => {
    if (typeof clue === "string") return declared(clue);
    const key = reach + JSON.stringify(clue);
    let type = known.get(key);
    if (!type) known.set(key, (type = follow(project, clue, reach)));
    return type;
  });
  return Type.union(types);
}

function declared(text: TypeText | undefined): Type {
  const type = Type.declared(text);
  return type.isKnown ? type : Type.NEVER;
}

function follow(project: Project, clue: Exclude<Clue, string>, reach: number): Type {
  if ("instance" in clue) return Type.instance(clue.instance, true);
  if ("operands" in clue) return typeOfClues(project, clue.operands, reach).only("int", "float");
  if ("tested" in clue) {
    const type = typeOfClues(project, clue.tested, reach);
    return type.mayBe("true") ? type.without("null") : type.without("null", "false");
  }
  const yielded = (key: string): Type =>
    reach === 0 ? Type.NEVER : typeOfClues(project, project.facts(yieldedValues, key)[0]?.value.clues ?? [], reach - 1);
  if ("call" in clue) {
    const found = clue.call.map((name) => project.findFunction(name)).find((one) => one !== undefined);
    if (!found) return Type.NEVER;
    const type = declared(found.info.returns);
    const failure = found.origin === "builtin" && FAILURES.find(([names]) => names.test(found.info.name));
    if (failure) return Type.of(failure[1]);
    // Most builtins with several types return the one that they were given.
    if (found.origin === "builtin") return type.without("false").kinds.length > 1 ? Type.NEVER : type;
    return found.info.returns ? type : yielded(yieldKey(undefined, "method", found.info.name));
  }
  if ("passedTo" in clue) {
    const owner = project.findClass(clue.owner);
    if (reach === 0 || (clue.owner && !owner)) return Type.NEVER;
    const isLiteral = ({ at, clues }: Passed): boolean =>
      (at ?? clue.position) === clue.position && clues.some((one) => typeof one === "string" || "instance" in one);
    const calls = callsOf(project, { name: clue.passedTo, owner }, isLiteral, 0).filter(({ isCertain }) => isCertain);
    return Type.union(calls.map(({ clues }) => typeOfClues(project, clues, 0)));
  }
  const { member, name } = clue;
  const types = (typeOfClues(project, clue.of, reach).classes ?? []).map((className) => {
    const found = project.memberOf(className, member, name);
    if (!found) return Type.NEVER;
    const { info, owner, declaredIn } = found;
    const native = "parameters" in info ? info.returns : "valueType" in info ? info.valueType : info.type;
    if (native) return declared(bindTypeText(native, owner).replace(/(?<=^|\|)static(?=$|\|)/, () => className));
    return member === "classConstant" ? Type.NEVER : yielded(yieldKey(declaredIn.name, member, name));
  });
  return Type.union(types);
}

/** The project's calls that pass the test and may reach the callee. */
export function callsOf(
  project: Project,
  { name, owner }: Callee,
  test: (passed: Passed) => boolean,
  reach: number = FARTHEST,
): SeenCall[] {
  const isOwn = (className: string): boolean => project.memberOf(className, "method", name)?.declaredIn === owner;
  const under = (key: string): SeenCall[] =>
    project
      .facts(passedValues, key)
      .flatMap(({ path, value }) => (test(value) ? { ...value, path, isCertain: true } : []));
  if (!owner) return under(calleeKey("function", name)).map((call) => ({ ...call, isCertain: !name.includes("\\") }));
  const family = [owner, ...project.descendantsOf(owner).classes];
  if (isSameName(name, "__construct"))
    return family.flatMap((info) => (info === owner || isOwn(info.name) ? under(calleeKey("new", info.name)) : []));
  const computed = [...familyOf(project, owner).keys()]
    .flatMap((className) => under(calleeKey("computed", className)))
    .flatMap((call) => (foldCase(name).startsWith(call.prefix!) ? { ...call, isCertain: false } : []));
  const named = under(calleeKey("method", name)).flatMap((call) => {
    const classes = typeOfClues(project, call.receiver ?? [], reach).classes;
    const isRelated = (className: string): boolean =>
      project.isA(className, owner.name) !== false || project.isA(owner.name, className) !== false;
    return classes && !classes.some(isRelated) ? [] : { ...call, isCertain: classes?.every(isOwn) ?? false };
  });
  return [...named, ...computed];
}

/** What the project's assignments seem to store in properties of that name on objects that may be of the class. */
export function suspectedContentOf(project: Project, owner: ClassInfo, name: string): Type {
  const stored = project.facts(passedValues, calleeKey("property", name)).flatMap(({ value }) => {
    const classes = typeOfClues(project, value.receiver ?? []).classes;
    return !classes || classes.some((one) => mayBeInstanceOf(project, one, owner)) ? value.clues : [];
  });
  return typeOfClues(project, stored);
}

/**
 * How values of the `seen` type stand to a declared type, which must be bound: `fit` as they are, are in `doubt` as some
 * would be converted or refused, or `clash` as none is what the type means.
 */
export function judgeValues(project: Project, seen: Type, type: TypeText): "fit" | "doubt" | "clash" {
  if (type === "mixed") return "fit";
  const allowed = Type.declared(type);
  const fits = (kind: Kind): boolean | undefined => {
    if (!allowed.mayBe(kind)) return kind === "int" && allowed.mayBe("float") ? undefined : false;
    if (kind === "bool") return (allowed.mayBe("true") && allowed.mayBe("false")) || undefined;
    if (kind !== "object" || !seen.classes || !allowed.classes) return true;
    const answers = seen.classes.map((name) => isAmong(project, name, seen.isExact, allowed.classes!));
    return answers.every((answer) => answer === answers[0]) ? answers[0] : undefined;
  };
  const answers = seen.kinds.map(fits);
  return answers.every((answer) => answer) ? "fit" : answers.every((answer) => answer === false) ? "clash" : "doubt";
}

function isAmong(project: Project, name: string, isExact: boolean, bases: readonly string[]): boolean | undefined {
  // A docblock may well know the subclass where the code knows only its parent.
  if (bases.some((base) => project.isA(name, base) || (!isExact && project.isA(base, name)))) return true;
  return isExact && bases.every((base) => project.isA(name, base) === false) ? false : undefined;
}

/** For a message: `null`, `Foo|int`. */
export function describeType(type: Type): string {
  return type.kinds.flatMap((kind) => (kind === "object" ? (type.classes ?? kind) : kind)).join("|");
}
