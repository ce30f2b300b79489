import { contains, isThis, memberName, type Expression, type Node, type Statement } from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase, isSameName, relativeClassName } from "../names.js";
import { usesOfClass } from "../properties/class-uses.js";
import { declaredProperties, isConstructorMethod, type DeclaredProperty } from "../properties/declared.js";
import { isGivenToHelper } from "../properties/helpers.js";
import type { ResolvedFile } from "../resolved-file.js";

interface ConstructorHabits {
  /** It calls its parent's constructor, on every path and before it uses the object. */
  callsParentFirst: boolean;
  /** It only assigns to properties of the object, and calls nothing on it but its parent's constructor. */
  keepsObject: boolean;
}

const RESTORING_METHODS = ["__sleep", "__wakeup", "__serialize", "__unserialize", "unserialize"];

/** By class name in lower case. */
export const constructorHabits = defineFact<ConstructorHabits>({
  name: "constructorHabits",
  collect(file, emit) {
    for (const owner of file.tree.all("class")) {
      const body = owner.members.find(isConstructorMethod)?.body;
      if (!body) continue;
      const mayRead = (node: Node): boolean => !isParentConstruction(node) && usesObject(node, () => true);
      emit(foldCase(file.classNameOf(owner)), {
        callsParentFirst: owner.extends !== null && progressOf(body, isParentConstruction, mayRead) === "done",
        keepsObject: !contains(body, mayRead),
      });
    }
  },
});

/** Whether every object has the property assigned before any code can read it, so that its first null never shows. */
export function isAssignedBeforeUse(file: ResolvedFile, { owner, name }: DeclaredProperty): boolean {
  const body = owner.members.find(isConstructorMethod)?.body;
  if (!body || owner.type !== "class") return false;
  const { project } = file;
  const info = file.classInfoOf(owner);
  const assigns = (node: Expression): boolean =>
    node.kind === "assign" &&
    node.operator === "=" &&
    node.target.kind === "property" &&
    isThis(node.target.object) &&
    memberName(node.target) === name;
  const mayRead = (node: Node): boolean =>
    isParentConstruction(node)
      ? !constructorsKeepObject(project, info.parent)
      : usesObject(node, (other) => other === name || !declaredProperties(owner).has(other));
  return progressOf(body, assigns, mayRead) === "done" && isAlwaysConstructed(project, info);
}

function isAlwaysConstructed(project: Project, info: ClassInfo): boolean {
  const uses = usesOfClass(project, info);
  const { classes, isComplete } = project.descendantsOf(info);
  if (uses.has("bare") || uses.has("mocked") || !isComplete) return false;
  if (isGivenToHelper(project, info, "skipsConstructor")) return false;
  return [info, ...classes].every((member) => {
    const restores = (method: string): boolean =>
      project.memberOf(member.name, "method", method)?.declaredIn.origin === "project";
    const found = project.findMember(member, "method", "__construct");
    if (typeof found !== "object" || RESTORING_METHODS.some(restores)) return false;
    return found.declaredIn === info || habitsOf(project, found.declaredIn)?.callsParentFirst === true;
  });
}

function constructorsKeepObject(project: Project, className: string | undefined): boolean {
  const first = project.findClass(className);
  if (!first || !project.ancestorsOf(first).isComplete) return false;
  return [first, ...project.ancestorsOf(first).classes].every((info) => {
    const constructor = info.origin === "builtin" ? undefined : info.own("method", "__construct");
    return !constructor || constructor.isAbstract || habitsOf(project, info)?.keepsObject;
  });
}

function habitsOf(project: Project, info: ClassInfo): ConstructorHabits | undefined {
  return project.facts(constructorHabits, foldCase(info.name)).find(({ path }) => path === info.path)?.value;
}

function isParentConstruction(node: Node): boolean {
  if (node.kind !== "staticCall" || node.class.kind !== "name") return false;
  return relativeClassName(node.class) === "parent" && isSameName(memberName(node) ?? "", "__construct");
}

/** Whether the node reads a property that `matters`, or lets other code at the object. */
function usesObject(node: Node, matters: (property: string) => boolean): boolean {
  if (node.kind === "staticCall") return node.class.kind === "name" && relativeClassName(node.class) !== undefined;
  if (!isThis(node)) return node.kind === "include" || node.kind === "eval";
  const access = node.parent!;
  const name = access.kind === "property" ? memberName(access) : undefined;
  return name === undefined || (localAccessOf(access) !== "assign" && matters(name));
}

/** `done`: each path reaches the goal or throws. `failed`: one may read or leave first. `open`: neither, so far. */
function progressOf(
  statement: Statement,
  isGoal: (expression: Expression) => boolean,
  mayRead: (node: Node) => boolean,
): "done" | "open" | "failed" {
  if (statement.kind === "block") {
    for (const inner of statement.body) {
      const progress = progressOf(inner, isGoal, mayRead);
      if (progress !== "open") return progress;
    }
    return "open";
  }
  if (statement.kind === "if" && statement.else && !contains(statement.test, mayRead)) {
    const branches = [statement.then, statement.else].map((branch) => progressOf(branch, isGoal, mayRead));
    return branches.includes("failed") ? "failed" : branches.includes("open") ? "open" : "done";
  }
  if (contains(statement, (node) => node.kind === "return" || node.kind === "goto" || mayRead(node))) return "failed";
  const expression = statement.kind === "expressionStatement" ? statement.expression : undefined;
  return expression && (expression.kind === "throw" || isGoal(expression)) ? "done" : "open";
}
