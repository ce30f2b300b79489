import {
  builtinCalling,
  callableLiteralOf,
  classReferenceOf,
  contains,
  enclosingClass,
  enclosingFunction,
  hasThis,
  isCallLike,
  isIdentifier,
  isInside,
  isQualifiedName,
  isSameCode,
  isSameName,
  isThis,
  literalNameOf,
  mayBindLate,
  php,
  relativeClassIn,
  shortName,
  type ClassReference,
  type Expression,
  type Node,
  type Piece,
  type TransformFile,
} from "phplift/transform";

const COMPILED_SPECIALLY = /^(assert|clone|die|exit)$/i;

interface Site {
  /** The string or array. */
  node: Expression;
  /** Where its value is called or wrapped. */
  uses: readonly Expression[];
  /** Whether PHP checks it right where it stands, so that a closure cannot fail sooner. */
  isCheckedAtOnce: boolean;
}

/** The `f(...)` for a callable literal. Records what that assumes, or why there is none. */
export function closureFor(node: Expression, uses: readonly Expression[], file: TransformFile): Piece | void {
  const literal = callableLiteralOf(node)!;
  const { receiver, qualifier } = literal;
  const name = literalNameOf(literal);
  const site = { node, uses, isCheckedAtOnce: uses.every((use) => isInside(node, use)) };
  if (name === undefined || (receiver && qualifier)) return;
  const owner = receiver ?? qualifier;
  if (owner === undefined)
    return isQualifiedName(name) ? functionClosure(name.replace(/^\\/, ""), site, file) : undefined;
  // `'self::m'` is for relative-callables.
  if (!isIdentifier(name) || (typeof owner === "string" && relativeClassIn(owner))) return;
  const reference = classReferenceOf(owner, node, file);
  if (reference) return staticClosure(reference, name, site, file);
  if (typeof receiver === "object") return methodClosure(receiver, name, site, file);
}

function functionClosure(name: string, site: Site, file: TransformFile): Piece | void {
  const { node } = site;
  const found = file.project.findFunction(name);
  if (!found && !file.project.declaresFunction(name)) return file.skip(node, "the function is unknown");
  if (found?.info.deprecated || found?.info.removed || COMPILED_SPECIALLY.test(name)) return;
  const isLoaded =
    found?.origin === "builtin"
      ? site.isCheckedAtOnce || file.project.builtins.isAlwaysLoaded(found.info)
      : isDeclaredHere(name, file) || (site.isCheckedAtOnce && !mayLoadCodeAfter(site, file));
  if (!isLoaded) file.assume("the function is declared by the time its name is evaluated");
  return php`${spellFunction(name, node, file)}(...)`;
}

function methodClosure(object: Expression, name: string, site: Site, file: TransformFile): Piece | void {
  if (contains(object, (node) => "nullsafe" in node && node.nullsafe)) return;
  const type = file.typeOf(object);
  if (!type.mayBe("object") || (type.isKnown && type.mayBe("string"))) return;
  const methods = type.classes?.map((className) => file.project.memberOf(className, "method", name));
  const isCallable =
    type.is("object") && methods?.every((found) => found && (isThis(object) || !found.info.visibility));
  if (!site.isCheckedAtOnce && !isCallable) return file.skip(site.node, "the method may be missing and never called");
  if (type.mayBe("string")) {
    if (!isUsedAsObject(object)) return file.skip(site.node, "the receiver may be a class name");
    file.assume("the receiver is an object, as it is elsewhere");
  }
  return php`${object}->${name}(...)`;
}

function isUsedAsObject(value: Expression): boolean {
  const around = (value.kind === "variable" ? undefined : enclosingClass(value)) ?? enclosingFunction(value);
  return around !== undefined && contains(around, (node) => "object" in node && isSameCode(node.object, value));
}

function staticClosure(reference: ClassReference, name: string, site: Site, file: TransformFile): Piece | void {
  const { node } = site;
  const around = file.classAround(node);
  const found = file.project.memberOf(reference.name, "method", name);
  if (!found) return file.skip(node, "the method is unknown");
  const isOwn = around !== undefined && isSameName(reference.name!, around.name);
  const isCallable = found.info.isStatic && !found.info.isAbstract && (isOwn || !found.info.visibility);
  if (!site.isCheckedAtOnce && !isCallable) return file.skip(node, "the method may be missing and never called");
  const spelling = found.info.isStatic ? spellCalledClass(reference, name, site, file) : reference.spelling;
  if (spelling === undefined) return file.skip(node, "the method could see another class as `static`");
  return php`${spelling}::${name}(...)`;
}

/**
 * `[A::class, 'm']` is called on `A`, except that a builtin calls it on the class of `$this` if that is an `A`.
 * `A::m(...)` is always called on `A`, and `self::m(...)` on the class that `static` means.
 */
function spellCalledClass(
  reference: ClassReference,
  name: string,
  site: Site,
  file: TransformFile,
): string | undefined {
  const { node, uses } = site;
  const around = file.classAround(node);
  const className = reference.name!;
  if (!around || reference.relative === "static" || !mayBindLate(className, name, node, file))
    return reference.spelling;
  const isDirect = (use: Expression): boolean => use.parent?.kind === "call";
  if (!hasThis(node) || uses.every(isDirect)) {
    if (!reference.relative) return reference.spelling;
    return around.type === "trait" || around.isAnonymous ? undefined : file.spellClass(className, node);
  }
  const isAbove = file.project.isA(around.name, className);
  if (isAbove === false || file.project.findClass(className)?.isFinal) return reference.spelling;
  if (uses.some(isDirect)) return undefined;
  if (isSameName(className, around.name)) return "self";
  if (isSameName(className, around.parent ?? "")) return "parent";
  if (isAbove) return undefined;
  file.assume("`$this` is no instance of the callable's class");
  return reference.spelling;
}

function spellFunction(name: string, place: Node, file: TransformFile): string {
  const builtin = file.spellBuiltin(name, place.parent?.parent ?? place);
  if (builtin) return builtin;
  const candidates = file.names.at(place).candidates("function", shortName(name), place.start);
  const meant = candidates.find((candidate) => file.project.declaresFunction(candidate)) ?? candidates.at(-1)!;
  return isSameName(meant, name) ? shortName(name) : `\\${name}`;
}

/** A function outside all blocks exists as soon as its file is loaded. */
function isDeclaredHere(name: string, file: TransformFile): boolean {
  return file.tree.all("function").some((declaration) => {
    const isUnconditional = declaration.parent!.kind === "program" || declaration.parent!.kind === "namespace";
    return isUnconditional && isSameName(file.names.at(declaration).qualify(declaration.name.name), name);
  });
}

/** Whether an argument after the callback may include the file that declares it. */
function mayLoadCodeAfter({ node, uses }: Site, file: TransformFile): boolean {
  const later = builtinCalling(uses[0]!, file)?.args.filter(({ start }) => start > node.start) ?? [];
  const mayLoad = (inner: Node): boolean =>
    inner.kind === "include" || inner.kind === "eval" || (isCallLike(inner) && file.mayRunUserCode(inner));
  return later.some((argument) => contains(argument, mayLoad));
}
