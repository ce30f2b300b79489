import {
  enclosingClass,
  isCallLike,
  isExpression,
  memberName,
  type Argument,
  type CallLike,
  type Expression,
  type MethodCall,
  type Node,
  type Property,
  type Range,
  type StaticCall,
  type StaticProperty,
  type Update,
  type Variable,
} from "../syntax/index.js";
import { argumentPassing, localAccessOf, type Access } from "./access.js";
import type { FunctionInfo, ParameterInfo, TypeText } from "./declarations.js";
import { effectsOf, type Effects } from "./effects.js";
import { deadRangesOf } from "./guards.js";
import type { FoundMember } from "./index/project.js";
import { relativeClassName } from "./names.js";
import { ResolvedFile } from "./resolved-file.js";
import { SUPERGLOBALS, type Scope } from "./scope.js";
import { UNTRACKED } from "./types/environment.js";
import { inferType, mayShortCircuit } from "./types/expression-types.js";
import { Flow } from "./types/flow.js";
import { resultOfUpdate } from "./types/operator-types.js";
import { bindTypeText } from "./types/type-text.js";
import { Type } from "./types/type.js";

const NO_CONSTRUCTOR: FunctionInfo = { name: "__construct", parameters: [] };
const KEEPS_AN_ARRAY =
  /^(u?[ak]?r?sort|nat(case)?sort|shuffle|array_(push|pop|shift|unshift|splice|walk)|reset|end|next|prev)$/;

/** A file with the answers that need types: of expressions, of callees, and of what code does. */
export class AnalysedFile extends ResolvedFile {
  private readonly flows = new Map<Scope, Flow>();
  private readonly settledTypes = new Map<Expression, Type>();
  private runningFlows = 0;
  private deadRanges: Range[] | undefined;

  typeOf(node: Expression): Type {
    if (node.kind === "variable") return this.typeOfVariable(node);
    let type = this.settledTypes.get(node);
    if (type) return type;
    const isProperty = node.kind === "property" || node.kind === "staticProperty";
    type = isProperty ? this.typeOfProperty(node) : inferType(this, node);
    // A loop's first round sees narrower types than its last.
    if (this.runningFlows === 0) this.settledTypes.set(node, type);
    return type;
  }

  /** A declared type as it reads at that place. */
  typeFromText(text: TypeText | undefined, place: Node): Type {
    const owner = text && /self|parent/.test(text) ? this.classAround(place) : undefined;
    return Type.declared(text && owner && owner.type !== "trait" ? bindTypeText(text, owner) : text);
  }

  /** Whether the value is always an object of that class or a subclass. */
  isInstance(type: Type, className: string): boolean {
    return type.is("object") && type.classes?.every((name) => this.project.isA(name, className)) === true;
  }

  /** The object that a member is looked up on; for `A::m()`, an `A`. */
  receiverOf(access: MethodCall | Property | StaticCall | StaticProperty): Type {
    const subject = "object" in access ? access.object : access.class;
    if (subject.kind !== "name") {
      const type = this.typeOf(subject);
      return "class" in access && type.mayBe("string") ? Type.of("object") : type.only("object");
    }
    return Type.instance(this.resolveClass(subject), relativeClassName(subject) !== "static");
  }

  /** The declared method that is called, if the receiver's class is known. A subclass may override it. */
  methodOf(call: MethodCall | StaticCall): FoundMember<"method"> | undefined {
    return this.accessibleMember(call, "method");
  }

  /** The declared property that is meant, if the receiver's class is known and may see it from here. */
  propertyOf(access: Property | StaticProperty): FoundMember<"property"> | undefined {
    const found = this.accessibleMember(access, "property");
    return found && (found.info.isStatic ?? false) === (access.kind === "staticProperty") ? found : undefined;
  }

  calleeOf(call: CallLike): FunctionInfo | undefined {
    if (call.kind === "call") return this.functionOf(call)?.info;
    if (call.kind !== "new") return this.methodOf(call)?.info;
    const info = this.project.findClass(this.resolveClass(call.class));
    const constructor = info && this.project.findMember(info, "method", "__construct");
    return constructor === "absent" ? NO_CONSTRUCTOR : constructor === "unknown" ? undefined : constructor?.info;
  }

  /** The parameter that takes the argument: null if the callee has none for it, undefined if the callee is unknown. */
  parameterFor(argument: Argument): ParameterInfo | null | undefined {
    const call = argument.parent!;
    const parameters = isCallLike(call) ? this.calleeOf(call)?.parameters : undefined;
    if (!parameters) return undefined;
    const position = (call as CallLike).args.indexOf(argument);
    const rest = parameters.at(-1)?.variadic ? parameters.at(-1) : undefined;
    if (argument.name) return parameters.find(({ name }) => name === argument.name!.name) ?? rest ?? null;
    const spreadOver = argument.spread ? parameters.slice(position).find(({ byRef }) => byRef) : undefined;
    return spreadOver ?? parameters[position] ?? rest ?? null;
  }

  accessOf(node: Node): Access {
    const access = localAccessOf(node);
    if (access !== "maybePassed") return access;
    const argument = argumentPassing(node)!;
    const parameter = this.parameterFor(argument);
    // An override can add a parameter, and take that by reference.
    const mayBeAdded = parameter === null && argument.parent!.kind !== "call";
    return parameter === undefined || mayBeAdded ? access : parameter?.byRef ? "passed" : "read";
  }

  effectsOf(node: Expression): Effects {
    return effectsOf(this, node);
  }

  /** Whether the expression can be evaluated twice, once or never, and earlier or later, to the same effect. */
  isPure(node: Expression): boolean {
    return this.effectsOf(node) === "none";
  }

  /** False only for a call to a builtin that is given nothing it could call. */
  mayRunUserCode(call: CallLike): boolean {
    const found = call.kind === "call" ? this.functionOf(call) : undefined;
    if (found?.origin !== "builtin") return true;
    return found.info.parameters.some(({ type }) => type === undefined || /callable|Traversable/.test(type));
  }

  neverReturns(node: Expression): boolean {
    if (node.kind === "throw" || node.kind === "exit") return true;
    return (
      isCallLike(node) && !node.makesClosure && this.calleeOf(node)?.returns === "never" && this.typeOf(node).isNever
    );
  }

  /** Whether the place is behind a version or `function_exists` guard that the target never enters. */
  isDeadOnTarget(place: Range): boolean {
    this.deadRanges ??= deadRangesOf(this);
    return this.deadRanges.some(({ start, end }) => place.start >= start && place.end <= end);
  }

  /** A property's native type, whatever was tested before. */
  declaredTypeOf(access: Property | StaticProperty): Type {
    const found = this.propertyOf(access);
    if (!found?.info.type) return Type.UNKNOWN;
    return Type.declared(found.owner.type === "trait" ? found.info.type : bindTypeText(found.info.type, found.owner));
  }

  typeAfterUpdate(update: Update): Type {
    return resultOfUpdate(update.operator, this.typeOf(update.operand));
  }

  /** The type of an argument after a call that may have written to it. */
  typeAfterPassing(argument: Argument): Type {
    const name = this.builtinName(argument.parent) ?? "";
    const isArray = KEEPS_AN_ARRAY.test(name) && this.typeOf(argument.value).is("array");
    return isArray || name === "preg_match" || name === "preg_match_all" ? Type.of("array") : Type.UNKNOWN;
  }

  private accessibleMember<Kind extends "method" | "property">(
    access: MethodCall | Property | StaticCall | StaticProperty,
    kind: Kind,
  ): FoundMember<Kind> | undefined {
    const name = memberName(access);
    const classes = name === undefined ? undefined : this.receiverOf(access).classes;
    if (!classes) return undefined;
    const around = this.classAround(access);
    const [first, ...others] = classes.map((className) => {
      // A class's private member hides whatever a subclass declares under that name.
      const isOwn =
        around &&
        (around.name === className ||
          (around.own(kind, name!)?.visibility === "private" && this.project.isA(className, around.name)));
      const info = isOwn ? around : this.project.findClass(className);
      const found = info && this.project.findMember(info, kind, name!);
      return typeof found === "object" ? found : undefined;
    });
    if (!first || others.some((other) => other?.info !== first.info)) return undefined;
    const { visibility } = first.info;
    if (!visibility || around === first.owner) return first;
    return visibility === "protected" && around && this.project.isA(around.name, first.owner.name) ? first : undefined;
  }

  private typeOfProperty(node: Property | StaticProperty): Type {
    const isFollowed = node.kind === "property" && node.object.kind === "variable" && !isExpression(node.name);
    const narrowed = isFollowed ? this.flowOf(this.scopeOf(node)).types.get(node) : undefined;
    const type = narrowed ?? this.declaredTypeOf(node);
    return localAccessOf(node) === "isset" || mayShortCircuit(this, node) ? type.or(Type.of("null")) : type;
  }

  private typeOfVariable(node: Variable): Type {
    if (node.name === "this") {
      const owner = enclosingClass(node);
      return Type.instance(owner && this.classNameOf(owner));
    }
    if (SUPERGLOBALS.has(node.name)) return node.name === "_SESSION" ? Type.UNKNOWN : Type.of("array");
    return this.flowOf(this.scopeOf(node)).types.get(node) ?? UNTRACKED;
  }

  private flowOf(scope: Scope): Flow {
    let flow = this.flows.get(scope);
    if (flow) return flow;
    const captured = this.capturedBy(scope);
    this.flows.set(scope, (flow = new Flow(this)));
    this.runningFlows++;
    try {
      flow.run(scope, captured);
    } finally {
      this.runningFlows--;
    }
    return flow;
  }

  private capturedBy({ owner }: Scope): (name: string) => Type | undefined {
    if (owner.kind === "arrowFunction") {
      const state = this.flowOf(this.scopeOf(owner)).captures.get(owner);
      return (name) => state?.get(name) ?? UNTRACKED;
    }
    const uses = owner.kind === "closure" ? owner.uses : [];
    const types = new Map(uses.map(({ variable }) => [variable.name, this.typeOf(variable).defined()]));
    return (name) => types.get(name);
  }
}
