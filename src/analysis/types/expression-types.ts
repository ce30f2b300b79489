import {
  enclosingClass,
  memberName,
  stringValue,
  type ArrayLiteral,
  type Binary,
  type Call,
  type ClassConstant,
  type Constant,
  type Expression,
  type MethodCall,
  type New,
  type Offset,
  type StaticCall,
  type Unary,
} from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import type { AnalysedFile } from "../analysed-file.js";
import type { ConstantInfo } from "../declarations.js";
import { relativeClassName } from "../names.js";
import { refineBuiltinReturn } from "./builtin-returns.js";
import { fixedResultOf, resultOf, resultOfCast } from "./operator-types.js";
import { bindTypeText } from "./type-text.js";
import { Type } from "./type.js";

const NULL = Type.of("null");
const LONGEST_TYPED_ARRAY = 200;

/** The type of an expression from those of its parts. Variables and properties are the flow's to answer. */
export function inferType(file: AnalysedFile, node: Expression): Type {
  switch (node.kind) {
    case "null":
      return NULL;
    case "boolean":
      return Type.of(node.value ? "true" : "false");
    case "integer":
      return Type.literal("int", Number.isSafeInteger(node.value) ? node.value : undefined);
    case "float":
      return Type.literal("float", node.value);
    case "string":
      return Type.literal("string", stringValue(node));
    case "template":
      return Type.of("string");
    case "magicConstant":
      return Type.of(node.name === "__LINE__" ? "int" : "string");
    case "shell":
      return Type.of("string", "false", "null");
    case "array":
      return typeOfArray(file, node);
    case "constant":
      return typeOfConstant(file, node);
    case "classConstant":
      return typeOfClassConstant(file, node);
    case "offset":
      return typeOfOffset(file, node);
    case "call":
    case "methodCall":
    case "staticCall":
      if (node.makesClosure) return Type.instance("Closure", true);
      return node.kind === "call" ? typeOfCall(file, node) : typeOfMethodCall(file, node);
    case "new":
      return typeOfNew(file, node);
    case "closure":
    case "arrowFunction":
      return Type.instance("Closure", true);
    case "clone":
      return file.typeOf(node.operand).only("object");
    case "assign": {
      const operator = node.operator.slice(0, -1);
      // A typed property converts what it is given, and a string's offset keeps one byte of it.
      if (node.target.kind !== "variable" && !file.typeOf(node.value).is("array", "null", "bool")) {
        return node.target.kind === "offset" ? Type.UNKNOWN : typeOfStored(file, node.target, node.value, operator);
      }
      if (!operator) return file.typeOf(node.value).defined();
      return fixedResultOf(operator) ?? resultOf(operator, file.typeOf(node.target), file.typeOf(node.value)).defined();
    }
    case "binary":
      return typeOfBinary(file, node);
    case "unary":
      return typeOfUnary(file, node);
    case "update":
      return node.prefix ? file.typeAfterUpdate(node) : file.typeOf(node.operand).defined();
    case "cast":
      return resultOfCast(node.type, () => file.typeOf(node.operand));
    case "ternary": {
      const then = node.then ? file.typeOf(node.then) : file.typeOf(node.test).without("null", "false");
      return then.or(file.typeOf(node.else)).defined();
    }
    case "match":
      return Type.union(node.arms.map((arm) => file.typeOf(arm.value))).defined();
    case "instanceof":
    case "isset":
    case "empty":
      return Type.of("bool");
    case "print":
      return Type.literal("int", 1);
    case "throw":
    case "exit":
      return Type.NEVER;
    default:
      return Type.UNKNOWN;
  }
}

function typeOfStored(file: AnalysedFile, target: Expression, value: Expression, operator: string): Type {
  const declared =
    target.kind === "property" || target.kind === "staticProperty" ? file.declaredTypeOf(target) : Type.UNKNOWN;
  const given = file.typeOf(value);
  if (!declared.isKnown) return operator ? Type.UNKNOWN : given.is("object") ? given : Type.UNKNOWN;
  return given.mayBe("null") ? declared : declared.without("null");
}

function typeOfArray(file: AnalysedFile, { items }: ArrayLiteral): Type {
  if (items.length > LONGEST_TYPED_ARRAY || items.some((item) => !item || item.spread || item.byRef)) {
    return Type.of("array");
  }
  const elements = items.map((item) => (item!.value.kind === "array" ? Type.of("array") : file.typeOf(item!.value)));
  const element = Type.union(elements).defined();
  return Type.arrayOf(element.element ? element.without("array").or(Type.of("array")) : element);
}

function typeOfOffset(file: AnalysedFile, node: Offset): Type {
  const base = file.typeOf(node.base);
  const element = base.is("string") ? Type.of("string") : base.is("array") ? base.element : undefined;
  if (!element?.isKnown) return Type.UNKNOWN;
  // A missing key gives null with a warning, which `isset`, `??` and `@` silence.
  return localAccessOf(node) === "isset" || node.parent?.kind === "unary" ? element.or(NULL) : element;
}

function typeOfValue({ valueType, value }: ConstantInfo): Type {
  if (typeof value === "boolean") return Type.of(value ? "true" : "false");
  const isLiteral = valueType === "string" || valueType === "int" || valueType === "float";
  return isLiteral ? Type.literal(valueType, value) : Type.declared(valueType);
}

function typeOfConstant(file: AnalysedFile, node: Constant): Type {
  const builtin = file.builtinConstant(node);
  if (builtin) return typeOfValue(builtin);
  // A `define` in the project may be a fallback for one that the user's configuration makes first.
  return Type.UNKNOWN;
}

function typeOfClassConstant(file: AnalysedFile, node: ClassConstant): Type {
  const name = memberName(node);
  if (name?.toLowerCase() === "class") return Type.of("string");
  const className = file.resolveClass(node.class);
  const found = file.project.memberOf(className, "classConstant", name);
  if (!found) return Type.UNKNOWN;
  const { info, owner } = found;
  if (info.isCase) return Type.instance(owner.name, true);
  const isLate = node.class.kind === "name" && relativeClassName(node.class) === "static";
  const mayBeOverridden = isLate && !info.isFinal && !file.project.findClass(className)?.isFinal;
  const converts = info.type !== undefined && info.type !== info.valueType;
  if (!mayBeOverridden && info.valueType && !converts) return typeOfValue(info);
  return Type.declared(info.type && bindTypeText(info.type, owner));
}

function typeOfCall(file: AnalysedFile, call: Call): Type {
  const found = file.functionOf(call);
  const declared = Type.declared(found?.info.returns);
  return found?.origin === "builtin" ? refineBuiltinReturn(file, found.info.name, call, declared) : declared;
}

function typeOfMethodCall(file: AnalysedFile, call: MethodCall | StaticCall): Type {
  const receiver = file.receiverOf(call);
  const returned = (receiver.classes ?? [undefined]).map((className) => {
    const found = file.project.memberOf(className, "method", memberName(call));
    if (!found?.info.returns || className === undefined) return Type.UNKNOWN;
    const { info, owner } = found;
    const mayBeOverridden = !receiver.isExact && !info.isFinal && !owner.isFinal;
    // Neither a tentative type nor a trait's binds the method that replaces it.
    if ((info.isTentative && mayBeOverridden) || (owner.type === "trait" && !info.isAbstract)) return Type.UNKNOWN;
    if (info.visibility === "private" && file.classAround(call) !== owner) return Type.UNKNOWN;
    return Type.declared(bindTypeText(info.returns!, owner).replace(/(?<=^|\|)static(?=$|\|)/, () => className));
  });
  const type = Type.union(returned);
  return call.kind === "methodCall" && mayShortCircuit(file, call) ? type.or(NULL) : type;
}

/** Whether a `?->` in this chain may skip the rest of it. */
export function mayShortCircuit(file: AnalysedFile, node: Expression): boolean {
  let link = node;
  while (link.kind === "methodCall" || link.kind === "property" || link.kind === "offset") {
    if (link.kind !== "offset" && link.nullsafe && file.typeOf(link.object).mayBe("null")) return true;
    link = link.kind === "offset" ? link.base : link.object;
  }
  return false;
}

function typeOfNew(file: AnalysedFile, node: New): Type {
  const relative = node.class.kind === "name" ? relativeClassName(node.class) : undefined;
  if (relative && enclosingClass(node)?.type === "trait") return Type.of("object");
  return Type.instance(file.resolveClass(node.class), relative !== "static");
}

function typeOfUnary(file: AnalysedFile, { operator, operand }: Unary): Type {
  if (operator === "!") return Type.of("bool");
  const type = file.typeOf(operand);
  if (operator === "@")
    return operand.kind === "call" || operand.kind === "methodCall" ? type : type.or(NULL).defined();
  if (operator === "~") return resultOf("^", type, type);
  return resultOf("*", type, Type.literal("int", operator === "-" ? -1 : 1));
}

// A loop, since a sum can have tens of thousands of terms.
function typeOfBinary(file: AnalysedFile, node: Binary): Type {
  const chain: Binary[] = [];
  let first: Expression = node;
  for (; first.kind === "binary" && !fixedResultOf(first.operator); first = first.left) chain.push(first);
  let type = first.kind === "binary" ? fixedResultOf(first.operator)! : file.typeOf(first);
  for (const { operator, left, right } of chain.reverse()) {
    // `??` also takes the right side where a typed property is not initialised.
    const tested = operator === "??" && left.kind !== "variable" ? type.or(NULL) : type;
    type = resultOf(operator, tested, file.typeOf(right)).defined();
  }
  return type;
}
