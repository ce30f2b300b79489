import {
  defineFact,
  foldCase,
  hasModifier,
  isSameName,
  isThis,
  isWrittenForPhp7,
  memberName,
  walkOwnCode,
  type ClassDeclaration,
  type Method,
  type SourceFile,
  type TransformFile,
} from "phplift/transform";

/** By class: whether `new` gives it arguments, and whether the method of its name only calls `__construct`. */
export const constructorUse = defineFact<"given arguments" | "forwards">({
  name: "php4-constructors",
  collect(file, emit) {
    if (file.tree.all("namespace").length > 0) return;
    for (const { args, class: name } of file.tree.all("new")) {
      if (args.length > 0 && name.kind === "name") emit(foldCase(file.resolveName(name)), "given arguments");
    }
    for (const owner of file.tree.all("class")) {
      const method = namesakeOf(owner, file);
      if (method && onlyForwards(method)) emit(foldCase(method.name.name), "forwards");
    }
  },
});

/** The method that PHP 7 takes for the constructor of a class with no `__construct`. */
export function namesakeOf(owner: ClassDeclaration, file: SourceFile): Method | undefined {
  const name = owner.name?.name;
  if (owner.type !== "class" || !name || file.names.at(owner).namespace) return undefined;
  const method = owner.members.find((member) => member.kind === "method" && isSameName(member.name.name, name));
  return method?.kind === "method" && !method.returnType && !hasModifier(method, "static") ? method : undefined;
}

/** On PHP 8 it is a method like any other, so without a known source version the code must show which it is. */
export function isConstructor(method: Method, owner: ClassDeclaration, file: TransformFile): boolean | undefined {
  const isPhp7 = isWrittenForPhp7(file);
  if (isPhp7 !== undefined) return isPhp7;
  const { name } = method.name;
  const inheritsConstructor = file.project.memberOf(name, "method", "__construct") !== undefined;
  if (!inheritsConstructor && hasUse(name, "given arguments", file)) return true;
  const isSpeltAsClass = name === owner.name!.name && /^[A-Z]/.test(name);
  if (returnsValue(method)) return isSpeltAsClass ? undefined : false;
  if (isSpeltAsClass) return true;
  if (owner.members.some((member) => member.kind === "propertyDeclaration" && hasModifier(member, "var"))) return true;
  const isCalledOnObjects = file.tree
    .all("methodCall")
    .some((call) => isSameName(memberName(call) ?? "", name) && !isThis(call.object));
  return isCalledOnObjects ? false : undefined;
}

export function hasUse(className: string, use: "given arguments" | "forwards", { project }: TransformFile): boolean {
  return project.facts(constructorUse, foldCase(className)).some(({ value }) => value === use);
}

export function returnsValue(method: Method): boolean {
  let found = false;
  walkOwnCode(method, (node) => void (found ||= node.kind === "return" && node.value !== null));
  return found;
}

function onlyForwards({ body, parameters }: Method): boolean {
  const only = body?.body.length === 1 ? body.body[0] : undefined;
  const call = only?.kind === "return" ? only.value : only?.kind === "expressionStatement" ? only.expression : null;
  if (call?.kind !== "staticCall" || call.class.kind !== "name" || call.class.text !== "self") return false;
  return (
    memberName(call) === "__construct" &&
    call.args.length === parameters.length &&
    call.args.every(({ value }, index) => value.kind === "variable" && value.name === parameters[index]!.variable.name)
  );
}
