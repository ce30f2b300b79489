import {
  classReferenceOf,
  defineTransform,
  memberName,
  php,
  positionalArguments,
  splitAtColons,
  stringPartsOf,
  type Node,
  type Piece,
  type StringPart,
  type TransformFile,
} from "phplift/transform";
import { argumentsOf } from "../shared/builtin-calls.js";
import { concatenation } from "../shared/member-names.js";

export default defineTransform({
  id: "dynamic-class-constants",
  since: "8.3",
  summary: "Write `Foo::{$name}` for `constant()` on a class constant with a computed name.",
  example: { before: "$level = constant(Logger::class . '::' . $name);", after: "$level = Logger::{$name};" },
  holdsBack: [
    "the name is an object, which `constant()` converts to a string and the new syntax refuses",
    "the result is passed by reference, which was a notice and would be an error",
  ],
  assumes: "A name of unknown type is a string, and a variable before `::` holds the full name of a class.",
  calls: {
    constant(call, file) {
      const [argument] = positionalArguments(call) ?? [];
      if (!argument) return;
      const { qualifier, name } = splitAtColons(stringPartsOf(argument));
      if (qualifier === undefined || name.every((part) => typeof part === "string")) return;
      const owner = classOperand(qualifier, call, file);
      if (!owner) return file.skip(call, "the class is computed");
      if (call.parent?.kind === "argument" && file.parameterFor(call.parent)?.byRef) {
        return file.skip(call, "it is passed by reference");
      }
      const type = name.length === 1 && typeof name[0] === "object" ? file.typeOf(name[0]) : undefined;
      if (type?.mayBe("object")) {
        if (type.isKnown) return file.skip(call, "the name may be an object");
        file.assume("the constant's name is a string");
      }
      file.replace(call, php`${owner}::{${concatenation(name)}}`);
    },
  },
});

function classOperand(part: StringPart, place: Node, file: TransformFile): Piece | undefined {
  const reference = classReferenceOf(part, place, file);
  if (reference || typeof part === "string") return reference?.spelling;
  if (part.kind === "classConstant" && part.class.kind === "variable" && memberName(part) === "class")
    return part.class;
  const [object] = argumentsOf(part, "get_class", file);
  if (object?.kind === "variable") return object;
  if (part.kind !== "variable" || !file.typeOf(part).mayBe("string")) return undefined;
  file.assume("the variable holds the full name of a class");
  return part;
}
