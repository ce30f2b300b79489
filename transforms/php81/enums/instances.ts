import {
  bindTypeText,
  enclosingFunction,
  isCallLike,
  isThis,
  localAccessOf,
  memberName,
  type Argument,
  type Binary,
  type Expression,
  type NamedType,
  type Node,
  type Scope,
  type TransformFile,
  type TypeText,
  type Variable,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";
import { rewriteMethodCall } from "./library-calls.js";
import { isCandidate, isSharedGlobal } from "./reach.js";

export interface Refusal {
  place: Node;
  reason: string;
}

/** One object or null, or an array of objects. */
type Shape = "one" | "list";

const ONLY_TESTS = new Set(["expressionStatement", "if", "while", "doWhile", "isset", "empty", "unset"]);
const LOGICAL = new Set(["&&", "||", "and", "or", "xor"]);
const TAKES_ANY_VALUE = new Set(["json_encode", "count", "is_null", "is_object", "is_array", "array_keys"]);

/**
 * Follows a myclabs enum's objects through one file, from where they appear to where they are used up, and rewrites
 * those uses. An object may leave only by a parameter, property or result that declares its class, since there it is
 * picked up again.
 */
export class Instances {
  private readonly shapes = new Map<Node, Shape>();
  /** The values that meet such objects in a variable or a comparison, and so must be of the same kind. */
  private readonly companions: [Node, Shape][] = [];
  /** The uses that need to know whether the value may be null, which is known last. */
  private readonly texts: Expression[] = [];
  private meetsNull = false;

  constructor(
    private readonly candidate: Candidate,
    private readonly file: TransformFile,
  ) {}

  add(node: Node, shape: Shape = "one"): true {
    if (this.shapes.has(node)) this.companions.push([node, shape]);
    else this.shapes.set(node, shape);
    return true;
  }

  /** For a call or property that is named like one that declares the class. False if its type does not settle it. */
  addIfTyped(access: Expression): boolean {
    if (["assign", "unset"].includes(localAccessOf(access))) return true;
    const type = this.file.typeOf(access);
    if (!type.mayBe("object")) return true;
    const isOwn = type.classes?.map((name) => isCandidate(name, this.candidate));
    if (isOwn?.includes(true)) return !isOwn.includes(false) && type.is("object", "null") && this.addNullable(access);
    return (
      type.classes?.every((name) => name !== "Closure" && this.file.project.isA(this.candidate.name, name) !== true) ??
      false
    );
  }

  /** For the class's name in a declared type. False if what has that type cannot be followed. */
  addDeclared(name: NamedType): boolean {
    const type = name.parent!.kind === "nullableType" || name.parent!.kind === "unionType" ? name.parent! : name;
    const holder = type.parent!;
    if (type.kind === "unionType" && !this.isOwnType(this.file.typeText(type), name)) return false;
    if (holder.kind !== "parameter") return ["method", "function", "propertyDeclaration"].includes(holder.kind);
    this.meetsNull ||= type !== name || holder.default !== null;
    return !holder.byRef && this.addVariable(holder.variable, holder.variadic ? "list" : "one");
  }

  follow(): Refusal | undefined {
    for (const [node, shape] of this.shapes) {
      if (!this.use(node as Expression, shape))
        return { place: node, reason: "an object goes where it cannot be followed" };
    }
    const stranger = this.companions.find(([node, shape]) => !this.isAlike(node, shape));
    if (stranger) return { place: stranger[0], reason: "its objects are mixed with other values" };
    this.meetsNull ||= this.companions.some(([node]) => node.kind === "null");
    for (const node of this.texts) this.readValue(node);
    return undefined;
  }

  private addNullable(access: Expression): true {
    this.meetsNull ||= this.file.typeOf(access).mayBe("null");
    return this.add(access);
  }

  private isAlike(node: Node, shape: Shape): boolean {
    const isEmpty = node.kind === "null" || node.kind === "throw" || (node.kind === "array" && node.items.length === 0);
    return (isEmpty && (node.kind !== "array" || shape === "list")) || this.shapes.get(node) === shape;
  }

  private needs(shape: Shape, ...nodes: Node[]): true {
    for (const node of nodes) this.companions.push([node, shape]);
    return true;
  }

  private addVariable(variable: Variable, shape: Shape, scope: Scope = this.file.scopeOf(variable)): boolean {
    const { name } = variable;
    const isHidden = scope.owner.kind === "program" ? isSharedGlobal(name, this.file) : scope.exposesVariables;
    if (isHidden || scope.compacted.has(name) || scope.readsArguments) return false;
    return scope.occurrences(name).every((use) => {
      const parent = use.parent!;
      if (parent.kind === "closureUse" && parent.parent === scope.owner) return true;
      if (localAccessOf(use) !== "assign") return this.add(use, shape);
      if (parent.kind === "assign") return this.needs(shape, parent.value);
      if (parent.kind === "foreach")
        return parent.value === use && shape === "one" && this.needs("list", parent.subject);
      return (
        parent.kind === "parameter" &&
        parent.variadic === (shape === "list") &&
        this.isOwnType(this.file.parameterTypeText(parent), use)
      );
    });
  }

  private isOwnType(type: TypeText | undefined, place: Node, owner = this.file.classAround(place)): boolean {
    const text = type?.replace(/\bstatic\b/, "self").replace(/^null\||\|null$/, "");
    return isCandidate(text && owner ? bindTypeText(text, owner) : text, this.candidate);
  }

  /** Accounts for what the code around the value does with it. */
  private use(node: Expression, shape: Shape): boolean {
    const { file } = this;
    const parent = node.parent!;
    const isOne = shape === "one";
    switch (parent.kind) {
      case "assign":
        if (parent.byRef || parent.operator !== "=")
          return parent.operator === ".=" && parent.value === node && this.asText(node, shape);
        if (parent.target.kind === "variable") return this.addVariable(parent.target, shape) && this.add(parent, shape);
        return isOne && this.isOwnProperty(parent.target) && this.add(parent);
      case "argument":
        return this.pass(parent, shape);
      case "return": {
        const owner = enclosingFunction(node);
        const returns = (owner?.kind === "method" || owner?.kind === "function") && owner.returnType;
        return isOne && !!returns && this.isOwnType(file.typeText(returns), node);
      }
      case "methodCall":
        return isOne && parent.object === node && rewriteMethodCall(parent, this.candidate, file);
      case "property":
        return (
          isThis(node) && memberName(parent) === "value" && ["read", "maybePassed"].includes(localAccessOf(parent))
        );
      case "binary":
        return this.combine(parent, node, shape);
      case "ternary":
        if (parent.test === node && parent.then) return true;
        return this.needs(shape, parent.then ?? parent.test, parent.else) && this.add(parent, shape);
      case "matchArm": {
        const match = parent.parent as Extract<Node, { kind: "match" }>;
        return (
          parent.value === node && this.needs(shape, ...match.arms.map(({ value }) => value)) && this.add(match, shape)
        );
      }
      case "switch":
        return isOne && this.needs(shape, ...parent.cases.flatMap(({ test }) => test ?? []));
      case "case":
        return isOne && this.needs(shape, parent.parent!.firstChild!);
      case "arrayItem": {
        const array = parent.parent as Extract<Node, { kind: "array" }>;
        const isPlain = parent.value === node && array.items.every((item) => item && !item.byRef && !item.spread);
        const isEncoded = array.parent!.kind === "argument" && file.builtinName(array.parent!.parent) === "json_encode";
        return (
          isPlain &&
          (isEncoded ||
            (isOne && this.needs(shape, ...array.items.map((item) => item!.value)) && this.add(array, "list")))
        );
      }
      case "foreach":
        return !isOne && !parent.byRef && parent.value.kind === "variable" && this.addVariable(parent.value, "one");
      case "offset":
        this.meetsNull = true;
        return (
          !isOne &&
          parent.base === node &&
          ["read", "isset", "maybePassed"].includes(localAccessOf(parent)) &&
          this.add(parent)
        );
      case "closureUse":
        return (
          !parent.byRef && this.addVariable(parent.variable, shape, file.scopeOfFunction(enclosingFunction(node)!))
        );
      case "instanceof":
        return parent.operand === node && isCandidate(file.resolveClass(parent.class), this.candidate);
      case "cast":
        return parent.type === "bool" || (parent.type === "string" && this.asText(node, shape));
      case "interpolation":
        return parent.syntax !== "dollarBraces" && this.asText(node, shape);
      case "echo":
      case "print":
        return this.asText(node, shape);
      case "unary":
        return parent.operator === "!";
      default:
        return ONLY_TESTS.has(parent.kind);
    }
  }

  private combine(binary: Binary, node: Expression, shape: Shape): boolean {
    const { operator, left, right } = binary;
    if (operator === ".") return this.asText(node, shape);
    if (operator === "??") return this.needs(shape, left, right) && this.add(binary, shape);
    if (operator === "==" || operator === "!=") return this.needs(shape, left, right);
    // Two objects of one value were not identical, but two cases are.
    if (operator === "===" || operator === "!==") return left.kind === "null" || right.kind === "null";
    return LOGICAL.has(operator);
  }

  private isOwnProperty(target: Expression): boolean {
    const found =
      target.kind === "property" || target.kind === "staticProperty" ? this.file.propertyOf(target) : undefined;
    return found?.declaredIn.origin === "project" && this.isOwnType(found.info.type, target, found.owner);
  }

  private pass(argument: Argument, shape: Shape): boolean {
    const { file } = this;
    const call = argument.parent!;
    if (!isCallLike(call) || argument.spread) return false;
    const builtin = file.builtinName(call) ?? "";
    if (TAKES_ANY_VALUE.has(builtin)) return true;
    const [first, second] = call.args;
    if (builtin === "in_array")
      return call.args.length === 2 && this.needs("one", first!.value) && this.needs("list", second!.value);
    if (shape === "list") return false;
    const method = call.kind === "methodCall" || call.kind === "staticCall" ? memberName(call) : undefined;
    if (
      call.kind === "methodCall" &&
      method?.toLowerCase() === "equals" &&
      !file
        .methodOf(call)
        ?.declaredIn.own("method", method)
        ?.parameters.some(({ type }) => this.isOwnType(type, call))
    )
      return this.needs("one", call.object);
    if (call.kind === "call") return this.isOwnType(file.parameterFor(argument)?.type, call);
    return this.calleesTake(argument, method ?? "__construct");
  }

  /** Whether the method that is called, and each that overrides it, declares the class for that argument. */
  private calleesTake(argument: Argument, method: string): boolean {
    const { file } = this;
    const { project } = file;
    const call = argument.parent as Extract<Node, { kind: "methodCall" | "staticCall" | "new" }>;
    const isOnEnum = call.kind === "methodCall" && this.shapes.has(call.object);
    const classes = isOnEnum
      ? [this.candidate.name]
      : call.kind === "new"
        ? file.typeOf(call).classes
        : file.receiverOf(call).classes;
    const isExact = call.kind === "new" ? file.typeOf(call).isExact : file.receiverOf(call).isExact;
    return (
      classes?.every((name) => {
        const info = project.findClass(name);
        const below = info && !isExact ? project.descendantsOf(info).classes : [];
        return [name, ...below.map((one) => one.name)].every((receiver) => {
          const found = project.memberOf(receiver, "method", method);
          const parameters = found?.declaredIn.origin === "project" ? found.info.parameters : [];
          const parameter = argument.name
            ? parameters.find((one) => one.name === argument.name!.name)
            : (parameters[call.args.indexOf(argument)] ?? parameters.find(({ variadic }) => variadic));
          return this.isOwnType(parameter?.type, call, found?.owner);
        });
      }) ?? false
    );
  }

  private asText(node: Expression, shape: Shape): boolean {
    this.texts.push(node);
    return shape === "one";
  }

  /** The library's objects turn into their value as a string. */
  private readValue(node: Expression): void {
    const { file } = this;
    const parent = node.parent!;
    const type = file.typeOf(node);
    const isMade = node.kind === "new" || (node.kind === "staticCall" && !type.isKnown);
    const mayBeNull = !isMade && (type.isKnown ? type.mayBe("null") : this.meetsNull);
    const isBare = !node.parens && ["binary", "ternary", "match", "assign"].includes(node.kind);
    const [open, close] = parent.kind === "interpolation" && parent.syntax === "simple" ? ["{", "}"] : ["", ""];
    const { start, end } = node.parens ?? node;
    const isCastIdle = parent.kind === "cast" && !mayBeNull && this.candidate.backing === "string";
    file.replaceText({ start: isCastIdle ? parent.start : start, end: start }, isBare ? "(" : open);
    file.replaceText({ start: end, end }, `${isBare ? ")" : ""}${mayBeNull ? "?" : ""}->value${close}`);
  }
}
