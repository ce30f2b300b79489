import { isThis, memberName, type Expression, type Variable } from "../../syntax/index.js";
import { isRead, localAccessOf } from "../access.js";
import { localClassesOf } from "../properties/receivers.js";
import type { SourceFile } from "../source-file.js";

/** An object that a value may be or hold: an instance of a class, or what its method returns. Empty if unknown. */
export interface Subject {
  class?: string;
  method?: string;
}

const UNKNOWN: Subject[] = [{}];
const SCALARS = new Set(
  "null boolean integer float string template magicConstant constant classConstant unary isset empty instanceof".split(
    " ",
  ),
);

/** The objects that a value may be, as far as one file shows it; with `isDeep`, also those in its arrays. */
export function subjectsOf(file: SourceFile, value: Expression, isDeep: boolean): Subject[] {
  const seen = new Set<string>();

  function inValue(node: Expression, entersArrays: boolean): Subject[] {
    const inAll = (...nodes: Expression[]): Subject[] => nodes.flatMap((one) => inValue(one, entersArrays));
    switch (node.kind) {
      case "array":
        return entersArrays ? inAll(...node.items.flatMap((item) => item?.value ?? [])) : [];
      case "ternary":
        return inAll(node.then ?? node.test, node.else);
      case "binary":
        if (node.operator === "|>") return UNKNOWN;
        return node.operator === "??" || (node.operator === "+" && entersArrays) ? inAll(node.left, node.right) : [];
      case "cast":
        return node.type === "object" || (node.type === "array" && entersArrays) ? inValue(node.operand, true) : [];
      case "variable":
        return isThis(node) ? declared(node) : inVariable(node, entersArrays);
      case "methodCall":
      case "staticCall": {
        const method = memberName(node);
        const receivers = "object" in node ? inValue(node.object, false) : [{ class: file.resolveClass(node.class) }];
        return receivers.map((one: Subject) => (method && one.class && !one.method ? { ...one, method } : {}));
      }
      default:
        return SCALARS.has(node.kind) ? [] : declared(node, entersArrays);
    }
  }

  function declared(node: Expression, mayBeArray: boolean = false): Subject[] {
    const classes = localClassesOf(file, node);
    return !classes || (classes.length === 0 && mayBeArray) ? UNKNOWN : classes.map((name) => ({ class: name }));
  }

  function inVariable(variable: Variable, entersArrays: boolean): Subject[] {
    const key = `${variable.name} ${entersArrays}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const writes = file
      .scopeOf(variable)
      .occurrences(variable.name)
      .filter((use) => !isRead(localAccessOf(use)) && localAccessOf(use) !== "maybePassed");
    return writes.length === 0 ? UNKNOWN : writes.flatMap((write) => writtenAt(write, entersArrays));
  }

  function writtenAt(target: Expression, entersArrays: boolean): Subject[] {
    const parent = target.parent!;
    switch (parent.kind) {
      case "assign":
        return parent.byRef ? UNKNOWN : inValue(parent.value, entersArrays);
      case "offset":
        return entersArrays ? writtenAt(parent, true) : [];
      case "foreach":
        return parent.key === target ? [] : inValue(parent.subject, true);
      case "parameter": {
        const members = parent.type && file.typeText(parent.type).split(/[|&]/);
        if (!members || (entersArrays && members.includes("array"))) return UNKNOWN;
        return members.every((member) => /^(int|float|string|bool|array|null)$/.test(member)) ? [] : declared(target);
      }
      default:
        return parent.kind === "update" || parent.kind === "unset" ? [] : UNKNOWN;
    }
  }

  return inValue(value, isDeep);
}
