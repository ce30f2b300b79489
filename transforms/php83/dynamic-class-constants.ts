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
import { isTried, isWrittenTo } from "../shared/evaluation.js";
import { concatenation } from "../shared/member-names.js";

export default defineTransform({
  id: "dynamic-class-constants",
  since: "8.3",
  summary: "Write `Foo::{$name}` for `constant()` on a class constant with a computed name.",
  example: { before: "$level = constant(Logger::class . '::' . $name);", after: "$level = Logger::{$name};" },
  holdsBack: [
    "the name is an object, which `constant()` converts to a string and the new syntax refuses",
    "the result is written to or passed by reference, which PHP refuses for a constant",
  ],
  assumes: `
    A name of unknown type is a string, and a variable before \`::\` holds the full name of a class. Inside a \`try\`,
    the name is not \`class\`, for which \`constant()\` throws and the new syntax gives the class's name.`,
  calls: {
    constant(call, file) {
      const [argument] = positionalArguments(call) ?? [];
      if (!argument) return;
      const { qualifier, name } = splitAtColons(stringPartsOf(argument));
      if (qualifier === undefined || name.every((part) => typeof part === "string")) return;
      const owner = classOperand(qualifier, call, file);
      if (!owner) return file.skip(call, "the class is computed");
      if (isWrittenTo(call, file)) return file.skip(call, "it is written to or passed by reference");
      const type = name.length === 1 && typeof name[0] === "object" ? file.typeOf(name[0]) : undefined;
      if (type?.mayBe("object")) {
        if (type.isKnown) return file.skip(call, "the name may be an object");
        file.assume("the constant's name is a string");
      }
      // Catching the error is a common way to ask whether there is such a constant.
      if (type?.mayBe("string") && type.value === undefined && isTried(call)) file.assume("the name is not `class`");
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
