import {
  literalString,
  localAccessOf,
  memberName,
  scratchMap,
  someSource,
  type Expression,
  type Scope,
  type TransformFile,
  type Variable,
} from "phplift/transform";

/**
 * Whether the code means the key to be null at times. The null that a builtin such as `preg_replace` gives on
 * failure does not count, nor does that of a variable which is merely not set on some path.
 */
export function mayBeNullKey(key: Expression, file: TransformFile): boolean {
  switch (key.kind) {
    case "null":
      return true;
    case "variable":
      if (!namesWithNullSource(file.scopeOf(key)).has(key.name) || isTestedAsString(key, file)) return false;
      break;
    case "property":
    case "methodCall":
      if (memberName(key) === undefined || !file.typeOf(key).isKnown) return false;
      break;
    case "staticProperty":
    case "staticCall":
    case "call":
    case "ternary":
      break;
    default:
      return false;
  }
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
      return (node.parent?.kind === "parameter" && type.isKnown) || undefined;
    }
    case "ternary":
      return file.typeOf(node).mayBe("null") ? undefined : false;
    case "call":
      return file.functionOf(node)?.origin !== "builtin" && isNullable(node, file);
    case "property":
    case "staticProperty":
    case "methodCall":
    case "staticCall":
      return isNullable(node, file);
    default:
      return false;
  }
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
  return earlier.filter((occurrence) => localAccessOf(occurrence) === "assign").length > 1;
}

function isNullable(node: Expression, file: TransformFile): boolean {
  const type = file.typeOf(node);
  return type.isKnown && type.mayBe("null");
}

const namesByScope = scratchMap<Scope, Set<string>>();
const MAY_GIVE_NULL = /^(null|variable|ternary|call|methodCall|staticCall|property|staticProperty)$/;

/** A cheap first sieve, since most keys are variables and `typeOf` analyses the whole function. */
function namesWithNullSource(scope: Scope): Set<string> {
  let names = namesByScope.get(scope);
  if (names) return names;
  const hasNullSource = (name: string): boolean =>
    scope.occurrences(name).some(({ parent }) => {
      if (parent?.kind === "parameter")
        return parent.default?.kind === "null" || /nullable|union/.test(parent.type?.kind ?? "");
      return parent?.kind === "assign" && MAY_GIVE_NULL.test(parent.value.kind);
    });
  namesByScope.set(scope, (names = new Set(scope.names.filter(hasNullSource))));
  return names;
}
