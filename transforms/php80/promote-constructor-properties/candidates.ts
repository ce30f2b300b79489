import {
  ConstructionReach,
  contains,
  declaredProperties,
  enclosingClass,
  enclosingFunction,
  hasModifier,
  isThis,
  memberName,
  type ClassInfo,
  type DeclaredProperty,
  type Method,
  type Parameter,
  type PropertyDeclaration,
  type PropertyItem,
  type Statement,
  type TransformFile,
} from "phplift/transform";

/** A statement `$this->name = $parameter;` at the top level of a constructor. */
export interface Candidate extends DeclaredProperty {
  declaration: PropertyDeclaration;
  item: PropertyItem;
  info: ClassInfo;
  method: Method;
  parameter: Parameter;
  statement: Statement;
  /** What the statements before it may do. */
  before: { returns: boolean; usesProperty: boolean; runsUnknownCode: boolean };
}

type Copy = Omit<Candidate, "info" | "before">;

export function candidatesIn(method: Method, file: TransformFile): Candidate[] {
  const statements = method.body?.body ?? [];
  const copies = oneForEach(statements.flatMap((statement) => copyAt(statement, method) ?? []));
  if (copies.length === 0) return [];
  const { owner } = copies[0]!;
  const info = file.classInfoOf(owner);
  const reach = new ConstructionReach(file, owner);
  const candidates: Candidate[] = [];
  let returns = false;
  for (const statement of statements) {
    const copy = copies.find((one) => one.statement === statement);
    if (copy) {
      const before = { returns, usesProperty: reach.properties.has(copy.name), runsUnknownCode: reach.isOpen };
      if (candidates.push({ ...copy, info, before }) === copies.length) break;
    }
    reach.add(statement);
    returns ||= contains(statement, (node) => node.kind === "return" && enclosingFunction(node) === method);
  }
  return candidates;
}

function copyAt(statement: Statement, method: Method): Copy | undefined {
  const assign = statement.kind === "expressionStatement" ? statement.expression : undefined;
  if (assign?.kind !== "assign" || assign.operator !== "=" || assign.byRef) return undefined;
  const { target, value } = assign;
  if (target.kind !== "property" || !isThis(target.object) || value.kind !== "variable") return undefined;
  const parameter = method.parameters.find(({ variable }) => variable.name === value.name);
  const property = declaredProperties(enclosingClass(method)!).get(memberName(target) ?? "");
  if (!parameter || parameter.modifiers.length > 0 || !property?.item) return undefined;
  const { declaration, item } = property;
  if (declaration.kind !== "propertyDeclaration" || hasModifier(declaration, "static")) return undefined;
  return { ...property, declaration, item, method, parameter, statement };
}

/** One copy a parameter and a property: the first, but a parameter goes to its namesake if it has one. */
function oneForEach(copies: readonly Copy[]): Copy[] {
  const chosen: Copy[] = [];
  for (const copy of [...copies.filter(({ name, parameter }) => name === parameter.variable.name), ...copies]) {
    if (!chosen.some(({ parameter, item }) => parameter === copy.parameter || item === copy.item)) chosen.push(copy);
  }
  return chosen;
}
