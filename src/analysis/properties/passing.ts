import { isCallLike, isThis, memberName, type Argument, type CallLike } from "../../syntax/index.js";
import type { FunctionInfo } from "../declarations.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase, relativeClassName } from "../names.js";
import type { SourceFile } from "../source-file.js";
import { localClassesOf } from "./receivers.js";

/** Where an argument goes, as far as one file shows it. With neither name, the callee is computed. */
export interface Passing {
  /** The names that PHP tries, in order. */
  function?: string[];
  method?: string;
  class?: string;
  /** `new static`, which may run the constructor of any subclass. */
  isLate?: true;
  /** The argument's position or name, or `...` for a spread. */
  at: number | string;
}

/** `probablyNot`: the receiver is unknown, but each method of that name in the project and in PHP takes a value. */
export type ByReference = "yes" | "no" | "probablyNot" | "unknown";

const BUILTIN_METHODS_WITH_REFERENCES = /^(bind_?(param|result|column)|a?sort|flock|fscanf|poll|__soapcall)$/;

/** By method name: the positions and names of the parameters that are taken by reference. */
export const methodReferences = defineFact<(number | string)[]>({
  name: "methodReferences",
  collect(file, emit) {
    for (const { name, parameters } of file.tree.all("method")) {
      const places = parameters.flatMap(({ byRef, variadic, variable }, at) =>
        !byRef ? [] : variadic ? ["..."] : [at, variable.name],
      );
      if (parameters.length > 0) emit(foldCase(name.name), places);
    }
  },
});

export function passingOf(file: SourceFile, argument: Argument): Passing {
  const call = argument.parent!;
  if (!isCallLike(call)) return { at: 0 };
  const at = argument.spread ? "..." : (argument.name?.name ?? call.args.indexOf(argument));
  const callee = calleeOf(file, call);
  return { function: callee.function, method: callee.method, class: callee.class, isLate: callee.isLate, at };
}

function calleeOf(file: SourceFile, call: CallLike): Omit<Passing, "at"> {
  switch (call.kind) {
    case "call": {
      const { callee } = call;
      return callee.kind === "name"
        ? { function: file.names.at(call).candidates("function", callee.text, call.start) }
        : {};
    }
    case "new": {
      const name = file.resolveClass(call.class);
      const isLate = call.class.kind === "name" && relativeClassName(call.class) === "static";
      return name === undefined ? {} : { method: "__construct", class: name, isLate: isLate || undefined };
    }
    case "staticCall":
      return { method: memberName(call), class: file.resolveClass(call.class) };
    case "methodCall": {
      const isCheap = isThis(call.object) || call.object.kind !== "variable";
      const classes = isCheap ? localClassesOf(file, call.object) : undefined;
      return { method: memberName(call), class: classes?.length === 1 ? classes[0] : undefined };
    }
  }
}

export function isPassedByReference(project: Project, passing: Passing): ByReference {
  const { method, at } = passing;
  if (method === undefined) {
    const found = passing.function?.map((name) => project.findFunction(name)).find((one) => one !== undefined);
    return found ? takesReference(found.info, at) : "unknown";
  }
  const owner = project.findClass(passing.class);
  if (passing.isLate && owner && isTakenByReferenceBelow(project, owner, at)) return "yes";
  const found = owner && project.findMember(owner, "method", method);
  const namesakes = (): readonly { value: (number | string)[] }[] => project.facts(methodReferences, foldCase(method));
  const mayTake = ({ value }: { value: (number | string)[] }): boolean =>
    value.includes(at) || value.includes("...") || (at === "..." && value.length > 0);
  if (typeof found === "object") {
    // An override may add parameters, and a trait's user may replace the method with any other.
    const { parameters } = found.info;
    const isDeclared = typeof at === "number" ? at < parameters.length : parameters.some(({ name }) => name === at);
    const mayDiffer = owner!.type === "trait" || (!isDeclared && at !== "...");
    const answer = takesReference(found.info, at);
    return answer === "no" && mayDiffer && method !== "__construct" && namesakes().some(mayTake) ? "unknown" : answer;
  }
  if (method === "__construct") return found === "absent" ? "no" : "unknown";
  if (passing.class !== undefined && found !== "absent") return "unknown";
  const declared = namesakes();
  const isBuiltin = BUILTIN_METHODS_WITH_REFERENCES.test(foldCase(method));
  return declared.length === 0 || isBuiltin || declared.some(mayTake) ? "unknown" : "probablyNot";
}

/** A constructor need not agree with its parent's. */
function isTakenByReferenceBelow(project: Project, owner: ClassInfo, at: number | string): boolean {
  return project.descendantsOf(owner).classes.some((below) => {
    const found = project.findMember(below, "method", "__construct");
    return typeof found === "object" && takesReference(found.info, at) === "yes";
  });
}

function takesReference({ parameters }: FunctionInfo, at: number | string): ByReference {
  const rest = parameters.at(-1)?.variadic ? parameters.at(-1) : undefined;
  const parameter =
    typeof at === "number"
      ? parameters[at]
      : parameters.find(({ name, byRef }) => (at === "..." ? byRef : name === at));
  return (parameter ?? rest)?.byRef ? "yes" : "no";
}
