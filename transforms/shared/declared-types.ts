import {
  contains,
  declaredProperties,
  enclosingClass,
  enclosingFunction,
  findAll,
  groupBy,
  hasModifier,
  isCallLike,
  isConstructorMethod,
  isInside,
  isThis,
  memberName,
  reachingWrites,
  remember,
  scratchMap,
  writtenValue,
  type ClassDeclaration,
  type Expression,
  type MethodCall,
  type Node,
  type Property,
  type TransformFile,
} from "phplift/transform";
import { callsOfMethod } from "./untyped-nulls.js";

const DEEPEST_TRACE = 4;
const assignedIn = scratchMap<ClassDeclaration, Map<string | undefined, Property[]>>();

/** Whether the value may go back to `new` or to a native type. It spares most functions their flow analysis. */
export function mayHaveDeclaredType(node: Expression, file: TransformFile, depth: number = 0): boolean {
  if (depth > DEEPEST_TRACE) return false;
  switch (node.kind) {
    case "new":
    case "clone":
    case "ternary":
      return true;
    case "call":
      return file.calleeOf(node)?.returns !== undefined;
    case "staticCall":
    case "methodCall":
      if (node.kind === "methodCall" && !isThis(node.object)) return mayHaveDeclaredType(node.object, file, depth + 1);
      return file.calleeOf(node)?.returns !== undefined;
    case "staticProperty":
    case "property":
      if (node.kind === "property" && !isThis(node.object)) return mayHaveDeclaredType(node.object, file, depth + 1);
      return file.propertyOf(node)?.info.type !== undefined;
    case "variable":
      return reachingWrites(file, node).some((write) => {
        if (write.parent?.kind === "parameter") return write.parent.type !== null;
        const value = writtenValue(write);
        return value ? mayHaveDeclaredType(value, file, depth + 1) : write.parent?.kind === "catch";
      });
    default:
      return false;
  }
}

/**
 * Whether it is a `?T $name = null` that the constructor, this method or its callers fill, and its class never empties.
 * `property-types` writes that where it cannot prove the filling, which is no reason to guard each use.
 */
function isNullOnlyAtFirst(use: Property): boolean {
  const [owner, name] = [enclosingClass(use), memberName(use)];
  const declaration = owner && name !== undefined ? declaredProperties(owner).get(name)?.declaration : undefined;
  if (declaration?.kind !== "propertyDeclaration") return false;
  if (declaration.items.find((item) => item.name.name === name)?.default?.kind !== "null") return false;
  const writes =
    remember(assignedIn, owner!, () => groupBy(findAll(owner!, "property").filter(writtenValue), memberName)).get(
      name,
    ) ?? [];
  const fills = (write: Property): boolean => {
    const writer = enclosingFunction(write);
    return writer === enclosingFunction(use)
      ? write.parent!.end < use.start
      : writer?.kind === "method" && isConstructorMethod(writer);
  };
  if (writes.some((write) => mayBeMeantAsNull(writtenValue(write)!))) return false;
  return writes.some(fills) || isFilledByCallers(use, writes, new Set());
}

/** Whether the place is in a private method, and each way there passes one of the writes first. */
function isFilledByCallers(place: Node, writes: readonly Property[], seen: Set<Node>): boolean {
  const method = enclosingFunction(place);
  if (method?.kind !== "method" || !hasModifier(method, "private")) return false;
  if (seen.has(method)) return true;
  seen.add(method);
  const calls = callsOfMethod(enclosingClass(method)!, method);
  const isAfterWrite = (call: MethodCall): boolean =>
    writes.some((write) => alwaysPrecedes(write, call)) || isFilledByCallers(call, writes, seen);
  return calls.length > 0 && calls.every((call) => isThis(call.object) && isAfterWrite(call));
}

function alwaysPrecedes(write: Property, place: Node): boolean {
  const statement = write.parent!.parent!;
  const block = statement.kind === "expressionStatement" ? statement.parent : undefined;
  return isThis(write.object) && block?.kind === "block" && statement.end <= place.start && isInside(place, block);
}

function mayBeMeantAsNull(value: Expression): boolean {
  if (value.kind !== "variable")
    return contains(value, (node) => node.kind === "null" || ("nullsafe" in node && node.nullsafe));
  const parameter = enclosingFunction(value)?.parameters.find(({ variable }) => variable.name === value.name);
  return parameter !== undefined && (parameter.default?.kind === "null" || parameter.type?.kind !== "namedType");
}

/** The same for a nullable type, which is looked up where that takes no flow analysis. */
export function mayBeDeclaredNullable(node: Expression, file: TransformFile): boolean {
  if (!mayHaveDeclaredType(node, file)) return false;
  if ("object" in node && !isThis(node.object)) return true;
  const isProperty = node.kind === "property" || node.kind === "staticProperty";
  if (node.kind === "property" && isNullOnlyAtFirst(node)) return false;
  const declared = isProperty ? file.propertyOf(node)?.info.type : isCallLike(node) ? file.calleeOf(node)?.returns : "";
  return /\b(null|void|mixed)\b/.test(declared ?? "");
}
