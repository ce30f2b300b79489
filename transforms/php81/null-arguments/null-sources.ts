import {
  enclosingFunction,
  findAll,
  isSameCode,
  literalString,
  reachingWrites,
  scratchMap,
  writtenValue,
  type Call,
  type Expression,
  type Node,
  type Offset,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { mayHaveDeclaredType } from "./declared-types.js";

const DEEPEST_TRACE = 4;
/** These give null only when they fail, and a default would hide that. */
const NULL_ON_ERROR = /^(preg_(replace|filter)|mb_eregi?_replace|key$)/;
const REQUEST_DATA = new Set(["_GET", "_POST", "_COOKIE", "_REQUEST", "_SERVER", "_ENV", "_SESSION", "_FILES"]);

/** Whether the code itself says that the value can be null: by a literal, a nullable type or `?->`. */
export function carriesNull(node: Expression, file: TransformFile, depth: number = 0): boolean {
  if (depth > DEEPEST_TRACE) return false;
  switch (node.kind) {
    case "null":
      return true;
    case "variable":
      return holdsNull(node, file, depth);
    case "binary":
      return node.operator === "??" && carriesNull(node.right, file, depth);
    case "ternary":
      return [node.then, node.else].some((arm) => arm && carriesNull(arm, file, depth));
    case "match":
      return node.arms.some(({ value }) => carriesNull(value, file, depth));
    case "call":
      return returnsNull(node, file);
    case "methodCall":
    case "property":
      return isDeclaredNullable(node, file) || (node.nullsafe && file.typeOf(node.object).mayBe("null"));
    case "staticCall":
    case "staticProperty":
      return isDeclaredNullable(node, file);
    default:
      return false;
  }
}

function isDeclaredNullable(node: Expression, file: TransformFile): boolean {
  if (!mayHaveDeclaredType(node, file)) return false;
  const type = file.typeOf(node);
  return type.isKnown && type.mayBe("null");
}

function returnsNull(call: Call, file: TransformFile): boolean {
  const name = file.builtinName(call) ?? "";
  if (name === "filter_input") return true;
  if (NULL_ON_ERROR.test(name) || (name === "parse_url" && call.args.length < 2)) return false;
  return /\b(null|void)\b/.test(file.functionOf(call)?.info.returns ?? "") && isDeclaredNullable(call, file);
}

function holdsNull(use: Variable, file: TransformFile, depth: number): boolean {
  const writes = reachingWrites(file, use);
  const writesNull = (write: Variable): boolean => {
    if (write.parent?.kind === "parameter" && /\bnull\b/.test(file.parameterTypeText(write.parent) ?? "")) return true;
    const value = writtenValue(write);
    return value !== undefined && carriesNull(value, file, depth + 1);
  };
  if (!writes.some(writesNull)) return false;
  const type = file.typeOf(use);
  if (type.isKnown || !type.mayBe("null")) return type.mayBe("null");
  // With no type to go by, any other write may have replaced the null, and any test may have ruled it out.
  return writes.length === 1 && !type.mayBeUndefined && !wasExamined(use, writes[0]!, file);
}

function wasExamined(use: Variable, write: Variable, file: TransformFile): boolean {
  return file
    .scopeOf(use)
    .occurrences(use.name)
    .some(({ start, parent }) => {
      if (start <= write.start || start >= use.start) return false;
      if (parent?.kind === "binary") return parent.operator !== "??" && parent.operator !== ".";
      return parent?.kind === "switch" || (parent?.kind === "argument" && !file.builtinName(parent.parent));
    });
}

/** Whether it is request data or an element of a record, which nothing before it has tested or set. */
export function isUncheckedElement(node: Expression, file: TransformFile): node is Offset {
  if (node.kind !== "offset" || !node.index) return false;
  const isRequestData = node.base.kind === "variable" && REQUEST_DATA.has(node.base.name);
  const base = file.typeOf(node.base);
  if (file.typeOf(node).isKnown || !base.mayBe("array")) return false;
  if (!isRequestData && literalString(node.index) === undefined && !base.is("array")) return false;
  if (node.base.kind === "variable" && holdsCaptures(node.base, file)) return false;
  const around: Node = enclosingFunction(node) ?? file.tree.program;
  return !checkedElementsIn(around).some((other) => other.end <= node.start && isSameCode(other, node));
}

function holdsCaptures(array: Variable, file: TransformFile): boolean {
  const calls = [...file.callsNamed("preg_match"), ...file.callsNamed("preg_match_all")];
  return calls.some(({ args: [, , captures] }) => captures && isSameCode(captures.value, array));
}

const checkedElements = scratchMap<Node, Offset[]>();

function checkedElementsIn(around: Node): Offset[] {
  let elements = checkedElements.get(around);
  if (!elements) checkedElements.set(around, (elements = findAll(around, "offset").filter(isTestedOrSet)));
  return elements;
}

function isTestedOrSet(element: Offset): boolean {
  const { parent } = element;
  if (parent?.kind === "assign") return parent.target === element;
  if (parent?.kind === "binary") return ["&&", "||", "===", "!==", "==", "!="].includes(parent.operator);
  if (parent?.kind === "argument")
    return (
      parent.parent?.kind === "call" &&
      parent.parent.callee.kind === "name" &&
      parent.parent.callee.text.includes("is_")
    );
  return ["isset", "empty", "if", "ternary", "unary"].includes(parent!.kind);
}
