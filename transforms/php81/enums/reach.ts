import {
  bindTypeText,
  declaredProperties,
  defineFact,
  enclosingFunction,
  exposureOf,
  foldCase,
  isSameName,
  memberName,
  methodCallsByName,
  namesInStrings,
  parseDocblock,
  shortName,
  type ClassDeclaration,
  type Project,
  type SourceFile,
  type Statement,
  type TransformFile,
  type TypeNode,
} from "phplift/transform";
import type { Candidate } from "./candidates.js";

const SCALAR_TYPE = /^(int|float|string|bool|true|false|null|void|never|array|iterable|object|mixed|callable)$/;
const DECLARES = new Set(["use", "declare", "class", "function", "noop"]);

/**
 * The files that have, by key: `class name` in code, `documented name` before `::` in an annotation or a type,
 * `::NAME` on a computed class, a `call name`, a `property name`, a `global name`, a `catch name`, or a
 * function that is imported as `renamed name`.
 */
export const mentions = defineFact<1>({
  name: "enumMentions",
  collect(file, emit) {
    const { tree } = file;
    for (const name of [...tree.all("name"), ...tree.all("namedType")]) {
      const { kind } = name.parent!;
      if (name.kind === "name" && kind === "call") emit(`call ${foldCase(shortName(name.text))}`, 1);
      else if (kind === "catch") emit(`catch ${foldCase(file.resolveName(name))}`, 1);
      else if (kind !== "constant" && !SCALAR_TYPE.test(name.text))
        emit(`class ${foldCase(file.resolveName(name))}`, 1);
    }
    for (const item of tree.all("useItem")) {
      if (item.type === "function" && item.alias) emit(`renamed ${foldCase(shortName(item.fullName))}`, 1);
    }
    for (const access of tree.all("classConstant"))
      if (access.class.kind !== "name") emit(`::${memberName(access) ?? ""}`, 1);
    for (const name of methodCallsByName(tree).keys()) emit(`call ${name}`, 1);
    for (const access of [...tree.all("property"), ...tree.all("staticProperty")])
      emit(`property ${memberName(access) ?? ""}`, 1);
    for (const variable of tree.all("variable")) {
      if (variable.parent!.kind === "global" || !enclosingFunction(variable)) emit(`global ${variable.name}`, 1);
    }
    for (const name of documentedClasses(file)) emit(`documented ${foldCase(name)}`, 1);
  },
});

function documentedClasses(file: SourceFile): string[] {
  const docs = file.tree.comments.filter(({ style, text }) => style === "doc" && text.includes("::"));
  return docs.flatMap((doc) =>
    parseDocblock(doc).tags.flatMap(({ name, body }) => {
      const code = /^[A-Z]/.test(name) ? body : /(param|return|var|type)$/.test(name) ? body.split("$")[0]! : "";
      return [...code.matchAll(/([\w\\]+)::/g)].map(([, text]) => file.names.at(doc).resolveClass(text!, doc.start));
    }),
  );
}

/** A function, method or property that declares a class as its type, and so hands its objects to other code. */
export interface Carrier {
  kind: "call" | "property";
  name: string;
  owner?: string;
}

/** By the class in lower case. */
export const carriers = defineFact<Carrier>({
  name: "enumCarriers",
  collect(file, emit) {
    const note = (type: TypeNode | null, carrier: Carrier): void => {
      const text =
        type && bindTypeText(file.typeText(type).replace(/\bstatic\b/, "self"), { name: carrier.owner ?? "" });
      for (const member of text?.split(/[|&]/) ?? []) if (!SCALAR_TYPE.test(member)) emit(foldCase(member), carrier);
    };
    for (const { returnType, name } of file.tree.all("function"))
      note(returnType, { kind: "call", name: foldCase(name.name) });
    for (const declaration of file.tree.all("class")) {
      const owner = file.classNameOf(declaration);
      for (const member of declaration.members) {
        if (member.kind === "method")
          note(member.returnType, { kind: "call", name: foldCase(member.name.name), owner });
      }
      for (const [name, property] of declaredProperties(declaration))
        note(property.declaration.type, { kind: "property", name, owner });
    }
  },
});

export function carriersOf({ name, hasInstances }: Candidate, project: Project): Carrier[] {
  return hasInstances ? project.facts(carriers, foldCase(name)).map(({ value }) => value) : [];
}

/** The files that declare or name the class, or may be handed one of its objects. Some come more than once. */
export function filesConcerning(candidate: Candidate, project: Project): { path: string }[] {
  const keys = carriersOf(candidate, project).map(({ kind, name }) => `${kind} ${name}`);
  const users = [`class ${foldCase(candidate.name)}`, ...keys].flatMap((key) => project.facts(mentions, key));
  return [...project.declaredClasses(candidate.name), ...users];
}

/** What speaks against the change as a whole, whatever the single uses are. */
export function obstacleTo(
  candidate: Candidate,
  declaration: ClassDeclaration,
  file: TransformFile,
): string | undefined {
  const { project } = file;
  const { name, cases } = candidate;
  const isMentioned = (key: string): boolean => project.facts(mentions, key).length > 0;
  if (project.findClass(name) !== file.classInfoOf(declaration) || project.isInDoubt(name))
    return "the class is declared twice, or named in a file that does not parse";
  const short = shortName(name);
  if (project.facts(namesInStrings, foldCase(short)).some(({ value }) => value === short))
    return "the class is named in a string";
  if (isMentioned(`documented ${foldCase(name)}`)) return "an annotation or a documented type names its constants";
  if (cases.some(([caseName]) => isMentioned(`::${caseName}`))) return "a constant may be read from a computed class";
  if (mayBeUsedEarly(candidate, declaration, file))
    return "code runs before the declaration, and an enum is not hoisted";
  for (const carrier of carriersOf(candidate, project)) {
    const isNamed =
      carrier.kind === "call" &&
      (project.facts(namesInStrings, carrier.name).length > 0 || isMentioned(`renamed ${carrier.name}`));
    const owner = project.findClass(carrier.owner);
    const exposure =
      owner && exposureOf(project, owner, carrier.kind === "call" ? ["called"] : ["serialized", "listed", "iterated"]);
    if (isNamed || exposure === "known" || project.isInDoubt(carrier.name) || isCalledByPhp(carrier, project))
      return "its objects are handed out in a way that cannot be followed";
    if (exposure === "possible") file.assume("no code lists or serializes an object that holds this enum");
  }
  return undefined;
}

/** A magic method, or one that PHP or an installed package calls, as they do `current` and `offsetGet`. */
function isCalledByPhp({ kind, name, owner }: Carrier, project: Project): boolean {
  const info = kind === "call" ? project.findClass(owner) : undefined;
  const above = info ? project.ancestorsOf(info).classes : [];
  return name.startsWith("__") || above.some((base) => base.origin !== "project" && base.own("method", name));
}

function mayBeUsedEarly(
  { name, hasInstances }: Candidate,
  declaration: ClassDeclaration,
  file: TransformFile,
): boolean {
  const { program } = file.tree;
  const all = program.body.flatMap((statement) => (statement.kind === "namespace" ? statement.body : statement));
  const isShared = file.project.facts(mentions, `class ${foldCase(name)}`).some(({ path }) => path !== file.path);
  const isInert = (statement: Statement): boolean =>
    DECLARES.has(statement.kind) ||
    (statement.kind === "expressionStatement" &&
      statement.expression.kind === "include" &&
      (hasInstances || !isShared));
  // A conditional declaration is not hoisted either.
  return !all.slice(0, Math.max(all.indexOf(declaration), 0)).every(isInert);
}

/** Whether the project catches what the library throws for an invalid value; `from` throws something else. */
export function catchesInvalidValues(project: Project): boolean {
  const caught = ["unexpectedvalueexception", "runtimeexception", "exception", "throwable", "error", "valueerror"];
  return caught.some((name) => project.facts(mentions, `catch ${name}`).length > 0);
}

export function isSharedGlobal(name: string, file: TransformFile): boolean {
  const users = file.project.facts(mentions, `global ${name}`);
  const isImported = file.tree
    .all("global")
    .some(({ variables }) => variables.some((one) => one.kind === "variable" && one.name === name));
  return isImported || file.tree.source.includes("$GLOBALS") || users.some(({ path }) => path !== file.path);
}

export function isCandidate(name: string | undefined, candidate: Candidate): boolean {
  return name !== undefined && isSameName(name, candidate.name);
}
