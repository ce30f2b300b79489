import {
  ANY_PROPERTY,
  contains,
  isAskedByName,
  isConstructorMethod,
  isThis,
  memberName,
  propertyWritesIn,
  relativeClassName,
  usesOfClass,
  type ClassDeclaration,
  type ClassInfo,
  type Node,
  type Statement,
  type TransformFile,
} from "phplift/transform";

const PROPERTY_MAGIC = ["__get", "__set", "__isset", "__unset", "__sleep", "__serialize", "serialize"];

/** The names in the order in which each object gets them, if nothing could tell that they are declared. */
export function declarableInOrder(
  declaration: ClassDeclaration,
  names: ReadonlySet<string>,
  file: TransformFile,
): string[] | undefined {
  if (!isAlwaysConstructed(file.classInfoOf(declaration), file)) return undefined;
  if (
    propertyWritesIn(file)
      .get(ANY_PROPERTY)
      ?.some(({ how }) => how === "unset")
  )
    return undefined;
  const waiting = new Set(names);
  const ordered: string[] = [];
  for (const statement of declaration.members.find(isConstructorMethod)?.body?.body ?? []) {
    const assigned = assignedBy(statement);
    if (contains(assigned?.value ?? statement, (node) => maySeeObject(node, waiting))) return undefined;
    if (assigned && waiting.delete(assigned.name)) ordered.push(assigned.name);
    if (waiting.size === 0) return ordered.some((name) => isAskedByName(file.project, name)) ? undefined : ordered;
  }
  return undefined;
}

/** Whether every instance comes from the class's own constructor, and has only plain properties in a plain order. */
function isAlwaysConstructed(info: ClassInfo, { project }: TransformFile): boolean {
  const uses = usesOfClass(project, info);
  return (
    project.isClosed(info) &&
    project.descendantsOf(info).classes.length === 0 &&
    !info.traits &&
    !project.isA(info.name, "ArrayObject") &&
    !project.isA(info.name, "ArrayIterator") &&
    !(["bare", "mapped", "mocked"] as const).some((use) => uses.has(use)) &&
    PROPERTY_MAGIC.every((name) => project.findMember(info, "method", name) === "absent")
  );
}

function assignedBy(statement: Statement): { name: string; value: Node } | undefined {
  const assign = statement.kind === "expressionStatement" ? statement.expression : undefined;
  if (assign?.kind !== "assign" || assign.operator !== "=" || assign.target.kind !== "property") return undefined;
  const name = isThis(assign.target.object) ? memberName(assign.target) : undefined;
  return name === undefined ? undefined : { name, value: assign.value };
}

/** Whether the code may leave the constructor, or look at the object, while some of its properties are missing. */
function maySeeObject(node: Node, missing: ReadonlySet<string>): boolean {
  if (node.kind === "return" || node.kind === "goto" || node.kind === "include" || node.kind === "eval") return true;
  if (node.kind === "staticCall") return node.class.kind === "name" && relativeClassName(node.class) !== undefined;
  if (!isThis(node)) return false;
  const name = node.parent?.kind === "property" ? memberName(node.parent) : undefined;
  return name === undefined || missing.has(name);
}
