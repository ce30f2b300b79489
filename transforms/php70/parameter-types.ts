import {
  bindTypeText,
  boundHere,
  callsOf,
  defineTransform,
  describeType,
  distrustOf,
  documentedParameter,
  familyOf,
  foldCase,
  isCalledInBody,
  isConstructorMethod,
  judgeValues,
  methodsAbove,
  passedValues,
  spellType,
  type Type,
  typeOfClues,
  unionOf,
  yieldedValues,
  type ClassInfo,
  type Documented,
  type FoundMethod,
  type NamedFunction,
  type Parameter,
  type ParameterInfo,
  type TransformFile,
  type TypeText,
} from "phplift/transform";
import { declarable, links, removeSaidTags, typeOfDefault, type Objection } from "../shared/native-types.js";

interface Candidate {
  declaration: NamedFunction;
  owner: ClassInfo | undefined;
  parameter: Parameter;
  doc: Documented | undefined;
  /** The parameters that PHP checks it against. Undefined if some may be out of sight. */
  above: { info: ParameterInfo; method: FoundMethod }[] | undefined;
}

/** What PHP passes to its magic methods. It allows them no other types, but for the value of `__set`. */
const MAGIC_TYPES = new Map(
  Object.entries({
    __get: ["string"],
    __set: ["string", "mixed"],
    __isset: ["string"],
    __unset: ["string"],
    __call: ["string", "array"],
    __callstatic: ["string", "array"],
    __unserialize: ["array"],
    __set_state: ["array"],
  }),
);

export default defineTransform({
  id: "parameter-types",
  since: "7.0",
  tier: "unsafe",
  summary: "Declare the parameter types that `@param` tags give.",
  description: `
    A default of null makes the type nullable. An override without a tag takes the type that the project's method
    above it has. A tag that says no more than the new type is removed. Where a default, the body or a caller
    contradicts a tag, that is reported.`,
  example: {
    before: `
      /**
       * @param int|float $price in cents
       * @param string $unit
       */
      function label($price, $unit = null) {}`,
    after: `
      /**
       * @param int|float $price in cents
       */
      function label(int|float $price, ?string $unit = null) {}`,
  },
  holdsBack: [
    "the default is of another type, or unknown",
    "the body uses, tests, casts or validates the parameter as if it could be something else",
    "a call in the project may pass a value that the type would refuse or convert",
    "the function is named as a callback, even by a computed name, or in generated code, so that its callers are out of sight",
    "the method is magic, and PHP passes it another type",
    "the method above it takes more, or is out of sight",
    "the parameter is taken by reference, or declares a property",
    "a `callable` is only stored, since it need not be callable yet",
    "a documented name is a template, or no known class",
    "the target lacks the type",
  ],
  assumes: "callers pass what the `@param` tags say",
  facts: [passedValues, yieldedValues],
  visit: { function: declareParameterTypes, method: declareParameterTypes },
});

function declareParameterTypes(declaration: NamedFunction, file: TransformFile): void {
  const untyped = declaration.parameters.filter(({ type }) => !type);
  const owner = declaration.kind === "method" ? file.classAround(declaration) : undefined;
  if (untyped.length === 0) return;
  const overridden = owner ? overriddenBy(declaration, owner, file) : [];
  const accepted = untyped.flatMap((parameter) => {
    const doc = documentedParameter(file, parameter);
    const above = overridden?.flatMap((method) => counterparts(parameter, method).map((info) => ({ info, method })));
    const answer = decide({ declaration, owner, parameter, doc, above }, file);
    if (typeof answer !== "object") return answer ? { parameter, doc, type: answer } : [];
    file.skip(parameter, answer.reason);
    if (answer.finding && doc) file.report(parameter, answer.finding);
    return [];
  });
  for (const { parameter, type } of accepted) file.setType(parameter, spellType(file, type, parameter));
  removeSaidTags(
    file,
    accepted.map(({ doc, type }) => [doc, type]),
  );
}

function overriddenBy(method: NamedFunction, owner: ClassInfo, { project }: TransformFile): FoundMethod[] | undefined {
  const { methods, isComplete } = methodsAbove(project, owner, method.name.name);
  if (!isComplete) return undefined;
  if (!isConstructorMethod(method)) return methods;
  // Only an abstract constructor binds, but it binds every class below it.
  const ancestors = [...familyOf(project, owner).values()].filter((info) => info !== owner);
  return ancestors.flatMap((declaredIn) => {
    const info = declaredIn.own("method", "__construct");
    return info?.isAbstract ? { info, declaredIn, owner: declaredIn } : [];
  });
}

function counterparts(parameter: Parameter, { info: { parameters } }: FoundMethod): ParameterInfo[] {
  const position = (parameter.parent as NamedFunction).parameters.indexOf(parameter);
  return parameters.filter(({ variadic }, at) => at === position || (at < position ? variadic : parameter.variadic));
}

function decide(candidate: Candidate, file: TransformFile): TypeText | Objection | undefined {
  const { parameter, doc, above } = candidate;
  const inherited = above?.find(({ info, method }) => info.type && method.declaredIn.origin === "project");
  const given = doc ? doc.type : inherited && bindTypeText(inherited.info.type!, inherited.method.owner);
  if (!doc && !given) return undefined;
  if (parameter.byRef) return { reason: "it is taken by reference" };
  if (parameter.modifiers.length > 0) return { reason: "it also declares a property" };
  if (given === "null" || (parameter.variadic && doc && !describesOneArgument(doc)))
    return { reason: "the tag may not describe the arguments" };
  const fallback = parameter.default && typeOfDefault(file, parameter.default);
  const type = declarable(file, "parameter", given && unionOf(fallback?.is("null") ? [given, "null"] : [given]));
  if (typeof type !== "string") return type;
  return (
    objectionOfFunction(candidate, type, fallback, file) ??
    objectionOfFamily(candidate, type, file) ??
    objectionOfCallers(candidate, type, file) ??
    type
  );
}

/** `@param string[] $names` on a variadic parameter usually means the array that gathers them. */
function describesOneArgument({ tag, type }: Documented): boolean {
  return type !== "array" && /\.\.\.\s*\$/.test(tag.tag.body);
}

function contradiction({ parameter, doc }: Candidate, deed: string): string {
  return `$${parameter.variable.name} is documented as ${doc?.type}, but ${deed}. Correct one or the other.`;
}

function objectionOfFunction(
  candidate: Candidate,
  type: TypeText,
  fallback: Type | null,
  file: TransformFile,
): Objection | undefined {
  const { declaration, parameter } = candidate;
  const fixed = candidate.owner && MAGIC_TYPES.get(foldCase(declaration.name.name));
  if (fixed && fixed[declaration.parameters.indexOf(parameter)] !== type)
    return { reason: "PHP fixes the magic method's parameter types" };
  const bound = boundHere(file, type, parameter);
  const verdict = fallback ? judgeDefault(fallback, bound, file) : "fit";
  if (verdict !== "fit") {
    const finding =
      verdict === "clash" ? contradiction(candidate, `its default is ${describeType(fallback!)}`) : undefined;
    return { reason: "the default may not be of the documented type", finding };
  }
  if (!declaration.body) return undefined;
  if (type.includes("callable") && !isCalledInBody(file, parameter))
    return { reason: "the callable is not called there" };
  const sign = distrustOf(file, parameter, bound);
  const deed = sign?.isUse ? "uses it as" : "tests it for";
  const finding = sign?.expected && contradiction(candidate, `the body ${deed} ${sign.expected}`);
  return sign && { reason: "the body checks or converts the parameter itself", finding };
}

function judgeDefault(fallback: Type, type: TypeText, { project }: TransformFile): ReturnType<typeof judgeValues> {
  if (type === "mixed") return "fit";
  // PHP takes no string or array as the default of a `callable`.
  const isCallable = type.includes("callable") && fallback.mayBe("string", "array");
  return fallback.isKnown && !isCallable ? judgeValues(project, fallback, type) : "doubt";
}

function objectionOfFamily({ owner, above }: Candidate, type: TypeText, file: TransformFile): Objection | undefined {
  if (!owner) return undefined;
  if (!above) return { reason: "a method that it overrides may be out of sight" };
  const takesAll = above.every(({ info, method }) =>
    links(file, { type: info.type ?? "mixed", owner: method.owner }, { type, owner }),
  );
  return takesAll ? undefined : { reason: "the method that it overrides takes more" };
}

function objectionOfCallers(candidate: Candidate, type: TypeText, file: TransformFile): Objection | undefined {
  if (type === "mixed") return undefined;
  const { project } = file;
  const { declaration, owner, parameter } = candidate;
  const bound = boundHere(file, type, parameter);
  const position = declaration.parameters.indexOf(parameter);
  const isMeant = (at: number | string | undefined): boolean =>
    at === undefined ||
    at === position ||
    at === parameter.variable.name ||
    (parameter.variadic && !(Number(at) < position));
  const name = owner ? declaration.name.name : file.names.at(declaration).qualify(declaration.name.name);
  const calls = callsOf(
    project,
    { name, owner },
    ({ at, clues }) => isMeant(at) && judgeValues(project, typeOfClues(project, clues), bound) !== "fit",
  );
  if (calls.length === 0) return undefined;
  const proof = calls.find(
    ({ isCertain, isLiteral, clues }) =>
      isCertain && isLiteral && judgeValues(project, typeOfClues(project, clues), bound) === "clash",
  );
  if (proof) {
    const passed = describeType(typeOfClues(project, proof.clues));
    return {
      reason: "a caller contradicts the docblock",
      finding: contradiction(candidate, `a call in ${proof.path} passes ${passed}`),
    };
  }
  return calls.every(({ at }) => at === undefined)
    ? { reason: "it is named as a callback, or in generated code" }
    : { reason: "a caller may pass a value that the documented type would refuse or convert" };
}
