import type { FunctionInfo, ParameterInfo, TypeText } from "./declarations.js";
import { Builtins } from "./index/builtins.js";
import type { FoundMember, Project } from "./index/project.js";
import { isSameName } from "./names.js";
import { bindTypeText, isSubtype } from "./types/type-text.js";
import { PHP_VERSIONS, type PhpVersion } from "./versions.js";

type Method = FoundMember<"method">;

/** What an override must do for PHP 8 to accept it. Undefined if it is accepted, or if that is unknown. */
export function overrideFault(project: Project, below: Method, above: Method): string | undefined {
  const [own, inherited] = [below.info, above.info];
  if (own.isStatic !== inherited.isStatic) return inherited.isStatic ? "make it static" : "drop `static`";
  if (requiredCount(own) > requiredCount(inherited)) {
    return `give $${own.parameters[requiredCount(own) - 1]!.name} a default`;
  }
  const isNoSubtype = (inner: TypeText, innerOf: Method, outer: TypeText, outerOf: Method): boolean =>
    !(/Closure/i.test(inner) && outer.includes("callable")) &&
    isSubtype(project, bindTypeText(inner, innerOf.owner), bindTypeText(outer, outerOf.owner), innerOf.owner.name) ===
      false;
  for (let position = 0; position < Math.max(own.parameters.length, inherited.parameters.length); position++) {
    const [mine, theirs] = [parameterAt(own, position), parameterAt(inherited, position)];
    if (!theirs) break;
    if (!mine || (theirs.variadic && !own.parameters.at(-1)!.variadic)) {
      return `add the parameter ${theirs.variadic ? "..." : ""}$${theirs.name}`;
    }
    if (mine.byRef !== theirs.byRef) return `take $${mine.name} by ${theirs.byRef ? "reference" : "value"}`;
    if (mine.type && isNoSubtype(theirs.type ?? "mixed", above, mine.type, below)) {
      return `let $${mine.name} accept ${theirs.type ?? "any type"}`;
    }
  }
  if (inherited.byRef && !own.byRef) return "return by reference";
  if (!inherited.returns || inherited.isTentative || isSameName(own.name, "__toString")) return undefined;
  // A final class may write its own name for `static`, from PHP 8.5 on.
  if (own.returns && below.owner.isFinal && inherited.returns.includes("static")) return undefined;
  const returnsOther = !own.returns || isNoSubtype(own.returns, below, inherited.returns, above);
  return returnsOther ? `declare the return type ${inherited.returns}` : undefined;
}

/** The first PHP 8 to refuse a faulty override: a builtin method may have come or changed later than 8.0. */
export function firstVersionToRefuse(project: Project, below: Method, above: Method): PhpVersion {
  if (above.declaredIn.origin !== "builtin") return "8.0";
  const refuses = (version: PhpVersion): boolean => {
    const builtins = new Builtins(version);
    const info = builtins.method(above.declaredIn.name, above.info.name)!;
    return builtins.isAvailable(info) && overrideFault(project, below, { ...above, info }) !== undefined;
  };
  return PHP_VERSIONS.find((version) => version >= "8.0" && refuses(version)) ?? "8.0";
}

function requiredCount({ parameters }: FunctionInfo): number {
  return parameters.findLastIndex(({ optional, variadic }) => !optional && !variadic) + 1;
}

function parameterAt({ parameters }: FunctionInfo, position: number): ParameterInfo | undefined {
  return parameters[position] ?? (parameters.at(-1)?.variadic ? parameters.at(-1) : undefined);
}
