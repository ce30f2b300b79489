import {
  argumentPassing,
  calledMethods,
  classUses,
  contains,
  declaredProperties,
  defineFact,
  enclosing,
  enclosingFunction,
  exposureOf,
  exposures,
  foldCase,
  isFunctionLike,
  isRead,
  isThis,
  localAccessOf,
  mayBeInstanceOf,
  methodCallsByName,
  namesInStrings,
  parseDocblock,
  php,
  positionalArguments,
  relativesOf,
  usesOfClass,
  visibilityOf,
  type ClassDeclaration,
  type ClassInfo,
  type Comment,
  type DeclaredProperty,
  type Expression,
  type Fact,
  type Method,
  type MethodCall,
  type Node,
  type Project,
  type SourceFile,
  type StaticCall,
  type TransformFile,
} from "phplift/transform";
import { accessorsOf, returnedBy, storedBy } from "./accessors.js";
import { offerPart } from "./parts.js";

export const INLINING_HOLDS_BACK = [
  "(from removing a method) a call of that name has an unknown receiver, or stands where a property would act otherwise",
  "(likewise) its name occurs in a string or in a file that does not parse, or the class is mocked or reflected on",
  "(likewise) a related class or interface has a method of that name, or its comments say more than its types",
];

/** A method that only passes a value to or from a public property. */
interface Forwarder {
  class: string;
  property: string;
  isSetter: boolean;
}

interface Removable extends Forwarder {
  owner: ClassInfo;
}

export interface Inliner {
  facts: readonly Fact[];
  run(file: TransformFile): void;
}

/**
 * Replaces the calls of such methods by the property, and removes the methods, for the properties that `isWanted`
 * picks. All methods of one name go in one change, since a call on an unknown receiver vetoes them all alike.
 */
export function defineInliner(factName: string, isWanted: (property: DeclaredProperty) => boolean): Inliner {
  const forwardersIn = (file: SourceFile): [Method, Forwarder][] =>
    file.tree.all("class").flatMap((owner) => forwardersOf(owner, isWanted, file));
  const fact = defineFact<Forwarder>({
    name: factName,
    collect(file, emit) {
      for (const [method, forwarder] of forwardersIn(file)) emit(foldCase(method.name.name), forwarder);
    },
  });
  return {
    facts: [fact, calledMethods, namesInStrings, exposures, classUses],
    run(file) {
      if (!file.project.isApp) return;
      const methods = forwardersIn(file).map(([method]) => method);
      const names = [...methods.map(({ name }) => foldCase(name.name)), ...methodCallsByName(file.tree).keys()];
      for (const name of new Set(names)) {
        const own = methods.filter((method) => foldCase(method.name.name) === name);
        inline(name, own, fact, file);
      }
    },
  };
}

function forwardersOf(
  owner: ClassDeclaration,
  isWanted: (property: DeclaredProperty) => boolean,
  file: SourceFile,
): [Method, Forwarder][] {
  if (owner.type !== "class" || ![...declaredProperties(owner).values()].some(isWanted)) return [];
  return [...accessorsOf(owner, 0), ...accessorsOf(owner, 1)].flatMap((method): [Method, Forwarder][] => {
    const [parameter] = method.parameters;
    const property = declaredProperties(owner).get((parameter ? storedBy(method) : returnedBy(method)) ?? "");
    if (!property || !isWanted(property) || method.attributeGroups.length > 0) return [];
    const { declaration } = property;
    const setHook = declaration.hooks?.find(({ name }) => foldCase(name.name) === "set");
    const isGuarded = declaration.modifiers.some(({ name }) => name.endsWith("(set)"));
    if (visibilityOf(declaration) !== "public" || (parameter && (isGuarded || parameter.default))) return [];
    const wanted = (parameter && setHook?.parameters[0]?.type) ?? declaration.type;
    const declared = parameter ? parameter.type : method.returnType;
    if ((declared ?? parameter) && (declared && file.typeText(declared)) !== (wanted && file.typeText(wanted)))
      return [];
    if (file.tree.commentsIn(method).length > 0 || (method.doc && !saysOnlyTypes(method.doc))) return [];
    return [[method, { class: file.classNameOf(owner), property: property.name, isSetter: parameter !== undefined }]];
  });
}

function saysOnlyTypes(doc: Comment): boolean {
  const { text, tags } = parseDocblock(doc);
  return !text && tags.every(({ name, body }) => /^(param|return)$/.test(name) && /^[?$\w\\|]+( +\$\w+)?$/.test(body));
}

function inline(name: string, methods: Method[], fact: Fact<Forwarder>, file: TransformFile): void {
  const { project } = file;
  const entries = project.facts(fact, name);
  if (entries.length === 0) return;
  const removable = entries.flatMap(({ value }): Removable[] => {
    const owner = project.findClass(value.class);
    return owner && !obstacleTo(name, owner, project) ? [{ ...value, owner }] : [];
  });
  for (const method of methods) {
    const owner = file.classAround(method)!;
    const obstacle = obstacleTo(name, owner, project);
    if (obstacle) file.skip(method, obstacle);
  }
  if (removable.length === 0) return;

  const calls = methodCallsByName(file.tree).get(name) ?? [];
  for (const call of calls) {
    const classes = file.receiverOf(call).classes;
    if (!classes) return file.skip(call, "the receiver is unknown, so the methods of this name stay");
    const target = removable.find(({ owner }) => classes.some((one) => mayBeInstanceOf(project, one, owner)));
    if (!target) continue;
    const isCertain = classes.every((one) => project.isA(one, target.class));
    if (!isCertain || !rewrite(call, target, file))
      return file.skip(call, "the call cannot become a property access, so the methods of this name stay");
  }
  const removed = methods.filter((method) => removable.some(({ owner }) => owner === file.classAround(method)));
  const docs = removed.flatMap(({ doc }) => doc ?? []);
  if (removed.some((method) => file.commentsAround(method).leading.some((comment) => comment !== method.doc)))
    return file.skip(removed[0]!, "a comment would be lost");
  for (const doc of docs) file.releaseComment(doc);
  file.remove(...removed, ...docs);
  if (removed.some((method) => exposureOf(project, file.classAround(method)!, ["called"]) === "possible"))
    file.assume("no code calls this method by a computed name");
  offerPart(file, methods[0] ?? calls[0]!, name, [...entries, ...project.facts(calledMethods, name)]);
}

function obstacleTo(name: string, owner: ClassInfo, project: Project): string | undefined {
  const { classes: relatives, isComplete } = relativesOf(owner, project);
  if (!isComplete || project.findClass(owner.name) !== owner) return "a related class is unknown";
  if (relatives.some((relative) => relative.own("method", name))) return "a related class has a method of that name";
  if (project.isInDoubt(name) || project.facts(namesInStrings, name).length > 0)
    return "the method's name occurs in a string or in a file that does not parse";
  if (usesOfClass(project, owner).has("mocked") || exposureOf(project, owner, ["called", "reflected"]) === "known")
    return "the class is mocked, reflected on or called by computed names";
  return undefined;
}

function rewrite(
  call: MethodCall | StaticCall,
  { owner, property, isSetter }: Removable,
  file: TransformFile,
): boolean {
  const values = positionalArguments(call);
  // In its own hook a property means the stored value.
  if (call.kind !== "methodCall" || values?.length !== Number(isSetter) || isInHookOf(call, property)) return false;
  const around = file.classAround(call);
  if (around?.own("property", property)?.visibility === "private" && file.project.isA(owner.name, around.name))
    return false;
  const [value] = values;
  if (!(value ? canAssign(call, value, file) : canRead(call, file))) return false;
  if (value) file.replace(call, php`${call.object}->${property} = ${value}`);
  else file.replaceText({ start: call.name.start, end: call.end }, property);
  return true;
}

function isInHookOf(call: MethodCall, property: string): boolean {
  const holder = enclosing(call, "propertyHook")?.parent;
  if (holder?.kind === "parameter") return holder.variable.name === property;
  return holder?.kind === "propertyDeclaration" && holder.items[0]!.name.name === property;
}

/** A call gives a copy. A property in the same place could be written to, bound or taken for a method. */
function canRead(call: MethodCall, file: TransformFile): boolean {
  const { kind } = call.parent!;
  if (kind === "call" || kind === "expressionStatement" || enclosingFunction(call)?.byRef) return false;
  let whole: Node = call;
  while ((whole.parent!.kind === "offset" || whole.parent!.kind === "property") && whole.parent!.firstChild === whole)
    whole = whole.parent!;
  const argument = argumentPassing(whole);
  if (!argument) return isRead(localAccessOf(whole));
  const parameter = file.parameterFor(argument);
  // Passing a call's result by reference raises a notice, so an unknown callee takes it by value.
  return parameter === undefined ? whole === call : !parameter?.byRef;
}

/** An assignment looks at its object after its value, and a call before. */
function canAssign(call: MethodCall, value: Expression, file: TransformFile): boolean {
  const { object } = call;
  if (call.parent!.kind !== "expressionStatement" || contains(value, isFunctionLike)) return false;
  if (call.nullsafe || contains(object, (node) => "nullsafe" in node && node.nullsafe)) return false;
  if (object.kind === "methodCall" && foldCase(file.text(object.name)) === foldCase(file.text(call.name))) return false;
  if (isThis(object) || file.isPure(value)) return true;
  const rebinds = (node: Node): boolean => node.kind === "variable" && !isRead(file.accessOf(node));
  return object.kind === "variable" && !contains(value, rebinds);
}
