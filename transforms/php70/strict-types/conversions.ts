import {
  contains,
  enclosingFunction,
  isCallLike,
  isRead,
  isSameName,
  localAccessOf,
  relativeClassName,
  scratchMap,
  Type,
  type Argument,
  type Attribute,
  type CallLike,
  type Expression,
  type Kind,
  type Node,
  type ParameterInfo,
  type Property,
  type StaticProperty,
  type TransformFile,
  type TypeText,
} from "phplift/transform";

type Verdict = "fits" | "unknown" | "converted";

const SCALAR = /(^|\|)(int|float|string|bool|true|false)(\||$)/;
const SCALARS: Kind[] = ["int", "float", "string", "bool"];
/** PHP compiles these to a direct call, which is as strict as the file. */
const FORWARDS_ARGUMENTS = /^call_user_func(_array)?$/;

/** A place where weak mode converts a value: one that is known if there is any, else one that cannot be ruled out. */
export function findConversion(file: TransformFile): { place: Node; isKnown: boolean } | undefined {
  let doubted: Node | undefined;
  for (const [place, verdict] of verdictsOn(file)) {
    if (verdict === "converted") return { place, isKnown: true };
    if (verdict === "unknown") doubted ??= place;
  }
  return doubted && { place: doubted, isKnown: false };
}

function* verdictsOn(file: TransformFile): Generator<[Node, Verdict]> {
  const { tree } = file;
  for (const argument of tree.all("argument")) yield [argument, judgeArgument(argument, file)];
  for (const { value } of tree.all("return")) if (value) yield [value, judgeResult(value, file)];
  for (const { body } of tree.all("arrowFunction")) yield [body, judgeResult(body, file)];
  for (const hook of tree.all("propertyHook")) yield [hook, "unknown"];
  for (const pipe of tree.all("binary")) if (pipe.operator === "|>") yield [pipe, "unknown"];
  for (const access of tree.all("property")) yield [access, judgeWrite(access, file)];
  for (const access of tree.all("staticProperty")) yield [access, judgeWrite(access, file)];
  // A default that names a constant is checked at each call, like an argument.
  for (const { type, default: value } of tree.all("parameter"))
    if (type && value) yield [value, judge(value, file.typeText(type), file)];
  // A reference may lead to a typed property.
  for (const { byRef, variable } of tree.all("parameter")) {
    if (!byRef) continue;
    const uses = file.scopeOf(variable).occurrences(variable.name);
    const write = uses.find((use) => use !== variable && mayReceiveScalar(use, file));
    if (write) yield [write, "unknown"];
  }
}

function judgeArgument(argument: Argument, file: TransformFile): Verdict {
  const call = argument.parent!;
  const { value } = argument;
  if (call.kind === "exit") return file.target < "8.4" ? "fits" : judge(value, "string|int", file, true);
  if (!argument.spread && (value.kind === "closure" || value.kind === "arrowFunction")) return "fits";
  if (call.kind === "attribute") return judgeAttributeArgument(argument, call, file);
  if (!isCallLike(call)) return "unknown";
  const builtin = file.builtinName(call) ?? "";
  const isForwarded = FORWARDS_ARGUMENTS.test(builtin) && argument !== call.args[0];
  if (builtin === "clone" || (isForwarded && builtin.endsWith("array"))) return "unknown";
  if (argument.spread) return takesNoScalar(call, file) ? "fits" : "unknown";
  const parameter = isForwarded ? undefined : file.parameterFor(argument);
  if (parameter === undefined || (parameter === null && mayBeOverridden(call, file)))
    return file.typeOf(value).is("array", "resource") ? "fits" : "unknown";
  if (!parameter?.type || parameter.type === "mixed") return isLateConstructor(call) ? "unknown" : "fits";
  if (SCALAR.test(parameter.type)) return judge(value, parameter.type, file, isBuiltin(call, file));
  // An override may widen the type to take in a scalar.
  return mayBeOverridden(call, file) && file.typeOf(value).mayBe(...SCALARS) ? "unknown" : "fits";
}

function judgeAttributeArgument(argument: Argument, attribute: Attribute, file: TransformFile): Verdict {
  const constructor = file.project.memberOf(file.resolveName(attribute.name), "method", "__construct");
  const isItsOwn = ({ name }: ParameterInfo, position: number): boolean =>
    argument.name ? name === argument.name.name : attribute.args[position] === argument;
  const parameter = constructor?.info.parameters.find(isItsOwn);
  return parameter ? judge(argument.value, parameter.type, file) : "unknown";
}

function judgeResult(value: Expression, file: TransformFile): Verdict {
  const owner = enclosingFunction(value);
  // PHP gives it the type `string` unasked.
  if (owner?.kind === "method" && isSameName(owner.name.name, "__toString")) return judge(value, "string", file);
  const declared = owner && owner.kind !== "propertyHook" && owner.returnType;
  return declared ? judge(value, file.typeText(declared), file) : "fits";
}

function judgeWrite(access: Property | StaticProperty, file: TransformFile): Verdict {
  if (!mayReceiveScalar(access, file)) return "fits";
  const found = file.propertyOf(access);
  if (!found) return isPlainObject(access, file) ? "fits" : "unknown";
  if (found.info.hasHooks) return "unknown";
  const { type } = found.info;
  if (!type || !SCALAR.test(type)) return "fits";
  const write = access.parent!;
  if (write.kind === "update") return type === "int" || type === "float" ? "fits" : "unknown";
  if (write.kind !== "assign" || write.byRef) return "unknown";
  if (write.operator === "=" || write.operator === "??=") return judge(write.value, type, file);
  if (write.operator === ".=") return judgeType(Type.of("string"), type, write, file);
  const operands = Type.declared(type).without("null").or(file.typeOf(write.value));
  if (!operands.is("int", "float")) return "unknown";
  return judgeType(write.operator === "/=" ? operands.or(Type.of("float")) : operands, type, write, file);
}

/** Whether the variable or property as a whole may be given a value that could be converted. */
function mayReceiveScalar(target: Node, file: TransformFile): boolean {
  const parent = target.parent!;
  const local = localAccessOf(target);
  if (isRead(local) || local === "unset" || parent.kind === "offset") return false;
  if (parent.kind === "assign" && !parent.byRef) return !file.typeOf(parent.value).is("array", "null");
  // Where the callee is unknown, the argument is in doubt already.
  return local !== "maybePassed" || file.accessOf(target) === "passed";
}

function judge(value: Expression, declared: TypeText | undefined, file: TransformFile, convertsNull = false): Verdict {
  if (!declared || !SCALAR.test(declared)) return "fits";
  const type = file.typeOf(value);
  return judgeType(convertsNull ? type : type.without("null"), declared, value, file);
}

function judgeType(type: Type, declared: TypeText, place: Node, file: TransformFile): Verdict {
  const accepted = Type.declared(declared.replace(/(^|\|)callable/, "$1Closure"));
  // Arrays and resources are never converted, and an int is widened in either mode.
  const rest = type.without(...accepted.without("object").kinds, "array", "resource");
  const odd = accepted.mayBe("float") ? rest.without("int") : rest;
  const scalars = odd.without("object");
  const mayBeStringable = odd.mayBe("object") && accepted.mayBe("string") && !isAccepted(odd, accepted, file);
  if (scalars.kinds.length === 0 && !mayBeStringable) return "fits";
  if (!type.isKnown) return "unknown";
  const isOverflow = scalars.is("float") && type.mayBe("int") && !makesFractions(place, file);
  return isOverflow && !mayBeStringable ? "unknown" : "converted";
}

function isAccepted(type: Type, { classes }: Type, file: TransformFile): boolean {
  return classes?.some((name) => file.isInstance(type.only("object"), name)) ?? false;
}

const fractional = scratchMap<Node, boolean>();

/** A sum of ints is typed `int|float` because it can overflow. Without these in its function, that is the only way. */
function makesFractions(place: Node, file: TransformFile): boolean {
  const { owner } = file.scopeOf(place);
  const isSource = (node: Node): boolean =>
    node.kind === "float" ||
    (node.kind === "namedType" && node.text === "float") ||
    (node.kind === "cast" && node.type === "float") ||
    ((node.kind === "binary" || node.kind === "assign") && /^(\/|\*\*)/.test(node.operator)) ||
    (isCallLike(node) && file.calleeOf(node)?.returns === "float");
  if (!fractional.has(owner)) fractional.set(owner, contains(owner, isSource));
  return fractional.get(owner)!;
}

function takesNoScalar(call: CallLike, file: TransformFile): boolean {
  const parameters = mayBeOverridden(call, file) ? undefined : file.calleeOf(call)?.parameters;
  return parameters?.every(({ type }) => !SCALAR.test(type ?? "")) ?? false;
}

function isBuiltin(call: CallLike, file: TransformFile): boolean {
  if (call.kind === "call") return file.functionOf(call)?.origin === "builtin";
  const found =
    call.kind === "new"
      ? file.project.memberOf(file.resolveClass(call.class), "method", "__construct")
      : file.methodOf(call);
  return found?.declaredIn.origin === "builtin";
}

function isLateConstructor(call: CallLike): boolean {
  return call.kind === "new" && call.class.kind === "name" && relativeClassName(call.class) === "static";
}

function mayBeOverridden(call: CallLike, file: TransformFile): boolean {
  if (call.kind === "call" || call.kind === "new") return isLateConstructor(call);
  const found = file.methodOf(call);
  if (!found) return true;
  return !(
    file.receiverOf(call).isExact ||
    found.info.isFinal ||
    found.info.visibility === "private" ||
    found.owner.isFinal
  );
}

function isPlainObject(access: Property | StaticProperty, file: TransformFile): boolean {
  const { isExact, classes } = file.receiverOf(access);
  return isExact && classes!.every((name) => name === "stdClass");
}
