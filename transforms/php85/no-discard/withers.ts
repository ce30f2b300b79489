import {
  contains,
  enclosingFunction,
  findAll,
  hasModifier,
  isRead,
  isSameName,
  isThis,
  localAccessOf,
  memberName,
  shortName,
  visibilityOf,
  type ClassDeclaration,
  type Expression,
  type Method,
  type Node,
  type SourceFile,
} from "phplift/transform";

const WITHER = /^with(out)?($|[A-Z_])/;
/** These build the object, or for `__toString` fill a cache. */
const INITIALISER = /^(__(construct|clone|wakeup|unserialize|toString)|unserialize)$/i;
const CHANGES_ARGUMENT = /^(u?[ak]?r?sort|shuffle|array_(push|pop|shift|unshift|splice|walk))$/i;

export function isWitherName(name: string): boolean {
  return WITHER.test(name);
}

/** The methods that return a changed copy and lack the attribute, if the class's own code shows it to be immutable. */
export function unmarkedWithersOf(declaration: ClassDeclaration, file: SourceFile): Method[] {
  const methods = declaration.members.filter((member) => member.kind === "method");
  const withers = methods.filter(
    (method) => isWitherName(method.name.name) && !isMarked(method, file) && returnsCopy(method, declaration, file),
  );
  return withers.length > 0 && declaration.type === "class" && declaration.name && isImmutable(declaration)
    ? withers
    : [];
}

/** Whether the class's or trait's own code changes `$this` only while the object is being built. */
export function isImmutable(declaration: ClassDeclaration): boolean {
  const methods = declaration.members.filter((member) => member.kind === "method");
  if (hasWritableProperty(declaration, methods)) return false;
  const finished = methods.filter((method) => !INITIALISER.test(method.name.name));
  const mutators = new Set(finished.filter((method) => contains(method, changesThis)));
  // A private helper may change the object for a constructor, or change a copy.
  for (const mutator of mutators) {
    if (visibilityOf(mutator) !== "private") return false;
    const callsIt = (node: Node): boolean =>
      node.kind === "methodCall" && isThis(node.object) && isSameName(memberName(node) ?? "", mutator.name.name);
    for (const caller of finished) if (contains(caller, callsIt)) mutators.add(caller);
  }
  return true;
}

function isMarked({ attributeGroups }: Method, file: SourceFile): boolean {
  return attributeGroups.some(({ attributes }) =>
    attributes.some(({ name }) => isSameName(shortName(file.resolveName(name)), "NoDiscard")),
  );
}

function returnsCopy(method: Method, owner: ClassDeclaration, file: SourceFile): boolean {
  if (hasModifier(method, "static") || method.parameters.some(({ byRef }) => byRef)) return false;
  const isCopy = (value: Expression | null): boolean => {
    if (value?.kind === "clone") return isThis(value.operand);
    if (value?.kind === "new") return file.resolveClass(value.class) === file.classNameOf(owner);
    if (value?.kind === "call") return /^\\?clone$/i.test(file.text(value.callee));
    if (value?.kind !== "methodCall" || !isWitherName(memberName(value) ?? "")) return false;
    return isThis(value.object) || isCopy(value.object);
  };
  const holdsCopy = (value: Expression | null): boolean => {
    if (value?.kind !== "variable") return isCopy(value);
    const writes = file
      .scopeOf(value)
      .occurrences(value.name)
      .filter((use) => localAccessOf(use) === "assign");
    return writes.length > 0 && writes.every(({ parent }) => parent?.kind === "assign" && isCopy(parent.value));
  };
  const results = findAll(method, "return").filter((statement) => enclosingFunction(statement) === method);
  const changed = results.filter(({ value }) => !value || !isThis(value));
  return changed.length > 0 && changed.every(({ value }) => holdsCopy(value));
}

function changesThis(node: Node): boolean {
  if (node.kind !== "property" || !isThis(node.object)) return false;
  let whole: Node = node;
  while ((whole.parent?.kind === "property" || whole.parent?.kind === "offset") && whole.parent.firstChild === whole)
    whole = whole.parent;
  const access = localAccessOf(whole);
  if (access !== "maybePassed") return !isRead(access);
  const call = whole.parent!.parent!;
  return call.kind === "call" && call.callee.kind === "name" && CHANGES_ARGUMENT.test(shortName(call.callee.text));
}

function hasWritableProperty(declaration: ClassDeclaration, methods: Method[]): boolean {
  if (hasModifier(declaration, "readonly")) return false;
  const promoted = methods.flatMap(({ parameters }) => parameters.filter(({ modifiers }) => modifiers.length > 0));
  return [...declaration.members.filter((member) => member.kind === "propertyDeclaration"), ...promoted].some(
    (property) =>
      visibilityOf(property) === "public" &&
      !property.modifiers.some(({ name }) => /^(readonly|static|(private|protected)\(set\))$/.test(name)),
  );
}
