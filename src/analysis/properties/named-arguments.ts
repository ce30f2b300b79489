import { memberName, type Argument, type Node } from "../../syntax/index.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase } from "../names.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";
import { methodCallsNamed } from "./calls.js";
import { mayBeInstanceOf } from "./family.js";

/** What is called: a function's or method's own name in lower case, and for a constructor the class, where known. */
export interface NamedCallee {
  name?: string;
  class?: string;
}

/** The key of the calls that may name any parameter: by a spread array's keys, or by reflection. */
export const ANY_ARGUMENT = "*";

/** By the argument's name. */
export const namedArguments = defineFact<NamedCallee>({
  name: "namedArguments",
  collect(file, emit) {
    for (const argument of file.tree.all("argument")) {
      if (argument.name || argument.spread) emit(argument.name?.name ?? ANY_ARGUMENT, calleeOf(file, argument));
    }
    const reflective = methodCallsNamed(file.tree, "newinstanceargs", "getconstructor");
    const isForwarded = file
      .callsNamed("call_user_func_array")
      .some(({ args }) => args[0] && file.text(args[0]).includes("__construct"));
    if (reflective.length > 0 || isForwarded) emit(ANY_ARGUMENT, { name: "__construct" });
  },
});

function calleeOf(file: SourceFile, argument: Argument): NamedCallee {
  const call: Node = argument.parent!;
  switch (call.kind) {
    case "new":
      return { name: "__construct", class: file.resolveClass(call.class) };
    case "attribute":
      return { name: "__construct", class: file.resolveName(call.name) };
    case "methodCall":
    case "staticCall": {
      const name = foldCase(memberName(call) ?? "") || undefined;
      if (name === "newinstance") return { name: "__construct" };
      return {
        name,
        class: name === "__construct" && call.kind === "staticCall" ? file.resolveClass(call.class) : undefined,
      };
    }
    default:
      return { name: (call.kind === "call" && calledName(call)) || undefined };
  }
}

/**
 * Whether a call in the project may pass that parameter of the class's constructor by name. `generically`: only code
 * that spells neither the class nor the name could, such as `new $class(...$arguments)`.
 */
export function namingOfConstructorArgument(
  project: Project,
  info: ClassInfo,
  parameter: string,
): "named" | "generically" | "never" {
  const isHidden = info.isAnonymous || info.own("method", "__construct")?.visibility === "private";
  const calleesFor = (key: string): NamedCallee[] =>
    project.facts(namedArguments, key).flatMap(({ path, value: callee }) => {
      if (callee.name !== "__construct") return [];
      const mayBeIt = callee.class ? mayBeInstanceOf(project, callee.class, info) : !isHidden || path === info.path;
      return mayBeIt ? callee : [];
    });
  const spreads = calleesFor(ANY_ARGUMENT);
  if (calleesFor(parameter).length > 0 || spreads.some((callee) => callee.class)) return "named";
  return spreads.length > 0 ? "generically" : "never";
}
