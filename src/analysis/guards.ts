import {
  statementListOf,
  statementsOf,
  type Binary,
  type Call,
  type Expression,
  type Range,
  type Statement,
} from "../syntax/index.js";
import type { Lifetime } from "./declarations.js";
import { literalInteger, literalString } from "./literals.js";
import type { ResolvedFile } from "./resolved-file.js";

const MENTIONS_A_GUARD = /PHP_(?:M..OR_)?VERSION|phpversion|_exists|is_callable|defined|extension_loaded/i;
/** Gone before PHP 7.4, the oldest version that the table of builtins was read from. */
const LONG_GONE = /^(mysql|mssql|mcrypt|ereg|eregi|split|spliti|set_magic_quotes_runtime)(_|$)/i;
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
    const last = node.kind === "if" && taken && leaves(taken as Statement) && statementListOf(node)?.at(-1);
    // Classes and functions at the top of a file are declared even after a `return`.
    if (last && node.parent?.kind === "block") dead.push({ start: node.end, end: last.end });
  }
  for (const node of tree.all("binary")) {
    const goesOnWhen = continuesOn(node);
    if (goesOnWhen !== undefined && outcomeOnTarget(file, node.left) === !goesOnWhen) dead.push(node.right);
  }
  return dead;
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
  return onEveryRelease(test.operator, (patch) => {
    const left = numberOf(file, test.left, patch);
    return left === undefined ? undefined : left - (numberOf(file, test.right, patch) ?? NaN);
  });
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
  if (node.kind !== "constant")
    return node.parent?.kind === "binary" && isVersionTest(node.parent) ? literalInteger(node) : undefined;
  const [major = 0, minor = 0] = file.target.split(".").map(Number);
  const values = new Map([
    ["PHP_VERSION_ID", major * 10000 + minor * 100 + patch],
    ["PHP_MAJOR_VERSION", major],
    ["PHP_MINOR_VERSION", minor],
  ]);
  return values.get(file.constantNameOf(node));
}

function isVersionTest({ left, right }: Binary): boolean {
  return [left, right].some(({ kind }) => kind === "constant" || kind === "call");
}

function versionOrder(file: ResolvedFile, call: Call, patch: number): number | undefined {
  if (file.builtinName(call) !== "version_compare") return undefined;
  const [first, second] = call.args.slice(0, 2).map(({ value }) => {
    const isRunning =
      value.kind === "constant"
        ? file.constantNameOf(value) === "PHP_VERSION"
        : value.kind === "call" && value.args.length === 0 && file.builtinName(value) === "phpversion";
    const text = isRunning ? `${file.target}.${patch}` : literalString(value);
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
  const [first, , third] = call.args.map(({ value }) => value);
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
      const isOfThatSort = (builtin?.type === "interface") === (file.builtinName(call) === "interface_exists");
      return isOfThatSort ? exists(builtin, project.findClass(name) !== undefined) : undefined;
    }
    case "defined":
      return exists(builtins.constant(name), project.declaredConstants(name).length > 0);
    default:
      return undefined;
  }
}
