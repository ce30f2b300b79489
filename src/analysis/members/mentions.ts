import { stringValue } from "../../syntax/index.js";
import { defineFact } from "../index/summarise.js";
import { foldCase } from "../names.js";
import { methodCallsByName } from "../properties/calls.js";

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

/** By lower-case name: the files that call a method of that name. */
export const calledMethods = defineFact<1>({
  name: "calledMethods",
  collect(file, emit) {
    for (const name of methodCallsByName(file.tree).keys()) emit(name, 1);
  },
});
