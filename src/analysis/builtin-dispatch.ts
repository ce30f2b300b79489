import type { MethodCall, StaticCall } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { ClassInfo } from "./index/class-info.js";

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
): "builtin" | "open" | "overridden" {
  const { project } = file;
  const receiver = file.receiverOf(call);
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
