import {
  enclosingClass,
  enclosingFunction,
  isThis,
  memberName,
  type ClassDeclaration,
  type Node,
  type Tree,
  type TypeNode,
  type Variable,
} from "../../syntax/index.js";
import { isRead, localAccessOf } from "../access.js";
import type { Scope } from "../scope.js";
import type { SourceFile } from "../source-file.js";
import { declaredProperties } from "./declared.js";
import { scratchMap } from "../scratch.js";

/** Undefined where the file does not show them. */
type Classes = readonly string[] | undefined;

const variableClasses = scratchMap<Scope, Map<string, Classes>>();
const objectVariables = scratchMap<Tree, Set<string>>();

/**
 * The classes, one of which the value is an instance of if it is an object at all. It asks nothing of the project, so
 * a fact may call it.
 */
export function localClassesOf(file: SourceFile, node: Node): Classes {
  switch (node.kind) {
    case "variable":
      return isThis(node) ? ownClass(file, enclosingClass(node)) : classesOfVariable(file, node);
    case "new":
      return listOf(file.resolveClass(node.class));
    case "clone":
      return localClassesOf(file, node.operand);
    case "cast":
      return node.type !== "object" ? [] : node.operand.kind === "array" ? ["stdClass"] : undefined;
    case "property": {
      const owner = isThis(node.object) ? enclosingClass(node) : undefined;
      return classesOfType(file, owner && declaredProperties(owner).get(memberName(node) ?? "")?.declaration.type);
    }
    case "null":
    case "boolean":
    case "array":
      return [];
    default:
      return undefined;
  }
}

/** The classes that the file instantiates or names with `::class`: those that its generic code is likely to meet. */
export function classesNamedIn(file: SourceFile): string[] {
  const made = file.tree.all("new").map((node) => file.resolveClass(node.class));
  const named = file.tree.all("classConstant").map((node) => file.classNamedBy(node));
  return [...new Set([...made, ...named])].filter((name) => name !== undefined);
}

function ownClass(file: SourceFile, owner: ClassDeclaration | undefined): Classes {
  return owner && [file.classNameOf(owner)];
}

export function classesOfType(file: SourceFile, type: TypeNode | null | undefined): Classes {
  switch (type?.kind) {
    case "nullableType":
      return classesOfType(file, type.type);
    case "intersectionType":
      return classesOfType(file, type.types[0]);
    case "unionType":
      return allOf(type.types.map((member) => classesOfType(file, member)));
    case "namedType":
      if (/^(int|float|string|bool|true|false|null|array)$/i.test(type.text)) return [];
      return /^(object|mixed|iterable|callable)$/i.test(type.text) ? undefined : listOf(file.resolveClass(type));
    default:
      return undefined;
  }
}

function listOf(name: string | undefined): Classes {
  return name === undefined ? undefined : [name];
}

function allOf(alternatives: Classes[]): Classes {
  return alternatives.includes(undefined) ? undefined : [...new Set(alternatives.flatMap((classes) => classes!))];
}

function classesOfVariable(file: SourceFile, variable: Variable): Classes {
  if (!mayBeKnown(file.tree, variable.name)) return undefined;
  return classesInScope(file, file.scopeOf(variable), variable.name);
}

/** Spares the walk of a scope for the many variables that no line of the file gives a class. */
function mayBeKnown(tree: Tree, name: string): boolean {
  let names = objectVariables.get(tree);
  if (!names) {
    objectVariables.set(tree, (names = new Set()));
    for (const { type, variable } of tree.all("parameter")) {
      if (type && !/^\??(int|float|string|bool|array)$/.test(tree.text(type))) names.add(variable.name);
    }
    for (const { parent } of [...tree.all("new"), ...tree.all("clone"), ...tree.all("cast")]) {
      if (parent?.kind === "assign" && parent.target.kind === "variable") names.add(parent.target.name);
    }
  }
  return names.has(name);
}

function classesInScope(file: SourceFile, scope: Scope, name: string): Classes {
  let known = variableClasses.get(scope);
  if (!known) variableClasses.set(scope, (known = new Map()));
  if (known.has(name)) return known.get(name);
  known.set(name, undefined); // Ends a cycle of assignments.
  const occurrences = scope.occurrences(name);
  const sources = occurrences.flatMap((occurrence) => sourcesAt(file, occurrence));
  const first = occurrences[0]?.parent;
  const isCaptured = first?.parent === scope.owner ? first.kind === "closureUse" : scope.owner.kind === "arrowFunction";
  if (isCaptured) sources.push(classesInScope(file, file.scopeOf(scope.owner), name));
  known.set(
    name,
    sources.length === 0 || isOverwrittenUnseen(file, scope, occurrences[0]!) ? undefined : allOf(sources),
  );
  return known.get(name);
}

/** The `require` lines at the top of a script are done before it sets its variables. */
function isOverwrittenUnseen(file: SourceFile, scope: Scope, first: Variable): boolean {
  if (!scope.acceptsVariables) return false;
  const lastInclude = file.tree.all("include").findLast((include) => !enclosingFunction(include));
  const isScriptHead = scope.owner.kind === "program" && lastInclude !== undefined && lastInclude.end < first.start;
  return !isScriptHead || file.callsNamed("extract").length > 0;
}

function sourcesAt(file: SourceFile, occurrence: Variable): Classes[] {
  const access = localAccessOf(occurrence);
  if (isRead(access) || access === "maybePassed" || access === "unset") return [];
  const { parent } = occurrence;
  if (access === "modify" && (parent?.kind === "offset" || parent?.kind === "foreach")) return [];
  if (parent?.kind === "parameter") return [classesOfType(file, parent.type)];
  if (parent?.kind !== "assign" || access !== "assign") return [undefined];
  const copied = parent.value.kind === "clone" ? parent.value.operand : parent.value;
  return copied.kind === "variable" && copied.name === occurrence.name ? [] : [localClassesOf(file, copied)];
}
