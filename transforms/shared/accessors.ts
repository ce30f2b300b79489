import {
  classUses,
  declaredProperties,
  defineFact,
  enclosingClass,
  exposureOf,
  exposures,
  foldCase,
  hasModifier,
  isThis,
  memberName,
  relativesOf,
  usesOfClass,
  visibilityOf,
  type ClassDeclaration,
  type DeclaredProperty,
  type Expression,
  type Fact,
  type Method,
  type Node,
  type Statement,
  type TransformFile,
  type Way,
} from "phplift/transform";

export const PUBLISHING_HOLDS_BACK = [
  "an object of the class is encoded, serialized, dumped, iterated, cast to an array or asked with `isset` from outside",
  "the class has `__get` or one of its kin, which answers for the private property",
  "a related class declares or uses a property of that name, or is unknown",
  "an ORM maps the class, since its proxies treat public properties differently",
];
export const PUBLISHING_ASSUMES =
  "Code that lists the properties of an unknown object, or calls a method by a computed name, is never given this one.";

const MAGIC = ["__get", "__set", "__isset", "__unset"];

/** By property name: the classes and traits that use it on `$this` without declaring it. */
export const borrowedProperties = defineFact<string>({
  name: "borrowedProperties",
  collect(file, emit) {
    for (const access of file.tree.all("property")) {
      const name = ownPropertyName(access);
      const owner = name === undefined ? undefined : enclosingClass(access);
      if (owner && !declaredProperties(owner).has(name!)) emit(name!, foldCase(file.classNameOf(owner)));
    }
  },
});

export const PUBLISHING_FACTS: readonly Fact[] = [borrowedProperties, exposures, classUses];

/** The `name` in `$this->name`. */
export function ownPropertyName(node: Node | null | undefined): string | undefined {
  return node?.kind === "property" && isThis(node.object) ? memberName(node) : undefined;
}

/** The public instance methods that take that many plain arguments. */
export function accessorsOf(owner: ClassDeclaration, arity: number): Method[] {
  return owner.members.filter(
    (member): member is Method =>
      member.kind === "method" &&
      member.parameters.length === arity &&
      member.body !== null &&
      !member.byRef &&
      !member.name.name.startsWith("__") &&
      visibilityOf(member) === "public" &&
      !hasModifier(member, "static") &&
      member.parameters.every((parameter) => !parameter.byRef && !parameter.variadic),
  );
}

/** The property that the method does nothing but return. */
export function returnedBy({ body }: Method): string | undefined {
  const [only, ...others] = body!.body;
  return only?.kind === "return" && others.length === 0 ? ownPropertyName(only.value) : undefined;
}

/** A setter's statements without the `return $this` that makes it fluent. */
export function workOf({ body }: Method): Statement[] {
  const last = body!.body.at(-1);
  return last?.kind === "return" && last.value && isThis(last.value) ? body!.body.slice(0, -1) : body!.body;
}

/** The property in which the method does nothing but store its argument. */
export function storedBy(setter: Method): string | undefined {
  const [only, ...others] = workOf(setter);
  const write = only?.kind === "expressionStatement" && others.length === 0 ? only.expression : undefined;
  const isArgument = (value: Expression): boolean =>
    value.kind === "variable" && value.name === setter.parameters[0]!.variable.name;
  const isPlain = write?.kind === "assign" && write.operator === "=" && !write.byRef && isArgument(write.value);
  return isPlain ? ownPropertyName(write.target) : undefined;
}

/** Whether the private property can become public unnoticed. If not, the skip is recorded. */
export function mayPublish({ name, owner, declaration }: DeclaredProperty, file: TransformFile): boolean {
  const { project } = file;
  const refuse = (reason: string): false => (file.skip(declaration, reason), false);
  const info = file.classInfoOf(owner);
  const { classes: relatives, isComplete } = relativesOf(info, project);
  if (!isComplete) return refuse("a related class is unknown");
  if ([info, ...relatives].some((member) => MAGIC.some((method) => member.own("method", method))))
    return refuse("the class has magic accessors");
  if (usesOfClass(project, info).has("mapped")) return refuse("an ORM maps the class");
  const borrowers = new Set(project.facts(borrowedProperties, name).map(({ value }) => value));
  if (relatives.some((relative) => relative.own("property", name) ?? borrowers.has(foldCase(relative.name))))
    return refuse("a related class declares or uses a property of that name");
  const ways: Way[] = ["encoded", "serialized", "listed", "iterated", `tested ${name}`];
  if (exposureOf(project, info, [...ways, "dumped"]) === "known")
    return refuse("the object's properties are listed or tested");
  if (exposureOf(project, info, ways) === "possible") file.assume("no code lists the properties of this object");
  return true;
}
