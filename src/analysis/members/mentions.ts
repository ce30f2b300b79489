import { memberName, stringValue, type MethodCall, type StaticCall } from "../../syntax/index.js";
import { defineFact } from "../index/summarise.js";
import { foldCase } from "../names.js";
import type { SourceFile } from "../source-file.js";

const LONGEST_NAME = 200;
/** `name`, `App\Name`, `Name::member`, `Name::` and `Name@method`. */
const NAME = /^(?:[\w\x80-\xff\\]*\\)?([\w\x80-\xff]+)?(?:(?:::|@)([\w\x80-\xff]*))?$/;

/** By lower-case word: how the strings that could name a class or a member spell it. */
export const namesInStrings = defineFact<string>({
  name: "namesInStrings",
  collect(file, emit) {
    const note = (text: string): void => {
      for (const word of NAME.exec(text)?.slice(1) ?? []) if (word) emit(foldCase(word), word);
    };
    for (const literal of file.tree.all("string")) if (literal.raw.length < LONGEST_NAME) note(stringValue(literal));
    for (const { raw } of file.tree.all("templateText")) if (/::|\\\\/.test(raw)) note(raw);
  },
});

const callsByFile = new WeakMap<SourceFile, Map<string, (MethodCall | StaticCall)[]>>();

/** A file's method calls by lower-case name. Computed names are left out. */
export function methodCallsByName(file: SourceFile): ReadonlyMap<string, readonly (MethodCall | StaticCall)[]> {
  let groups = callsByFile.get(file);
  if (groups) return groups;
  callsByFile.set(file, (groups = new Map<string, (MethodCall | StaticCall)[]>()));
  for (const call of [...file.tree.all("methodCall"), ...file.tree.all("staticCall")]) {
    const name = foldCase(memberName(call) ?? "");
    if (name && !groups.get(name)?.push(call)) groups.set(name, [call]);
  }
  return groups;
}

/** By lower-case name: the files that call a method of that name. */
export const calledMethods = defineFact<1>({
  name: "calledMethods",
  collect(file, emit) {
    for (const name of methodCallsByName(file).keys()) emit(name, 1);
  },
});
