import {
  bindTypeText,
  contains,
  defineTransform,
  documentedReturn,
  exitsOf,
  foldCase,
  isOpenToOverrides,
  isSameName,
  isSubtype,
  methodsAbove,
  namesRealClasses,
  nativeTypeOn,
  passedValues,
  provedReturnType,
  spellType,
  tentativeTypesOf,
  tidyType,
  yieldedValues,
  type ClassInfo,
  type Documented,
  type FoundMethod,
  type NamedFunction,
  type Node,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import {
  declarable,
  isFallbackFunction,
  objectionToReturnType,
  OVERRIDE_FACTS,
  removeSaidTags,
} from "../shared/native-types.js";
import { objectionOfBody } from "./return-types/body.js";
import { familyChangeOf, type FamilyChange } from "./return-types/family.js";

const ASSUMPTION = "`@return` tags are right, and that no class outside the project overrides the method";

/** The types that PHP allows its magic methods. The others are left without. */
const MAGIC_TYPES = new Map(
  Object.entries({
    __tostring: /^string$/,
    __isset: /^bool$/,
    __set: /^void$/,
    __unset: /^void$/,
    __get: /./,
    __call: /./,
    __callstatic: /./,
    __invoke: /./,
  }),
);

export default defineTransform({
  id: "return-types",
  since: "7.0",
  summary: "Declare the return type that a function's body proves, or with `--unsafe` the one that its docblock gives.",
  description: `
    A proved type is one that every returned value has exactly, so that nothing is converted. Overrides without a
    docblock take the type of the method above them, all together or not at all. A \`@return\` tag that says no more
    than the new type is removed. Closures are left as they are.`,
  example: {
    before: "function size(array $rows) { return count($rows); }",
    after: "function size(array $rows): int { return count($rows); }",
  },
  holdsBack: [
    "some paths return a value and others nothing",
    "the function returns by reference, or is declared behind `function_exists`",
    "an override has no return type that fits, or PHP would have to load a class to check that it does",
    "code outside the project, a file that does not parse, generated code or a test double may override the method",
    "there is a sign of a returned value that the docblock does not allow, or that the type would convert",
    "a documented type is for a callback's result, or for `__call`",
    "a documented `callable` is not plainly a closure, since it need not be callable from there",
    "a documented name is a template, or no known class",
    "the target lacks the type",
  ],
  assumes: ASSUMPTION,
  facts: [...OVERRIDE_FACTS, yieldedValues, passedValues],
  visit: { function: declareReturnType, method: declareReturnType },
});

function declareReturnType(declaration: NamedFunction, file: TransformFile): void {
  if (declaration.returnType) return;
  const { name } = declaration.name;
  const owner = declaration.kind === "method" ? file.classAround(declaration) : undefined;
  if (owner && !takesReturnType(owner, name)) return;
  const isOpen = owner !== undefined && isOpenToOverrides(file.project, owner, name);
  // Without a flag an open method can only be a skip, which is not worth following its variables for.
  if (isOpen && !file.settings.unsafe && !isEvident(declaration, file)) return;
  const proved = provedReturnType(file, declaration);
  if (proved === undefined && !file.settings.unsafe) return;
  if (owner && tentativeTypesOf(methodsAbove(file.project, owner, name)).length > 0) return;
  const doc = documentedReturn(file, declaration);
  const safe = safeTypeOf(declaration, proved, doc, file);
  if (safe && !isOpen) {
    declare(declaration, safe, doc, file);
    return reportContradiction(declaration, doc, file);
  }
  const family = owner && file.settings.unsafe ? familyChangeOf(file, owner, name, doc) : undefined;
  if (file.settings.unsafe && (doc || family)) return believeDocblock(declaration, doc, family, file);
  if (safe) file.skipWithoutApp(declaration.name, "code outside the project may override the method");
}

function takesReturnType(owner: ClassInfo, name: string): boolean {
  // Before PHP 8 a method with its class's name is the constructor.
  return name.startsWith("__") ? MAGIC_TYPES.has(foldCase(name)) : !isSameName(name, owner.name);
}

function isEvident(declaration: NamedFunction, file: TransformFile): boolean {
  const { values } = exitsOf(file, declaration);
  return values.length > 0 && !values.some((value) => contains(value, ({ kind }) => kind === "variable"));
}

/** The documented type where the proof bears it out, since that is what the author means; else the proved one. */
function safeTypeOf(
  declaration: NamedFunction,
  proved: TypeText | undefined,
  doc: Documented | undefined,
  file: TransformFile,
): TypeText | undefined {
  if (proved === undefined || proved === "never") return undefined;
  const { project, target } = file;
  const owner = file.classAround(declaration);
  const bind = (type: TypeText): TypeText => (owner ? bindTypeText(type, owner) : type);
  const isBorneOut = doc?.type && doc.type !== "mixed" && isSubtype(project, bind(proved), bind(doc.type), owner?.name);
  // `array|string` against a documented `string` shows the limits of the proof rather than a wrong docblock.
  // So does a null or false that no `return` spells: mostly it is how a builtin reports a failure.
  const spellsFailure = ({ kind }: Node): boolean => kind === "null" || kind === "boolean";
  const core = exitsOf(file, declaration).values.some((value) => contains(value, spellsFailure))
    ? proved.replace(/\|(false|null)\b/g, "")
    : proved;
  const isLoose = doc?.type && doc.type !== "mixed" && core.includes("|");
  return [isBorneOut ? doc.type : undefined, isLoose ? undefined : tidyType(proved)]
    .map((type) => (type && namesRealClasses(project, type) ? nativeTypeOn(target, "return", type) : undefined))
    .find((type) => type !== undefined);
}

function believeDocblock(
  declaration: NamedFunction,
  doc: Documented | undefined,
  family: FamilyChange | undefined,
  file: TransformFile,
): void {
  if (doc?.type === "never") return;
  const type = declarable(file, "return", doc ? doc.type : family?.type);
  if (typeof type !== "string") return file.skip(declaration.name, type.reason);
  const objection = objectionOfBody(declaration, type, file);
  if (objection) {
    file.skip(declaration.name, objection.reason);
    return reportContradiction(declaration, doc, file);
  }
  file.assume(ASSUMPTION);
  if (family) file.together(family.key, family.members.length);
  declare(declaration, type, doc, file, family?.members);
}

function declare(
  declaration: NamedFunction,
  type: TypeText,
  doc: Documented | undefined,
  file: TransformFile,
  joining?: readonly FoundMethod[],
): void {
  const { name } = declaration.name;
  const owner = declaration.kind === "method" ? file.classAround(declaration) : undefined;
  if (isFallbackFunction(declaration, file)) return file.skip(declaration.name, "other code may declare it first");
  if (declaration.byRef) return file.skip(declaration.name, "it returns by reference");
  if (owner && MAGIC_TYPES.get(foldCase(name))?.test(type) === false)
    return file.skip(declaration.name, "PHP fixes the magic method's return type");
  const objection = owner && objectionToReturnType(file, { type, owner }, name, joining);
  if (objection) return file.skip(declaration.name, objection.reason);
  file.setReturnType(declaration, spellType(file, type, declaration));
  removeSaidTags(file, [[doc, type]]);
}

function reportContradiction(declaration: NamedFunction, doc: Documented | undefined, file: TransformFile): void {
  if (!file.settings.unsafe || !doc?.type || !namesRealClasses(file.project, doc.type)) return;
  const finding = objectionOfBody(declaration, doc.type, file)?.finding;
  if (finding) file.report(declaration.name, finding);
}
