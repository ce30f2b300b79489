import {
  contains,
  hasModifier,
  visibilityOf,
  type ClassDeclaration,
  type Expression,
  type FunctionDeclaration,
  type Member,
  type Method,
  type Node,
  type Parameter,
  type Prelude,
  type PropertyDeclaration,
} from "../../syntax/index.js";
import type {
  ClassHeader,
  ConstantInfo,
  FunctionInfo,
  MemberInfos,
  MemberKind,
  PropertyInfo,
} from "../declarations.js";
import { literalValue } from "../literals.js";
import { foldCase, isSameName } from "../names.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";
import { classKey, foldMember } from "./class-info.js";
import type { Emit } from "./summarise.js";

const LONGEST_VALUE = 80;

function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

function nonEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

export function summariseDeclarations(file: SourceFile, emit: Emit): void {
  for (const declaration of file.tree.all("class")) summariseClass(file, declaration, emit);
  for (const declaration of file.tree.all("function")) {
    const name = file.names.at(declaration).qualify(declaration.name.name);
    emit(`function:${foldCase(name)}`, describeFunction(file, declaration, name));
    // For the many files that only ask whether it exists, and need not run again when it gets a type.
    emit(`hasFunction:${foldCase(name)}`, 1);
  }
}

function summariseClass(file: SourceFile, declaration: ClassDeclaration, emit: Emit): void {
  const header = describeClass(file, declaration);
  const key = classKey(header);
  emit(`class:${foldCase(header.name)}`, header);
  for (const base of [header.parent ?? [], header.interfaces ?? [], header.traits ?? []].flat()) {
    emit(`child:${foldCase(base)}`, [header.name, header.ordinal ?? 0]);
  }
  const names: Record<MemberKind, [string, 1][]> = { method: [], property: [], classConstant: [] };
  const add: AddMember = (kind, info) => {
    const folded = foldMember(kind, info.name);
    names[kind].push([folded, 1]);
    emit(`${kind}:${key}::${folded}`, info);
  };
  for (const member of declaration.members) summariseMember(file, declaration, member, add);
  for (const [kind, list] of Object.entries(names))
    if (list.length > 0) emit(`${kind}:${key}`, Object.fromEntries(list));
}

type AddMember = <Kind extends MemberKind>(kind: Kind, info: MemberInfos[Kind]) => void;

function summariseMember(file: SourceFile, owner: ClassDeclaration, member: Member, add: AddMember): void {
  switch (member.kind) {
    case "method":
      add("method", describeFunction(file, member, member.name.name));
      for (const parameter of member.parameters) {
        if (parameter.modifiers.length === 0) continue;
        add("property", describeProperty(file, owner, parameter, parameter.variable.name, undefined));
      }
      return;
    case "propertyDeclaration":
      for (const item of member.items) {
        add("property", describeProperty(file, owner, member, item.name.name, flag(item.default)));
      }
      return;
    case "constantDeclaration":
      for (const { name, value } of member.items) {
        const type = member.type ? file.typeText(member.type) : undefined;
        add("classConstant", Object.assign(describePrelude(file, member, name.name), { type }, describeValue(value)));
      }
      return;
    case "enumCase":
      return add("classConstant", { ...describePrelude(file, member, member.name.name), isCase: true });
    case "traitUse":
      return;
  }
}

function attributesOf(file: SourceFile, { attributeGroups }: Prelude): string[] | undefined {
  if (attributeGroups.length === 0) return undefined;
  const names = attributeGroups.flatMap((group) => group.attributes.map(({ name }) => file.resolveName(name)));
  // It means nothing to other files, which would all run again when it is added.
  return nonEmpty(names.filter((name) => name !== "Override"));
}

function describePrelude(file: SourceFile, declaration: Prelude, name: string): PropertyInfo {
  const visibility = visibilityOf(declaration);
  return {
    name,
    visibility: visibility === "public" ? undefined : visibility,
    isStatic: flag(hasModifier(declaration, "static")),
    isAbstract: flag(hasModifier(declaration, "abstract")),
    isFinal: flag(hasModifier(declaration, "final")),
    attributes: attributesOf(file, declaration),
  };
}

function describeClass(file: SourceFile, declaration: ClassDeclaration): ClassHeader {
  const uses = declaration.members.filter((member) => member.kind === "traitUse");
  const rules = uses.flatMap((use) => use.rules);
  const attributes = declaration.attributeGroups.flatMap((group) => group.attributes);
  const flags = attributes.find(({ name }) => isSameName(file.resolveName(name), "Attribute"))?.args[0]?.value;
  return {
    ...describePrelude(file, declaration, file.classNameOf(declaration)),
    type: declaration.type,
    ordinal: file.ordinalOf(declaration) || undefined,
    isFinal: flag(hasModifier(declaration, "final") || declaration.type === "enum"),
    isReadonly: flag(hasModifier(declaration, "readonly")),
    attributeFlags: flags && file.text(flags),
    isAnonymous: flag(!declaration.name),
    isStandIn: flag(isStandIn(file, declaration)),
    parent: declaration.extends ? file.resolveName(declaration.extends) : undefined,
    interfaces: nonEmpty([...declaration.interfaces.map((name) => file.resolveName(name)), ...enumBases(declaration)]),
    traits: nonEmpty(uses.flatMap((use) => use.traits.map((name) => file.resolveName(name)))),
    traitRules: nonEmpty(
      rules.map((rule) => ({
        trait: rule.trait ? file.resolveName(rule.trait) : undefined,
        method: rule.method.name,
        insteadOf: rule.insteadOf.map((name) => file.resolveName(name)),
        alias: rule.alias?.name,
        visibility: rule.visibility?.name,
      })),
    ),
  };
}

function isStandIn(file: SourceFile, declaration: ClassDeclaration): boolean {
  const branch = declaration.parent?.kind === "block" ? declaration.parent.parent : undefined;
  const asksForIt = (node: Node): boolean =>
    node.kind === "call" &&
    /^(class|interface|trait|enum)_exists$/.test(calledName(node)) &&
    node.args.some(({ value }) => isSameName(file.classNamedBy(value) ?? "", file.classNameOf(declaration)));
  return branch?.kind === "if" && contains(branch.test, asksForIt);
}

function enumBases({ type, backingType }: ClassDeclaration): string[] {
  return type !== "enum" ? [] : backingType ? ["BackedEnum", "UnitEnum"] : ["UnitEnum"];
}

// Object.assign, since a literal that adds fields to a spread is several times slower.
function describeFunction(file: SourceFile, declaration: FunctionDeclaration | Method, name: string): FunctionInfo {
  return Object.assign(describePrelude(file, declaration, name), {
    isAbstract: flag(!declaration.body),
    parameters: declaration.parameters.map((parameter) => ({
      name: parameter.variable.name,
      type: file.parameterTypeText(parameter),
      byRef: flag(parameter.byRef),
      variadic: flag(parameter.variadic),
      optional: flag(parameter.default || parameter.variadic),
    })),
    returns: declaration.returnType ? file.typeText(declaration.returnType) : undefined,
    byRef: flag(declaration.byRef),
  });
}

function describeProperty(
  file: SourceFile,
  owner: ClassDeclaration,
  declaration: PropertyDeclaration | Parameter,
  name: string,
  hasDefault: true | undefined,
): PropertyInfo {
  return Object.assign(describePrelude(file, declaration, name), {
    hasDefault,
    isPromoted: flag(declaration.kind === "parameter"),
    type: declaration.type ? file.typeText(declaration.type) : undefined,
    isReadonly: flag(hasModifier(declaration, "readonly") || hasModifier(owner, "readonly")),
    hasHooks: flag(declaration.hooks),
    setVisibility: declaration.modifiers.find((modifier) => modifier.name.endsWith("(set)"))?.name.slice(0, -5),
  });
}

export function describeValue(expression: Expression): Pick<ConstantInfo, "value" | "valueType"> {
  if (expression.kind === "array" || expression.kind === "null") return { valueType: expression.kind };
  const value = literalValue(expression);
  if (typeof value === "string")
    return { valueType: "string", value: value.length > LONGEST_VALUE ? undefined : value };
  if (typeof value === "boolean") return { valueType: "bool", value };
  if (typeof value !== "number") return {};
  const isFloat = (expression.kind === "unary" ? expression.operand : expression).kind === "float";
  return { valueType: isFloat ? "float" : "int", value: Number.isSafeInteger(value) ? value : undefined };
}
