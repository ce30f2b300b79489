import { enclosingClass, memberName, type ClassConstant, type Expression } from "../syntax/index.js";
import type { AnalysedFile } from "./analysed-file.js";
import type { ClassInfo } from "./index/class-info.js";
import { fixedResultOf, resultOf } from "./types/operator-types.js";
import { Type } from "./types/type.js";
import { scratchMap } from "./scratch.js";

const LARGEST_PORTABLE_INTEGER = 2 ** 31 - 1;
const NUMBER = Type.of("int", "float");
const MINUS_ONE = Type.literal("int", -1);

/** For each class, its constants' values, each replaced by its type once that is known. A `ClassInfo` lasts one pass. */
const constantsOf = scratchMap<ClassInfo, Map<string, Expression | Type>>();

/**
 * The type of a constant expression on every platform: an integer beyond 32 bits is a float on some. It follows the
 * class's other constants, whatever their values are made of.
 */
export function typeOfConstantExpression(node: Expression, file: AnalysedFile): Type {
  switch (node.kind) {
    case "array":
      return Type.of("array");
    case "integer":
      return node.value > LARGEST_PORTABLE_INTEGER ? NUMBER : file.typeOf(node);
    case "unary":
      if (node.operator !== "-" && node.operator !== "~") return file.typeOf(node);
      return combine(node.operator === "-" ? "*" : "^", typeOfConstantExpression(node.operand, file), MINUS_ONE);
    case "binary": {
      if (node.operator === ".") return Type.of("string");
      const [left, right] = [node.left, node.right].map((operand) => typeOfConstantExpression(operand, file));
      return combine(node.operator, left!, right!);
    }
    case "ternary":
      return typeOfConstantExpression(node.then ?? node.test, file).or(typeOfConstantExpression(node.else, file));
    case "classConstant":
      return typeOfOwnConstant(node, file) ?? portable(file.typeOf(node));
    case "constant":
      return /^PHP_INT_M/.test(file.builtinConstant(node)?.name ?? "") ? Type.of("int") : portable(file.typeOf(node));
    default:
      return file.typeOf(node);
  }
}

function combine(operator: string, left: Type, right: Type): Type {
  return portable(fixedResultOf(operator) ?? resultOf(operator, left, right));
}

function portable(type: Type): Type {
  return type.is("int") && Math.abs(Number(type.value)) > LARGEST_PORTABLE_INTEGER ? NUMBER : type;
}

function typeOfOwnConstant(node: ClassConstant, file: AnalysedFile): Type | undefined {
  const [owner, name] = [enclosingClass(node), memberName(node)];
  if (!owner || name === undefined || file.resolveClass(node.class) !== file.classNameOf(owner)) return undefined;
  let constants = constantsOf.get(file.classInfoOf(owner));
  if (!constants) {
    // A declared `float` converts an integer value, and is known to the index anyway.
    const items = owner.members.flatMap((member) =>
      member.kind === "constantDeclaration" && (!member.type || file.typeText(member.type) === "int")
        ? member.items
        : [],
    );
    constantsOf.set(file.classInfoOf(owner), (constants = new Map(items.map((item) => [item.name.name, item.value]))));
  }
  const value = constants.get(name);
  if (!value || value instanceof Type) return value;
  constants.set(name, Type.UNKNOWN); // Ends a cycle.
  const type = typeOfConstantExpression(value, file);
  constants.set(name, type);
  return type;
}
