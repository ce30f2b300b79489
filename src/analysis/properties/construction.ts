import {
  enclosingClass,
  isThis,
  memberName,
  visibilityOf,
  walk,
  type ClassDeclaration,
  type Method,
  type Node,
  type Statement,
} from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import type { ClassInfo } from "../index/class-info.js";
import type { FoundMember, Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase, isSameName, relativeClassName } from "../names.js";
import type { ResolvedFile } from "../resolved-file.js";
import type { SourceFile } from "../source-file.js";
import { declaredProperties, isConstructorMethod } from "./declared.js";
import { familyOf } from "./family.js";
import { ANY_PROPERTY, propertyNameOf } from "./writes.js";

/** What some code does with `$this`. */
interface ObjectUse {
  properties: string[];
  /** A method's name, and the class where the call is bound to one. */
  calls: [method: string, bound?: string][];
  /** It hands the object on, or computes a member's name. */
  escapes?: true;
  /** A constructor that always calls its parent's, and before that only sets properties. */
  delegates?: true;
}

/** By `class::method`, for constructors and the methods of their own class that they call. */
export const constructionUses = defineFact<ObjectUse>({
  name: "constructionUses",
  collect(file, emit) {
    for (const owner of file.tree.all("class")) {
      const reached = new Set(owner.members.filter(isConstructorMethod));
      for (const method of reached) {
        if (!method.body) continue;
        const use = objectUseIn(file, method);
        const delegates = isConstructorMethod(method) && delegatesFirst(file, method.body.body);
        emit(keyOf(file.classNameOf(owner), method.name.name), { ...use, delegates: delegates || undefined });
        for (const called of use.calls.flatMap(([name]) => methodIn(owner, name) ?? [])) reached.add(called);
      }
    }
  },
});

/** By property name, or `ANY_PROPERTY`: the classes that test it with `isset`, `empty` or `??`. */
export const propertyTests = defineFact<string>({
  name: "propertyTests",
  collect(file, emit) {
    for (const access of file.tree.all("property")) {
      const owner = localAccessOf(access) === "isset" ? enclosingClass(access) : undefined;
      const name = owner && (propertyNameOf(access) ?? ANY_PROPERTY);
      if (name && (isThis(access.object) || declaredProperties(owner).has(name))) emit(name, file.classNameOf(owner));
    }
  },
});

/** Whether the class or a relative can tell, without an error, that the property is not set yet. */
export function isTestedForBeingSet(project: Project, info: ClassInfo, name: string): boolean {
  const isPrivate = info.type === "class" && !info.traits && info.own("property", name)?.visibility === "private";
  return [name, ANY_PROPERTY].some((key) =>
    project
      .facts(propertyTests, key)
      .some(({ value }) => (isPrivate ? value === info.name : familyOf(project, info).has(foldCase(value)))),
  );
}

/** Whether a class of the project may use its instances before this ancestor's constructor has run, or without. */
export function hasDescendantThatSkipsConstructor(project: Project, info: ClassInfo): boolean {
  const { classes, isComplete } = project.descendantsOf(info);
  const skips = (descendant: ClassInfo): boolean => {
    const found = project.findMember(descendant, "method", "__construct");
    if (typeof found !== "object") return true;
    if (found.declaredIn === info) return false;
    return info.type === "trait" || !summaryOf(project, found)?.delegates;
  };
  return !isComplete || classes.some(skips);
}

/** The properties of `$this` that a constructor's statements have come to so far, through the methods they call too. */
export class ConstructionReach {
  readonly properties = new Set<string>();
  /** Whether they may also have run code that is not known. */
  isOpen = false;
  private readonly followed = new Set<string>();
  private readonly info: ClassInfo;

  constructor(
    private readonly file: ResolvedFile,
    private readonly owner: ClassDeclaration,
  ) {
    this.info = file.classInfoOf(owner);
  }

  add(statement: Statement): void {
    this.addUse(objectUseIn(this.file, statement));
  }

  private addUse({ properties, calls, escapes }: ObjectUse): void {
    this.isOpen ||= escapes === true || properties.some((name) => this.runsCode(name));
    for (const name of properties) this.properties.add(name);
    for (const [method, bound] of calls) this.follow(method, bound);
  }

  private runsCode(property: string): boolean {
    const { project } = this.file;
    const found = project.findMember(this.info, "property", property);
    if (typeof found === "object") return found.info.hasHooks === true;
    return ["__get", "__set"].some((magic) => project.findMember(this.info, "method", magic) !== "absent");
  }

  private follow(method: string, bound: string | undefined): void {
    const { file, info } = this;
    const { project } = file;
    const key = keyOf(bound ?? "", method);
    if (this.followed.has(key) || (bound && project.isA(info.name, bound) === false)) return;
    this.followed.add(key);
    const start = bound === undefined || bound === info.name ? info : project.findClass(bound);
    const found = start && project.findMember(start, "method", method);
    if (typeof found !== "object") {
      this.isOpen = true;
      return;
    }
    if (found.info.isStatic) return;
    if (found.declaredIn.origin === "builtin" && method === "__construct") {
      const builtins = [found.declaredIn, ...project.ancestorsOf(found.declaredIn).classes];
      const properties = builtins.flatMap((builtin) => builtin.allOwn("property"));
      for (const { name, visibility } of properties) if (visibility !== "private") this.properties.add(name);
      return;
    }
    const own = found.declaredIn === info ? methodIn(this.owner, method) : undefined;
    const use = own?.body ? objectUseIn(file, own) : summaryOf(project, found);
    this.isOpen ||= !use || (bound === undefined && this.mayBeOverridden(found));
    if (use) this.addUse(use);
  }

  private mayBeOverridden({ info: method }: FoundMember<"method">): boolean {
    const { project } = this.file;
    if (method.isFinal) return false;
    const overrides = (member: ClassInfo): boolean =>
      member.traits !== undefined || !!member.own("method", method.name);
    return !project.isClosed(this.info) || project.descendantsOf(this.info).classes.some(overrides);
  }
}

function keyOf(className: string, method: string): string {
  return foldCase(`${className}::${method}`);
}

function summaryOf(project: Project, { declaredIn, info }: FoundMember<"method">): ObjectUse | undefined {
  const summaries = project.facts(constructionUses, keyOf(declaredIn.name, info.name));
  return summaries.length === 1 ? summaries[0]!.value : undefined;
}

function methodIn(owner: ClassDeclaration, name: string): Method | undefined {
  return owner.members.find(
    (member): member is Method => member.kind === "method" && isSameName(member.name.name, name),
  );
}

function objectUseIn(file: SourceFile, root: Node): ObjectUse {
  const owner = enclosingClass(root)!;
  const properties = new Set<string>();
  const calls = new Map<string, ObjectUse["calls"][0]>();
  let escapes: true | undefined;
  const call = (name: string | undefined, bound?: string): void => {
    if (name === undefined) escapes = true;
    else calls.set(keyOf(bound ?? "", name), bound ? [foldCase(name), bound] : [foldCase(name)]);
  };
  walk(root, (node) => {
    const { parent } = node;
    if (node.kind === "class") return false;
    if (node.kind === "include" || node.kind === "eval") escapes = true;
    else if (node.kind === "string" && /^(parent|self|static)(::|$)/i.test(node.raw)) escapes = true;
    else if (node.kind === "parameter" && node.modifiers.length > 0) properties.add(node.variable.name);
    else if (node.kind === "staticCall" && node.class.kind === "name") {
      const relative = relativeClassName(node.class);
      const isBound = !relative || (relative !== "static" && owner.type !== "trait");
      if (isBound || relative === "static") call(memberName(node), isBound ? file.resolveClass(node.class) : undefined);
      else escapes = true;
    } else if (isThis(node) && parent?.kind !== "instanceof") {
      const name = parent?.kind === "property" && parent.object === node ? propertyNameOf(parent) : undefined;
      if (name !== undefined) properties.add(name);
      else if (parent?.kind !== "methodCall" || parent.object !== node) escapes = true;
      else {
        const own = methodIn(owner, memberName(parent) ?? "");
        call(memberName(parent), own && visibilityOf(own) === "private" ? file.classNameOf(owner) : undefined);
      }
    }
    return true;
  });
  return { properties: [...properties], calls: [...calls.values()], escapes };
}

function delegatesFirst(file: SourceFile, statements: readonly Statement[]): boolean {
  const at = statements.findIndex((statement) => {
    const call = statement.kind === "expressionStatement" ? statement.expression : undefined;
    if (call?.kind !== "staticCall" || call.class.kind !== "name") return false;
    return relativeClassName(call.class) === "parent" && isSameName(memberName(call) ?? "", "__construct");
  });
  const assigned = new Set<string>();
  let isPlain = at >= 0;
  for (const statement of statements.slice(0, at + 1)) {
    walk(statement, (node) => {
      if (node.kind === "return") isPlain = false;
      else if (node.kind === "staticCall" && node.parent !== statements[at])
        isPlain &&= !/^parent$/i.test(file.text(node.class));
      else if (isThis(node)) {
        const name = node.parent?.kind === "property" ? propertyNameOf(node.parent) : undefined;
        if (name !== undefined && localAccessOf(node.parent!) === "assign") assigned.add(name);
        isPlain &&= name !== undefined && assigned.has(name);
      }
    });
  }
  return isPlain;
}
