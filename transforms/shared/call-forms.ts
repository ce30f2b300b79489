import {
  foldCase,
  isThis,
  positionalArguments,
  type CallLike,
  type Expression,
  type Transform,
  type TransformFile,
} from "phplift/transform";
import { concernsUpgrade, reportUnhandled, type Objection } from "./findings.js";

/** One way to call a builtin that PHP objects to. */
export interface CallForm extends Objection {
  /** Separated by white space: `name` for a function, `Class::name` for a method, `Class::__construct` for `new`. */
  callees: string;
  matches(args: Expression[], file: TransformFile, call: CallLike): boolean;
}

type Check = (call: CallLike, file: TransformFile) => void;

/** The visitors that report these forms. A call with named or spread arguments is passed over. */
export function reportCallForms(forms: readonly CallForm[]): Pick<Transform, "calls" | "methods" | "visit"> {
  const calls: Record<string, Check> = {};
  const methods: Record<string, Check> = {};
  const constructors: Record<string, Check> = Object.create(null);
  for (const form of forms) {
    for (const callee of form.callees.split(/\s+/)) {
      const [owner = "", method] = callee.split("::");
      const isConstructor = method === "__construct";
      const checks = !method ? calls : isConstructor ? constructors : methods;
      const key = foldCase(method && !isConstructor ? method : owner);
      const earlier = checks[key];
      const shown = isConstructor ? `new ${owner}()` : `${callee}()`;
      checks[key] = (call, file) => {
        earlier?.(call, file);
        const args = concernsUpgrade(form, file) ? positionalArguments(call) : undefined;
        if (!args || !form.matches(args, file, call) || !isCalledOn(owner, call, file)) return;
        reportUnhandled(call, file, { ...form, advice: `${shown} ${form.advice}` });
      };
    }
  }
  const visit: Transform["visit"] = {
    new(creation, file) {
      if (creation.class.kind === "name")
        constructors[foldCase(file.resolveClass(creation.class) ?? "")]?.(creation, file);
    },
  };
  return { calls, methods, visit };
}

function isCalledOn(className: string, call: CallLike, file: TransformFile): boolean {
  if (call.kind === "call" || call.kind === "new") return true;
  return file.isInstance(file.receiverOf(call), className) && file.methodOf(call)?.declaredIn.origin !== "project";
}

export function isLiteral(node: Expression | undefined, value: boolean): boolean {
  return node?.kind === "boolean" && node.value === value;
}

/** Whether the node is an array literal with that key. */
export function hasKey(node: Expression | undefined, key: string): boolean {
  return node?.kind === "array" && node.items.some((item) => item?.key?.kind === "string" && item.key.raw === key);
}

const STATES_ITS_TYPE = new Set(["null", "boolean", "integer", "float", "string", "template", "new", "cast"]);

/**
 * Whether the code spells out that the value can be something other than an array. Asking this before `typeOf` spares
 * the many functions that call `count` or `reset` a flow analysis.
 */
export function showsOtherThanArray(value: Expression | undefined, file: TransformFile): value is Expression {
  if (value?.kind !== "variable") return value !== undefined && STATES_ITS_TYPE.has(value.kind);
  if (isThis(value)) return true;
  return file
    .scopeOf(value)
    .occurrences(value.name)
    .some(({ parent }) => {
      if (parent?.kind === "parameter") return parent.type !== null && file.typeText(parent.type) !== "array";
      return parent?.kind === "assign" && STATES_ITS_TYPE.has(parent.value.kind);
    });
}
