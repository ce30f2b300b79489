import {
  boundHere,
  classUses,
  constructorHabits,
  declaredProperties,
  defineTransform,
  documentedProperty,
  enclosingClass,
  forcedStaticWrites,
  hasModifier,
  isAssignedBeforeUse,
  isSubtype,
  namesRealClasses,
  nativeTypeOn,
  passedValues,
  provedContentOf,
  spellType,
  tidyType,
  unionOf,
  unseenWriterOf,
  usesOfClass,
  valuesOfProperty,
  visibilityOf,
  WRITE_FACTS,
  yieldedValues,
  type DeclaredProperty,
  type Documented,
  type PropertyDeclaration,
  type PropertyValues,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import { declarable, removeSaidTags, type Objection } from "../shared/native-types.js";
import { redeclarationsOf, type Redeclarations } from "./property-types/family.js";
import { objectionOfWrites } from "./property-types/writes.js";

const ASSUMPTION = "`@var` tags are right, and that no class outside the project declares the property again";

interface Choice {
  property: DeclaredProperty;
  type: TypeText;
  doc: Documented | undefined;
  /** Whether it has no default, and that first null may show. */
  startsNull: boolean;
  isProved: boolean;
  family?: Redeclarations;
}

export default defineTransform({
  id: "property-types",
  since: "7.4",
  summary:
    "Declare the type that every write to a private property proves, or with `--unsafe` the one that `@var` gives.",
  description: `
    A property without a type is null until it is written, so one that may be read before the constructor sets it
    becomes nullable, with \`= null\`. A property and its redeclarations get one type, together or not at all. A \`@var\`
    tag that says no more than the new type is removed.`,
  example: {
    before: `
      class Loader {
          private $cache;
          public function cache() { return $this->cache ??= new Cache(); }
      }`,
    after: `
      class Loader {
          private ?Cache $cache = null;
          public function cache() { return $this->cache ??= new Cache(); }
      }`,
  },
  holdsBack: [
    "the property is unset, or a reference is taken to it",
    "it is written by reflection, by a rebound closure, by an ORM or through a computed name",
    "a trait, an installed class or an unknown one may declare it too",
    "there is a sign of a written value that the docblock does not allow, or that the type would convert",
    "one declaration lists properties of different types",
    "a documented name is a template, or no known class",
    "the target lacks the type",
  ],
  assumes: ASSUMPTION,
  facts: [...WRITE_FACTS, classUses, constructorHabits, forcedStaticWrites, yieldedValues, passedValues],
  visit: {
    propertyDeclaration(declaration, file) {
      if (declaration.type || declaration.hooks) return;
      if (visibilityOf(declaration) !== "private" && !file.settings.unsafe) return;
      const properties = declaredProperties(enclosingClass(declaration)!);
      const choices: Choice[] = [];
      for (const { name } of declaration.items) {
        const answer = choose(properties.get(name.name)!, file);
        if (!answer) return;
        if ("type" in answer) {
          choices.push(answer);
          continue;
        }
        file.skip(name, answer.reason);
        return answer.finding ? file.report(name, answer.finding) : undefined;
      }
      declare(declaration, choices, file);
    },
  },
});

function choose(property: DeclaredProperty, file: TransformFile): Choice | Objection | undefined {
  const { owner, declaration, name, item } = property;
  const info = file.classInfoOf(owner);
  const doc = documentedProperty(file, declaration, name);
  const family = redeclarationsOf(file, info, name);
  const isPrivate = visibilityOf(declaration) === "private" && owner.type === "class";
  const documented = file.settings.unsafe ? (family && "type" in family ? family : doc) : undefined;
  if (!isPrivate && !documented) return undefined;
  const values = valuesOfProperty(file, property);
  const proved = isPrivate && !unseenWriterOf(file, property) ? safeTypeOf(property, values, doc, file) : undefined;
  if (!proved && !documented) return undefined;
  if (family && "reason" in family) return family;
  if (values.obstacle) return { reason: values.obstacle };
  if (usesOfClass(file.project, info).has("mapped")) return { reason: "an ORM fills the class's properties" };
  const mayBeUnset = family !== undefined || hasModifier(declaration, "static") || !isAssignedBeforeUse(file, property);
  const startsNull = !item!.default && mayBeUnset;
  const given = proved ?? documented!.type;
  if (given === "null") return { reason: "the tag names no type but null" };
  const isNullable = startsNull || item!.default?.kind === "null";
  const type = declarable(file, "property", given && unionOf(isNullable ? [given, "null"] : [given]));
  if (typeof type !== "string") return type;
  const objection = proved ? undefined : objectionOfWrites(property, values, type, doc, file);
  return objection ?? { property, type, doc, startsNull, isProved: proved !== undefined, family };
}

/** The documented type where the proof bears it out, unless a parameter's type is to be matched for promotion. */
function safeTypeOf(
  { declaration, item }: DeclaredProperty,
  values: PropertyValues,
  doc: Documented | undefined,
  file: TransformFile,
): TypeText | undefined {
  const { project, target } = file;
  const proved = provedContentOf(file, values);
  if (proved === undefined || proved === "never") return undefined;
  const bind = (type: TypeText): TypeText => boundHere(file, type, declaration);
  const holdsParameter =
    values.assigned.every((value) => value === item!.default || value.kind === "variable") &&
    values.assigned.at(-1) !== item!.default;
  const isBorneOut =
    doc?.type && doc.type !== "mixed" && isSubtype(project, bind(proved), bind(unionOf([doc.type, "null"])));
  const documented =
    isBorneOut && !holdsParameter ? unionOf([doc.type!, ...(/\bnull$/.test(proved) ? ["null"] : [])]) : undefined;
  return [documented, tidyType(proved)].find(
    (type) => type && namesRealClasses(project, type) && nativeTypeOn(target, "property", type),
  );
}

function declare(declaration: PropertyDeclaration, choices: readonly Choice[], file: TransformFile): void {
  const [{ type, family }] = choices as [Choice];
  if (choices.length > 1 && choices.some((choice) => choice.type !== type || choice.family))
    return file.skip(declaration, "the declaration lists properties that cannot share a type");
  if (choices.some(({ isProved }) => !isProved)) file.assume(ASSUMPTION);
  if (family) file.together(family.key, family.count);
  file.setType(declaration, spellType(file, type, declaration));
  for (const { property, startsNull } of choices)
    if (startsNull) file.replaceText({ start: property.item!.end, end: property.item!.end }, " = null");
  removeSaidTags(
    file,
    choices.map(({ doc }) => [doc, type]),
  );
}
