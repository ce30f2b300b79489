import {
  statementListOf,
  statementsOf,
  type Binary,
  type Call,
  type Expression,
  type Match,
  type Node,
  type Range,
  type Statement,
  type Switch,
} from "../syntax/index.js";
import type { Lifetime } from "./declarations.js";
import { literalString, literalValue } from "./literals.js";
import type { ResolvedFile } from "./resolved-file.js";
import { versionTestKeptIn } from "./version-flags.js";

const MENTIONS_A_GUARD = /PHP_(?:M..OR_)?VERSION|phpversion|_exists|is_callable|defined|extension_loaded/i;
/** Gone before PHP 7.4, the oldest version that the table of builtins was read from. */
const LONG_GONE = /^(mysql|mssql|mcrypt|ereg|eregi|split|spliti|set_magic_quotes_runtime)(_|$)/i;
const MAY_BE_THE_VERSION = new Set(["constant", "call", "cast"]);
/** These exist wherever the driver's older constants on `PDO` do, which is what a test for them decides between. */
const PDO_DRIVER = /^Pdo\\\w+$/i;
const COMPARISONS: Record<string, (order: number) => boolean> = {
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
  "==": (order) => order === 0,
  "===": (order) => order === 0,
  "!=": (order) => order !== 0,
  "!==": (order) => order !== 0,
};
const WORD_OPERATORS: Record<string, string> = { lt: "<", le: "<=", gt: ">", ge: ">=", eq: "==", ne: "!=", "<>": "!=" };

/** The code that no release of the target version reaches, because of a guard on the version or on a builtin. */
export function deadRangesOf(file: ResolvedFile): Range[] {
  const { tree } = file;
  if (!MENTIONS_A_GUARD.test(tree.source)) return [];
  const dead: Range[] = [];
  for (const node of [...tree.all("if"), ...tree.all("ternary")]) {
    const outcome = outcomeOnTarget(file, node.test);
    if (outcome === undefined) continue;
    const [taken, untaken] = outcome ? [node.then, node.else] : [node.else, node.then];
    if (untaken) dead.push(untaken);
    if (node.kind === "if" && taken && leaves(taken as Statement)) dead.push(...codeAfter(node));
  }
  for (const node of [...tree.all("switch"), ...tree.all("match")]) dead.push(...untakenArmsOf(file, node));
  for (const node of tree.all("binary")) {
    const goesOnWhen = continuesOn(node);
    if (goesOnWhen !== undefined && outcomeOnTarget(file, node.left) === !goesOnWhen) dead.push(node.right);
  }
  return dead;
}

function codeAfter(exit: Statement): Range[] {
  const later = statementListOf(exit)?.filter(({ start }) => start >= exit.end) ?? [];
  if (later.length === 0 || later.some(({ kind }) => kind === "label")) return [];
  if (exit.parent?.kind !== "program" && exit.parent?.kind !== "namespace")
    return [{ start: exit.end, end: later.at(-1)!.end }];
  // Classes and functions at the top of a file are declared even after a `return`.
  return later.filter(({ kind }) => !["class", "function", "use", "block", "declare"].includes(kind));
}

function untakenArmsOf(file: ResolvedFile, node: Switch | Match): Node[] {
  const { subject } = node;
  if (subject.kind !== "constant" && literalValue(subject) !== true) return [];
  const outcomeOf = (test: Expression): boolean | undefined =>
    subject.kind === "constant" ? compareOnTarget(file, subject, "==", test) : outcomeOnTarget(file, test);
  const arms: (Node & { kind: "case" | "matchArm" })[] = node.kind === "switch" ? node.cases : node.arms;
  const outcomes = arms.map((arm) => (arm.kind === "case" ? arm.test && [arm.test] : arm.conditions)?.map(outcomeOf));
  const chosen = outcomes.findIndex((tests) => tests?.includes(true));
  let isFallenInto = false;
  return arms.flatMap((arm, index): Node[] => {
    const isPassedOver = outcomes[index]?.every((outcome) => outcome === false) ?? chosen >= 0;
    const isDead = !isFallenInto && (isPassedOver || (chosen >= 0 && index > chosen));
    if (arm.kind === "matchArm") return isDead ? [arm.value] : [];
    isFallenInto = !isDead && !arm.body.some(leaves);
    return isDead ? arm.body : [];
  });
}

function leaves(body: Statement): boolean {
  const last = statementsOf(body).at(-1);
  const kind = last?.kind === "expressionStatement" ? last.expression.kind : last?.kind;
  return ["return", "throw", "exit", "continue", "break"].includes(kind ?? "");
}

function continuesOn({ operator }: Binary): boolean | undefined {
  return operator === "&&" || operator === "and" ? true : operator === "||" || operator === "or" ? false : undefined;
}

const LONGEST_CHAIN = 50;

/** What a condition gives on every release of the target; undefined if that depends on anything else. */
export function outcomeOnTarget(file: ResolvedFile, test: Expression, depth: number = 0): boolean | undefined {
  if (depth > LONGEST_CHAIN) return undefined;
  if (test.kind === "call") return outcomeOfCall(file, test);
  const kept = versionTestKeptIn(file, test);
  if (kept) return outcomeOnTarget(file, kept, depth + 1);
  if (test.kind === "unary" && test.operator === "!") {
    const outcome = outcomeOnTarget(file, test.operand, depth + 1);
    return outcome === undefined ? undefined : !outcome;
  }
  if (test.kind !== "binary") return undefined;
  const goesOnWhen = continuesOn(test);
  if (goesOnWhen !== undefined) {
    const outcomes = [test.left, test.right].map((operand) => outcomeOnTarget(file, operand, depth + 1));
    return outcomes.includes(!goesOnWhen) ? !goesOnWhen : outcomes.includes(undefined) ? undefined : goesOnWhen;
  }
  if (!Object.hasOwn(COMPARISONS, test.operator)) return undefined;
  const [literal, other] = test.left.kind === "boolean" ? [test.left, test.right] : [test.right, test.left];
  if (literal.kind === "boolean" && "=!".includes(test.operator[0]!)) {
    const outcome = outcomeOnTarget(file, other, depth + 1);
    return outcome === undefined ? undefined : (outcome === literal.value) === (test.operator[0] === "=");
  }
  return compareOnTarget(file, test.left, test.operator, test.right);
}

function compareOnTarget(
  file: ResolvedFile,
  left: Expression,
  operator: string,
  right: Expression,
): boolean | undefined {
  if (!MAY_BE_THE_VERSION.has(left.kind) && !MAY_BE_THE_VERSION.has(right.kind)) return undefined;
  // With two dots it is no numeric string, so PHP 8 compares it as text even with a number.
  const textOf = (node: Expression, patch: number): string | undefined => {
    const value = literalValue(node);
    if (typeof value === "string" || (typeof value === "number" && file.target >= "8.0")) return String(value);
    return isRunningVersion(file, node) ? `${file.target}.${patch}` : undefined;
  };
  const isText = isRunningVersion(file, left) || isRunningVersion(file, right);
  return onEveryRelease(operator, (patch) => {
    if (!isText) return (numberOf(file, left, patch) ?? NaN) - (numberOf(file, right, patch) ?? NaN);
    const [first, second] = [textOf(left, patch), textOf(right, patch)];
    return first === undefined || second === undefined ? undefined : Number(first > second) - Number(first < second);
  });
}

function isRunningVersion(file: ResolvedFile, node: Expression): boolean {
  if (node.kind === "constant")
    return node.name.text.endsWith("PHP_VERSION") && file.constantNameOf(node) === "PHP_VERSION";
  return node.kind === "call" && node.args.length === 0 && file.builtinName(node) === "phpversion";
}

function onEveryRelease(operator: string, orderAt: (patch: number) => number | undefined): boolean | undefined {
  const [first, last] = [orderAt(0) ?? NaN, orderAt(99) ?? NaN];
  const compare = COMPARISONS[operator];
  if (!compare || Number.isNaN(first) || Number.isNaN(last)) return undefined;
  const crossesEquality = Math.sign(first) * Math.sign(last) < 0;
  return compare(first) === compare(last) && !crossesEquality ? compare(first) : undefined;
}

function numberOf(file: ResolvedFile, node: Expression, patch: number): number | undefined {
  if (node.kind === "call") return node.args.length === 2 ? versionOrder(file, node, patch) : undefined;
  const literal = literalValue(node);
  if (typeof literal === "number") return literal;
  if (node.kind !== "constant" && node.kind !== "cast") return undefined;
  const [major = 0, minor = 0] = file.target.split(".").map(Number);
  if (node.kind === "cast") {
    if (!isRunningVersion(file, node.operand)) return undefined;
    return node.type === "int" ? major : node.type === "float" ? Number(file.target) : undefined;
  }
  const values = new Map([
    ["PHP_VERSION_ID", major * 10000 + minor * 100 + patch],
    ["PHP_MAJOR_VERSION", major],
    ["PHP_MINOR_VERSION", minor],
  ]);
  return values.get(file.constantNameOf(node));
}

function versionOrder(file: ResolvedFile, call: Call, patch: number): number | undefined {
  if (file.builtinName(call) !== "version_compare") return undefined;
  const [first, second] = call.args.slice(0, 2).map(({ value }) => {
    const text = isRunningVersion(file, value) ? `${file.target}.${patch}` : literalString(value);
    const parts = /^(\d+)(?:\.(\d+))?(?:\.(\d+))?(.*)$/.exec(text ?? "");
    // "8.0" and "8.0.0-dev" both sort just before "8.0.0".
    const isEarly = parts && (parts[3] === undefined || parts[4] !== "");
    return parts
      ? Number(parts[1]) * 1e4 + Number(parts[2] ?? 0) * 100 + Number(parts[3] ?? 0) - (isEarly ? 0.5 : 0)
      : NaN;
  });
  return Math.sign((first ?? NaN) - (second ?? NaN));
}

function outcomeOfCall(file: ResolvedFile, call: Call): boolean | undefined {
  const [first, second, third] = call.args.map(({ value }) => value);
  if (first?.kind !== "string" && first?.kind !== "classConstant" && !third) return undefined;
  const { project } = file;
  const { builtins } = project;
  const name = file.classNamedBy(first!) ?? "";
  const exists = (builtin: Lifetime | undefined, isPolyfilled: boolean): boolean | undefined => {
    if (!builtin) return undefined;
    if (builtins.isAvailable(builtin)) return builtins.isAlwaysLoaded(builtin) || undefined;
    return isPolyfilled ? undefined : false;
  };
  switch (file.builtinName(call)) {
    case "version_compare": {
      const operator = literalString(third) ?? "";
      return onEveryRelease(WORD_OPERATORS[operator] ?? operator, (patch) => versionOrder(file, call, patch));
    }
    case "function_exists":
    case "is_callable": {
      const builtin = builtins.function(name) ?? (LONG_GONE.test(name) ? ({ removed: "7.0" } as const) : undefined);
      return builtin && exists(builtin, project.declaresFunction(name) || project.vendorDeclaresFunction(name));
    }
    case "extension_loaded":
      return LONG_GONE.test(name) && file.target >= "7.2" ? false : undefined;
    case "class_exists":
    case "interface_exists": {
      const builtin = builtins.class(name);
      if (PDO_DRIVER.test(name) && file.target >= "8.4") return true;
      const isOfThatSort = (builtin?.type === "interface") === (file.builtinName(call) === "interface_exists");
      return isOfThatSort ? exists(builtin, project.findClass(name) !== undefined) : undefined;
    }
    case "method_exists": {
      const [owner, method] = [builtins.class(name), builtins.method(name, literalString(second) ?? "")];
      return (method && builtins.isAvailable(method) && exists(owner, true)) || undefined;
    }
    case "defined":
      if (name === "HHVM_VERSION") return false;
      if (PDO_DRIVER.test(name.split("::")[0]!) && file.target >= "8.4") return true;
      return exists(builtins.constant(name), project.declaredConstants(name).length > 0);
    default:
      return undefined;
  }
}
