import type { Expression, MethodCall, StaticCall } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { ClassInfo } from "./index/class-info.js";
import { Type } from "./types/type.js";
import { everySource, someSource } from "./value-sources.js";

/**
 * The objects that a method is seen to be called on. Unlike `receiverOf` it follows them through untyped properties,
 * static variables and arrays. `isCertain` is false if others may come from out of sight.
 */
export function tracedReceiverOf(
  file: AnalysedFile,
  call: MethodCall | StaticCall,
): { type: Type; isCertain: boolean } {
  const declared = file.receiverOf(call);
  if (declared.classes || call.kind === "staticCall") return { type: declared, isCertain: true };
  let type = Type.NEVER;
  const collect = (node: Expression, depth: number): true | undefined => {
    const found = depth === 0 ? file.typeOf(node) : Type.UNKNOWN;
    if (!found.classes && (!found.isKnown || found.mayBe("object"))) return undefined;
    type = type.or(found.only("object"));
    return true;
  };
  const isCertain = everySource(file, call.object, collect);
  if (!isCertain) someSource(file, call.object, (node, depth) => collect(node, depth) && false);
  return { type: type.classes ? type : declared, isCertain };
}

/**
 * Whether PHP's own methods of these names are the ones that the call's receiver has.
 * - `builtin`: yes. A receiver that is declared as one of PHP's classes counts if the project overrides none of them.
 * - `open`: yes, unless code outside the project extends the project's class.
 * - `overridden`: the receiver's class or a subclass has its own, or may have.
 */
export function builtinDispatchOf(
  file: AnalysedFile,
  call: MethodCall | StaticCall,
  names: readonly string[],
  receiver: Type = file.receiverOf(call),
): "builtin" | "open" | "overridden" {
  const { project } = file;
  const classes = (receiver.classes ?? []).flatMap((name) => project.findClass(name) ?? []);
  const keepsBuiltins = (info: ClassInfo): boolean =>
    names.every((name) => {
      const found = project.findMember(info, "method", name);
      return typeof found === "object" && found.declaredIn.origin === "builtin";
    });
  if (classes.length !== receiver.classes?.length || !classes.every(keepsBuiltins)) return "overridden";
  if (receiver.isExact) return "builtin";
  const families = classes.map((info) => project.descendantsOf(info));
  if (!families.every((family) => family.isComplete && family.classes.every(keepsBuiltins))) return "overridden";
  return classes.every((info) => info.origin === "builtin" || project.isClosed(info)) ? "builtin" : "open";
}
