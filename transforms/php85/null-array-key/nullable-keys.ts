import {
  argumentFor,
  enclosing,
  isSameCode,
  literalString,
  localAccessOf,
  scratchMap,
  someSource,
  type Call,
  type Expression,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { mayBeDeclaredNullable } from "../../shared/declared-types.js";
import { isDocumentedNullable, isUntypedNullable } from "../../shared/untyped-nulls.js";

/**
 * Whether the code means the key to be null at times. The null that a builtin such as `preg_replace` gives on
 * failure does not count, nor does that of a variable which is merely not set on some path.
 */
export function mayBeNullKey(key: Expression, file: TransformFile): boolean {
  if (!showsNull(key, file)) return false;
  if (key.kind === "null" || key.kind === "binary") return true;
  if (key.kind === "variable" && isTestedAsString(key, file)) return false;
  if ((key.kind === "property" || key.kind === "methodCall") && !file.typeOf(key).isKnown)
    return file.typeOf(key).mayBe("null") && isUntypedNullable(key, file);
  return (
    someSource(file, key, (node, depth) => (depth > 0 ? false : judgeSource(node, key, file))) &&
    file.typeOf(key).mayBe("null")
  );
}

function judgeSource(node: Expression, key: Expression, file: TransformFile): boolean | undefined {
  switch (node.kind) {
    case "null":
      return node.parent?.kind === "parameter" || node.parent?.kind === "ternary" || file.typeOf(key).is("null");
    case "variable": {
      const type = file.typeOf(node);
      // An untyped variable that is assigned again has most likely been given its fallback.
      if (!type.mayBe("null") || (!type.isKnown && isReassignedBefore(node, file))) return false;
      if (node.parent?.kind !== "parameter") return undefined;
      return type.isKnown || (isDocumentedNullable(node.parent, file) && !isTestedBefore(key, file)) || undefined;
    }
    case "binary":
      return fallsBackOnNull(node) && !isTestedBefore(key, file);
    case "assign":
      return node === key ? undefined : false;
    case "ternary":
      return file.typeOf(node).mayBe("null") ? undefined : false;
    case "call":
      if (file.functionOf(node)?.origin === "builtin")
        return isNullWhenAbsent(node, file) && isLookedUpWithCare(key, file) && !isTestedBefore(key, file);
      return isNullable(node, file) || (isUntypedNullable(node, file) && !isTestedBefore(key, file));
    case "property":
    case "staticProperty":
    case "methodCall":
    case "staticCall":
      return isNullable(node, file) || (isUntypedNullable(node, file) && !isTestedBefore(key, file));
    default:
      return false;
  }
}

/** Types forget a test once the variable is passed to an unknown function. */
function isTestedBefore(key: Expression, file: TransformFile): boolean {
  if (key.kind !== "variable") return false;
  return file
    .scopeOf(key)
    .occurrences(key.name)
    .some(({ parent, start }) => start < key.start && /^(binary|unary|if|ternary|isset|empty)$/.test(parent!.kind));
}

/** A URL may lack the part, and an array may be empty. */
function isNullWhenAbsent(call: Call, file: TransformFile): boolean {
  const name = file.builtinName(call) ?? "";
  if (name === "parse_url") return call.args.length === 2;
  return /^(key|array_key_(first|last))$/.test(name) && !drainsTheArray(call);
}

/** Under `while ($queue)`, the queue has a key. */
function drainsTheArray(call: Call): boolean {
  const [loop, array] = [enclosing(call, "while"), argumentFor(call, 0, "array")?.value];
  return loop !== undefined && array !== undefined && isSameCode(loop.test, array);
}

/** `isset` or `??` shows that the author counts on a miss. */
function isLookedUpWithCare(key: Expression, file: TransformFile): boolean {
  // `$list[array_key_last($list)]` is left for `array-first-last`.
  if (file.builtinName(key)?.startsWith("array_key_")) return false;
  return key.parent?.kind === "offset" && localAccessOf(key.parent) === "isset";
}

function fallsBackOnNull(node: Expression): boolean {
  return (
    node.kind === "binary" && node.operator === "??" && (node.right.kind === "null" || fallsBackOnNull(node.right))
  );
}

/** `(string) $key !== ''` rules null out, in a way that types do not follow. */
function isTestedAsString(key: Variable, file: TransformFile): boolean {
  return file
    .scopeOf(key)
    .occurrences(key.name)
    .some(({ parent, start }) => {
      const test = parent?.kind === "cast" && start < key.start ? parent.parent : undefined;
      return test?.kind === "binary" && [test.left, test.right].some((side) => literalString(side) === "");
    });
}

function isReassignedBefore(use: Variable, file: TransformFile): boolean {
  const earlier = file
    .scopeOf(use)
    .occurrences(use.name)
    .filter(({ start }) => start < use.start);
  const isWrite = (one: Variable): boolean =>
    localAccessOf(one) === "assign" || (one.parent?.kind === "assign" && one.parent.target === one);
  return earlier.filter(isWrite).length > 1;
}

function isNullable(node: Expression, file: TransformFile): boolean {
  const type = file.typeOf(node);
  return type.isKnown && type.mayBe("null");
}

const DEEPEST_TRACE = 6;
const verdictsByUses = scratchMap<readonly Variable[], boolean>();

/** A cheap first sieve, since `typeOf` analyses the whole function: whether null is spelt out on some way here. */
function showsNull(node: Expression | null, file: TransformFile, depth: number = 0): boolean {
  switch (node?.kind) {
    case "null":
      return true;
    case "binary":
      return fallsBackOnNull(node);
    case "ternary":
      return showsNull(node.then, file, depth) || showsNull(node.else, file, depth);
    case "variable":
      return depth < DEEPEST_TRACE && isGivenNull(node, file, depth + 1);
    case "assign":
      return node.operator === "=" && !node.byRef && node.value.kind === "call" && isNullWhenAbsent(node.value, file);
    case "call":
      if (file.builtinName(node) !== undefined) return isNullWhenAbsent(node, file);
      return mayBeDeclaredNullable(node, file) || isUntypedNullable(node, file);
    case "property":
    case "staticProperty":
    case "methodCall":
    case "staticCall":
      return mayBeDeclaredNullable(node, file) || isUntypedNullable(node, file);
    default:
      return false;
  }
}

function isGivenNull(variable: Variable, file: TransformFile, depth: number): boolean {
  const scope = file.scopeOf(variable);
  const uses = scope.occurrences(variable.name);
  let verdict = verdictsByUses.get(uses);
  if (verdict !== undefined) return verdict;
  // A variable that is assigned from itself gains no null that way.
  verdictsByUses.set(uses, false);
  verdict = uses.some((use) => {
    const { parent } = use;
    if (parent?.kind === "parameter")
      return (
        parent.default?.kind === "null" ||
        /nullable|union/.test(parent.type?.kind ?? "") ||
        isDocumentedNullable(parent, file)
      );
    return parent?.kind === "assign" && parent.target === use && showsNull(parent.value, file, depth);
  });
  const captured =
    scope.owner.kind === "closure" && scope.owner.uses.find((use) => use.variable.name === variable.name);
  if (captured) verdict ||= showsNull(captured.variable, file, depth);
  verdictsByUses.set(uses, verdict);
  return verdict;
}
