import {
  isCallLike,
  isThis,
  reachingWrites,
  writtenValue,
  type Expression,
  type TransformFile,
} from "phplift/transform";

const DEEPEST_TRACE = 4;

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

/** The same for a nullable type, which is looked up where that takes no flow analysis. */
export function mayBeDeclaredNullable(node: Expression, file: TransformFile): boolean {
  if (!mayHaveDeclaredType(node, file)) return false;
  if ("object" in node && !isThis(node.object)) return true;
  const isProperty = node.kind === "property" || node.kind === "staticProperty";
  const declared = isProperty ? file.propertyOf(node)?.info.type : isCallLike(node) ? file.calleeOf(node)?.returns : "";
  return /\b(null|void|mixed)\b/.test(declared ?? "");
}
