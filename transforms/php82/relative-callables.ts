import {
  callableLiteralOf,
  classReferenceOf,
  defineTransform,
  enclosingFunction,
  hasThis,
  isSameName,
  isThis,
  literalNameOf,
  mayBindLate,
  pairOf,
  php,
  relativeClassIn,
  relativeReference,
  usesOfValue,
  verbatim,
  type CallableLiteral,
  type ClassReference,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { concatenation, methodName } from "../shared/member-names.js";
import { consumerOf, type Consumer } from "./relative-callables/consumers.js";

interface Site {
  node: Expression;
  literal: CallableLiteral;
  consumers: Consumer[];
}

export default defineTransform({
  id: "relative-callables",
  since: "8.2",
  runsFrom: "5.5",
  summary: "Replace the deprecated callables `'self::m'`, `['parent', 'm']` and `[$this, 'parent::m']`.",
  description: `
    The class is named with \`::class\`. That does not pass on the class that \`static\` means, so where a static
    method could tell, the callable becomes \`self::m(...)\`.

    In \`[$this, 'parent::m']\`, \`parent\` is the parent of the object's class, not of the class that the code is in.
    Where a subclass could make these differ, the method is looked up by reflection, which keeps that meaning.`,
  example: {
    before: "if (is_callable('parent::boot')) { call_user_func(['self', 'register']); }",
    after: "if (is_callable(parent::class . '::boot')) { call_user_func([self::class, 'register']); }",
  },
  holdsBack: [
    "the value is also used as data, or goes to a function of the project, where `self` means another class",
    "the code is outside a class, or the first item is another object or class than the code's own",
    "a static method could see another class as `static`, and the callable is kept or the target is below 8.1",
    "`'static::m'` may name a private method or reach `__callStatic`, and is kept or tested",
  ],
  assumes: "`[$this, 'parent::m']` is not reached on an object of a subclass from outside the project.",
  fixes: { deprecated: "8.2", advice: "Name the callable's class with `::class`, or write `self::method(...)`." },
  visit: {
    string(node, file) {
      if (node.raw.includes("::") || node.raw.length <= 6) inspect(node, node.raw, file);
    },
    template(node, file) {
      if (node.parts[0]?.kind === "templateText") inspect(node, node.parts[0].raw, file);
    },
  },
});

/** Finds the callable, if any, that starts with this text or has it as an item. */
function inspect(text: Expression, raw: string, file: TransformFile): void {
  if (!/^(self|static|parent)$|^[\w\\]*::/i.test(raw)) return;
  let whole = text;
  while (whole.parent?.kind === "binary" && whole.parent.operator === ".") whole = whole.parent;
  const array = whole.parent?.kind === "arrayItem" ? whole.parent.parent : undefined;
  const pair = array?.kind === "array" ? pairOf(array) : undefined;
  const node = pair ? (array as Expression) : whole;
  const literal = callableLiteralOf(node);
  if (!literal || literal.name.length === 0) return;
  const { receiver, qualifier } = literal;
  const isTwofold = receiver !== undefined && qualifier !== undefined;
  const word = isTwofold ? qualifier : (receiver ?? qualifier);
  // Several strings can lead to one callable; the one that holds the word, or the `::` after it, speaks for it.
  const isSpeaker = typeof word === "string" ? whole.start === text.start : raw.startsWith("::");
  if (!isSpeaker || (pair && pair[isTwofold ? 1 : 0] !== whole)) return;
  const relative = typeof word === "string" ? relativeClassIn(word) : undefined;
  if (!isTwofold && !relative) return;

  const uses = usesOfValue(node, file);
  const consumers = uses?.map((use) => consumerOf(use, file)) ?? [];
  const isOnThis = isTwofold && typeof receiver === "object" && isThis(receiver);
  const isOnlyData = consumers.every((consumer) => consumer === "data");
  if (isOnlyData && !(relative && (isOnThis || isStoredMethod(node, literal, relative, file)))) return;
  if (!uses || consumers.includes("data") || consumers.includes("passed")) {
    return file.skip(node, "the callable is not only resolved where it stands");
  }
  const site = { node, literal, consumers };
  if (isTwofold) return isOnThis ? fixOnThis(site, file) : fixOnClass(site, file);
  const reference = relativeReference(relative!, node, file);
  if (!reference) return file.skip(node, "there is no such class where it stands");
  fix(site, reference, file);
}

/** Whether a value that goes out of sight names a method that exists, and so is a callable rather than text. */
function isStoredMethod(
  node: Expression,
  literal: CallableLiteral,
  word: "self" | "static" | "parent",
  file: TransformFile,
): boolean {
  const isStored = /^(assign|constantItem|propertyItem|arrayItem|return)$/.test(node.parent!.kind);
  const owner = isStored ? relativeReference(word, node, file)?.name : undefined;
  return file.project.memberOf(owner, "method", literalNameOf(literal)) !== undefined;
}

/** `[self::class, 'parent::m']` */
function fixOnClass(site: Site, file: TransformFile): void {
  const { node, literal } = site;
  const receiver = classReferenceOf(literal.receiver!, node, file);
  const reference = classReferenceOf(literal.qualifier!, node, file);
  const isOwn =
    receiver?.relative !== "static" && isSameName(receiver?.name ?? "", file.classAround(node)?.name ?? "?");
  if (!isOwn || !reference?.relative) return file.skip(node, "the first item is another object or class");
  fix(site, reference, file);
}

/** `[$this, 'parent::m']`, where each relative name starts from the class of the object. */
function fixOnThis(site: Site, file: TransformFile): void {
  const { node, literal } = site;
  const { project } = file;
  const around = file.classAround(node);
  const reference = classReferenceOf(literal.qualifier!, node, file);
  if (!around || !reference) return file.skip(node, "there is no such class where it stands");
  const word = typeof literal.qualifier === "string" ? reference.relative : undefined;
  if (word === "self") return fix(site, relativeReference("static", node, file)!, file);
  if (!reference.relative && !project.isA(around.name, reference.name!)) {
    return file.skip(node, "the first item is another object or class");
  }
  if (word !== "parent" || callsOverriddenMethod(site)) return fix(site, reference, file);

  const hasSubclasses = around.type === "trait" || project.descendantsOf(around).classes.length > 0;
  if (!hasSubclasses && project.isClosed(around)) return fix(site, reference, file);
  const found = project.memberOf(reference.name, "method", literalNameOf(literal));
  const isInherited = found && !found.info.isAbstract && found.info.visibility !== "private";
  if (isInherited && site.consumers.every((consumer) => consumer === "tested")) return fix(site, reference, file);
  const canReflect = isInherited && !found.info.isStatic && !site.consumers.includes("kept");
  if (canReflect && (hasSubclasses || !file.settings.unsafe)) {
    const parent = php`${file.spellBuiltin("get_parent_class", node)!}($this)`;
    const method = php`new ${file.spellClass("ReflectionMethod", node)}(${parent}, ${concatenation(literal.name)})`;
    return file.replace(node, php`${method}->getClosure($this)`);
  }
  if (hasSubclasses) return file.skip(node, "`parent` means another class for an object of a subclass");
  file.assume("no subclass outside the project reaches this code");
  fix(site, reference, file);
}

/** Whether a method calls its own parent method. For an object of a subclass, that was a call to itself without end. */
function callsOverriddenMethod({ node, literal }: Site): boolean {
  const method = enclosingFunction(node);
  const [name, more] = literal.name;
  if (method?.kind !== "method" || more) return false;
  return typeof name === "string"
    ? isSameName(name, method.name.name)
    : name?.kind === "magicConstant" && name.name === "__FUNCTION__";
}

function fix(site: Site, reference: ClassReference, file: TransformFile): void {
  const { node, literal, consumers } = site;
  const name = literalNameOf(literal);
  const isOnlyTested = consumers.every((consumer) => consumer === "tested");
  if (reference.relative === "static" && hasThis(node)) {
    // By its name, a subclass is not reached with `$this`.
    const found = file.project.memberOf(reference.name, "method", name);
    if (found?.info.isStatic) return nameClass(site, "static::class", file);
    const mayDiffer = found ? found.info.visibility === "private" : !isOnlyTested || hasCallStatic(reference, file);
    return mayDiffer
      ? makeClosure(site, reference, file)
      : file.replace(node, php`[$this, ${concatenation(literal.name)}]`);
  }
  if (reference.name === undefined && consumers.includes("tested")) {
    // The class that uses the trait may have no parent.
    if (!isOnlyTested && !hasThis(node)) return file.skip(node, "the method could see another class as `static`");
    return nameClass(site, `${file.spellBuiltin("get_parent_class", node)!}(self::class)`, file);
  }
  const keepsCalledClass = isOnlyTested || hasThis(node) || reference.relative === "static";
  if (!keepsCalledClass && mayBindLate(reference.name, name ?? "", node, file))
    return makeClosure(site, reference, file);
  nameClass(site, `${reference.spelling}::class`, file);
}

function hasCallStatic({ name }: ClassReference, { project }: TransformFile): boolean {
  return project.memberOf(name, "method", "__callStatic") !== undefined;
}

function makeClosure({ node, literal, consumers }: Site, { spelling }: ClassReference, file: TransformFile): void {
  const isOnlyCalled = consumers.every((consumer) => consumer === "called");
  const isCalledAtOnce = isOnlyCalled && node.parent?.kind !== "assign";
  const exists = file.project.memberOf(classReferenceOf(spelling, node, file)?.name, "method", literalNameOf(literal));
  if (file.target < "8.1" || !(isCalledAtOnce || (exists && !consumers.includes("kept")))) {
    return file.skip(node, "only a closure would call the same method on the same class");
  }
  file.replace(node, php`${spelling}::${methodName(literal.name)}(...)`);
}

/** Puts an expression for the word, and keeps the rest as it is written. */
function nameClass({ node, literal }: Site, className: string, file: TransformFile): void {
  const [first, second] = (node.kind === "array" && pairOf(node)) || [];
  if (first && second) {
    file.replace(first.parent!, php`${className}`);
    if (literal.qualifier !== undefined) file.replace(second, concatenation(literal.name));
    return;
  }
  const opening = /^(['"])\w+(?=::)/.exec(file.text(node));
  if (!opening) return file.replace(node, php`${className} . ${concatenation(["::", ...literal.name])}`);
  file.replaceRange(
    { start: node.start, end: node.start + opening[0].length },
    php`${className} . ${verbatim(opening[1]!)}`,
  );
}
