import { literalString, type Call, type Expression, type TransformFile } from "phplift/transform";

/** In `array_map('trim', $list)`, the string and the builtin that it names. That builtin gets just one argument. */
export function mappedBuiltin(call: Call, file: TransformFile): { callback: Expression; name: string } | undefined {
  const [callback, list, ...others] = call.args;
  const name = literalString(callback?.value)?.replace(/^\\/, "").toLowerCase();
  if (!callback || !name || !list || list.spread || others.length > 0) return undefined;
  return file.project.declaresFunction(name) ? undefined : { callback: callback.value, name };
}
