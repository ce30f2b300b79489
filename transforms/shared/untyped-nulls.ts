import {
  documentedParameter,
  enclosingClass,
  enclosingFunction,
  findAll,
  hasModifier,
  isSameCode,
  isSameName,
  isThis,
  localAccessOf,
  memberName,
  relativeClassName,
  shortName,
  walkOwnCode,
  type Call,
  type ClassDeclaration,
  type Expression,
  type FunctionDeclaration,
  type Method,
  type MethodCall,
  type Node,
  type Parameter,
  type Property,
  type StaticCall,
  type StaticProperty,
  type TransformFile,
} from "phplift/transform";

type Use = Call | MethodCall | StaticCall | Property | StaticProperty;

/**
 * Whether a declaration in sight has no type but shows its null: a property that is null until a setter runs, or a
 * function that says `return null`. Any earlier mention in the same function is taken for a test.
 */
export function isUntypedNullable(use: Use, file: TransformFile): boolean {
  const isProperty = use.kind === "property" || use.kind === "staticProperty";
  if (!(isProperty ? startsAsNull(use) : returnsLiteralNull(calleeInSight(use, file)))) return false;
  const earlier = findAll(enclosingFunction(use) ?? file.tree.program, use.kind).filter(({ end }) => end <= use.start);
  return earlier.every((other) => !isSameCode(other, use) || isPlainUse(other, file));
}

/** A wrong docblock costs no more here than a needless `??`. */
export function isDocumentedNullable(parameter: Parameter, file: TransformFile): boolean {
  const declaration = parameter.parent;
  if (parameter.type || parameter.variadic || (declaration?.kind !== "function" && declaration?.kind !== "method"))
    return false;
  if (!/\|null|null\||\s\?\w/i.test(declaration.doc?.text ?? "")) return false;
  return /\bnull\b/.test(documentedParameter(file, parameter)?.type ?? "");
}

function isPlainUse(use: Node, file: TransformFile): boolean {
  const { parent } = use;
  if (parent?.kind === "offset") return parent.index === use;
  return parent?.kind === "argument" && !/^(is_|$)/.test(file.builtinName(parent.parent) ?? "");
}

function ownClassOf(use: Exclude<Use, Call>): ClassDeclaration | undefined {
  const isOwn =
    "object" in use ? isThis(use.object) : use.class.kind === "name" && /^s/.test(relativeClassName(use.class) ?? "");
  return isOwn ? enclosingClass(use) : undefined;
}

/** A property that its class assigns anywhere but in a public setter has most likely been filled by then. */
function startsAsNull(use: Property | StaticProperty): boolean {
  const owner = ownClassOf(use);
  const name = memberName(use);
  const item = owner?.members
    .flatMap((member) => (member.kind === "propertyDeclaration" && !member.type ? member.items : []))
    .find((one) => one.name.name === name);
  if (!item || (item.default && item.default.kind !== "null")) return false;
  const writes = findAll(owner!, use.kind).filter(
    (other) => memberName(other) === name && localAccessOf(other) === "assign",
  );
  // With neither a default nor a setter, it is left for a subclass or a framework to fill.
  if (!item.default && writes.length === 0) return false;
  return writes.every((write) => {
    const writer = enclosingFunction(write);
    if (writer?.kind !== "method" || hasModifier(writer, "protected")) return false;
    return /^(set|with)/.test(writer.name.name) && callsOfMethod(owner!, writer).length === 0;
  });
}

export function callsOfMethod(owner: ClassDeclaration, method: Method): MethodCall[] {
  return findAll(owner, "methodCall").filter((call) => isSameName(memberName(call) ?? "", method.name.name));
}

function calleeInSight(
  call: Call | MethodCall | StaticCall,
  file: TransformFile,
): Method | FunctionDeclaration | undefined {
  if (call.makesClosure) return undefined;
  if (call.kind === "call") {
    const found = file.functionOf(call);
    const name = found?.origin === "project" ? shortName(found.info.name) : undefined;
    const isCalled = (declared: FunctionDeclaration): boolean =>
      declared.name.name === name &&
      file.names.at(declared).namespace === found!.info.name.slice(0, -name.length).replace(/\\$/, "");
    return name ? file.tree.all("function").find(isCalled) : undefined;
  }
  const name = memberName(call) ?? "";
  return ownClassOf(call)?.members.find(
    (member): member is Method => member.kind === "method" && isSameName(member.name.name, name),
  );
}

function returnsLiteralNull(callee: Method | FunctionDeclaration | undefined): boolean {
  if (!callee || callee.returnType) return false;
  const isNull = (value: Expression | null): boolean =>
    value?.kind === "null" ||
    (value?.kind === "ternary" && (isNull(value.then) || isNull(value.else))) ||
    (value?.kind === "binary" && value.operator === "??" && isNull(value.right));
  let found = false;
  walkOwnCode(callee, (node) => void (found ||= node.kind === "return" && isNull(node.value)));
  return found;
}
