import {
  enclosingFunction,
  findAll,
  isInside,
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
import { mayBeDeclaredNullable } from "../../shared/declared-types.js";
import { isDocumentedNullable, isUntypedNullable } from "../../shared/untyped-nulls.js";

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
    case "assign":
      return node.operator === "=" && !node.byRef && carriesNull(node.value, file, depth);
    case "ternary":
      return [node.then, node.else].some((arm) => arm && carriesNull(arm, file, depth));
    case "match":
      return node.arms.some(({ value }) => carriesNull(value, file, depth));
    case "call":
      return returnsNull(node, file) || isUntypedNullable(node, file);
    case "methodCall":
    case "property":
      if (node.nullsafe && file.typeOf(node.object).mayBe("null")) return true;
      return isDeclaredNullable(node, file) || isUntypedNullable(node, file);
    case "staticCall":
    case "staticProperty":
      return isDeclaredNullable(node, file) || isUntypedNullable(node, file);
    default:
      return false;
  }
}

function isDeclaredNullable(node: Expression, file: TransformFile): boolean {
  if (!mayBeDeclaredNullable(node, file)) return false;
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
  const writes = writesSeenBy(use, file);
  const outer = writes.length === 0 ? capturedAs(use, file) : undefined;
  if (outer)
    return (
      holdsNull(outer, file, depth) &&
      file.typeOf(use).mayBe("null") &&
      (file.typeOf(use).isKnown || !wasExamined(use, outer, file))
    );
  const writesNull = (write: Variable): boolean => {
    if (write.parent?.kind === "parameter" && /\bnull\b/.test(file.parameterTypeText(write.parent) ?? "")) return true;
    if (write.parent?.kind === "parameter" && isDocumentedNullable(write.parent, file)) return true;
    const value = writtenValue(write);
    return value !== undefined && carriesNull(value, file, depth + 1);
  };
  if (!writes.some(writesNull)) return false;
  const type = file.typeOf(use);
  if (type.isKnown || !type.mayBe("null")) return type.mayBe("null");
  // With no type to go by, any test may have ruled the null out.
  const first = writes.at(-1)!;
  if (type.mayBeUndefined || wasExamined(use, first, file)) return false;
  if (writes.length === 1) return true;
  const between = file
    .scopeOf(use)
    .occurrences(use.name)
    .filter(({ start }) => start > first.start && start < use.start);
  return (
    writtenValue(first)?.kind === "null" && between.every((one) => writes.includes(one) && mayBePassedOver(one, use))
  );
}

/** Whether the write lies in a loop, or in a lone `if`, that ends before the use. */
function mayBePassedOver(write: Node, use: Node): boolean {
  let outermost = write;
  while (!isInside(use, outermost.parent!)) outermost = outermost.parent!;
  return outermost.kind === "if" ? !outermost.else : /^(for|foreach|while)$/.test(outermost.kind);
}

/** An arrow function also sees the writes of the function around it. */
function writesSeenBy(use: Variable, file: TransformFile): Variable[] {
  let scope = file.scopeOf(use);
  let writes = reachingWrites(file, use, scope);
  while (writes.length === 0 && scope.owner.kind === "arrowFunction") {
    scope = file.scopeOf(scope.owner);
    writes = reachingWrites(file, use, scope);
  }
  return writes;
}

/** The variable in a closure's `use` that gives this one its value. */
function capturedAs(use: Variable, file: TransformFile): Variable | undefined {
  const { owner } = file.scopeOf(use);
  if (owner.kind !== "closure") return undefined;
  const capture = owner.uses.find(({ variable, byRef }) => variable.name === use.name && !byRef)?.variable;
  return capture && capture !== use ? capture : undefined;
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

/** Whether the variable was given request data, and nothing has tested it since. */
export function holdsRequestData(node: Expression, file: TransformFile): boolean {
  const [write, ...others] = node.kind === "variable" ? reachingWrites(file, node) : [];
  const value = write && others.length === 0 ? writtenValue(write) : undefined;
  if (value?.kind !== "offset" || value.base.kind !== "variable" || !REQUEST_DATA.has(value.base.name)) return false;
  return (
    isUncheckedElement(value, file) && file.typeOf(node).mayBe("null") && !wasExamined(node as Variable, write!, file)
  );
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
