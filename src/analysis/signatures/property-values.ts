import {
  enclosingClass,
  hasModifier,
  isInside,
  memberName,
  type Expression,
  type Node,
  type Property,
  type StaticProperty,
} from "../../syntax/index.js";
import { argumentPassing, isRead, localAccessOf } from "../access.js";
import type { AnalysedFile } from "../analysed-file.js";
import type { TypeText } from "../declarations.js";
import type { DeclaredProperty } from "../properties/declared.js";
import { writesTo } from "../properties/project-writes.js";
import type { SourceFile } from "../source-file.js";
import { unionOf } from "./native-type.js";
import { provedTypeOf } from "./proved-type.js";
import { forcedStaticWrites } from "./static-writes.js";
import { scratchMap } from "../scratch.js";

/** What the project's writes do to a property. */
export interface PropertyValues {
  /** The default, and what this file assigns whole. */
  assigned: Expression[];
  /** The types that the other writes in this file leave, if it had them before. */
  kept: TypeText[];
  /** Whether those are all the writes there are. */
  isComplete: boolean;
  /** Why a type could get in the way of a write, whatever its value. */
  obstacle?: string;
}

const KEEPS_AN_ARRAY =
  /^(u?[ak]?r?sort|nat(case)?sort|shuffle|array_(push|pop|shift|unshift|splice)|reset|end|next|prev)$/;
const OBSTACLES: Record<string, string> = {
  unset: "the property is unset",
  reference: "a reference is taken to the property",
  passed: "a reference is taken to the property",
  reflection: "the property is set by reflection",
};

type Access = Property | StaticProperty;
const accessesByFile = scratchMap<SourceFile, Map<string | undefined, Access[]>>();

export function valuesOfProperty(file: AnalysedFile, property: DeclaredProperty): PropertyValues {
  const { item, declaration, owner, name } = property;
  const values: PropertyValues = { assigned: item?.default ? [item.default] : [], kept: [], isComplete: true };
  const isStatic = hasModifier(declaration, "static");
  for (const { how, node, isComputed, on, byReference } of writesTo(file, property)) {
    if (how === "nested" || (isStatic && how !== "reflection")) continue;
    if (node?.kind === "property" && !isComputed) noteWrite(file, node, values, byReference);
    else {
      values.isComplete = false;
      if (isComputed && on !== undefined) values.obstacle ??= "the class's properties are written by a computed name";
      if (!isComputed && (how !== "passed" || byReference === "yes")) values.obstacle ??= OBSTACLES[how];
    }
  }
  if (!isStatic) return values;
  if (file.project.facts(forcedStaticWrites, name).length > 0) values.obstacle ??= OBSTACLES.reflection;
  values.isComplete &&= !file.classInfoOf(owner).traits;
  for (const access of [...accessesNamed(file, name), ...accessesNamed(file, undefined)]) {
    if (access.kind !== "staticProperty" || !isInside(access, owner) || isRead(file.accessOf(access))) continue;
    if (memberName(access)) noteWrite(file, access, values, file.accessOf(access) === "passed" ? "yes" : "unknown");
    else
      Object.assign(values, { isComplete: false, obstacle: "the class's properties are written by a computed name" });
  }
  return values;
}

function noteWrite(file: AnalysedFile, access: Access, values: PropertyValues, byReference: string | undefined): void {
  const parent = access.parent!;
  const how = localAccessOf(access);
  if (how === "maybePassed" && parent.kind === "argument") {
    if (KEEPS_AN_ARRAY.test(file.builtinName(argumentPassing(access)!.parent) ?? "")) values.kept.push("array");
    else if (byReference === "yes") values.obstacle ??= OBSTACLES.passed;
    else values.isComplete = false;
  } else if (how === "unset" || how === "reference") values.obstacle ??= OBSTACLES[how];
  else if (parent.kind === "offset" || (parent.kind === "foreach" && parent.subject === access))
    values.kept.push("array");
  else if (parent.kind === "update") values.kept.push("int");
  else if (parent.kind !== "assign" || parent.target !== access) values.isComplete = false;
  else if (parent.operator === "=" || parent.operator === "??=") values.assigned.push(parent.value);
  else if (parent.operator === ".=") values.kept.push("string");
  else if (parent.operator === "+=" && parent.value.kind === "array") values.kept.push("array");
  else values.isComplete = false;
}

/** The type of all that is ever written to the property, if the code proves one. */
export function provedContentOf(
  file: AnalysedFile,
  { assigned, kept, isComplete, obstacle }: PropertyValues,
): TypeText | undefined {
  const type = isComplete && !obstacle ? provedTypeOf(file, assigned) : undefined;
  if (type === undefined || !kept.every((one) => type === one || type === `${one}|null` || type === "null"))
    return undefined;
  // Counting on from the largest integer gives a float.
  const isSmall = (value: Expression): boolean =>
    value.kind === "null" || Math.abs(Number(file.typeOf(value).value)) < 2 ** 53;
  if (kept.includes("int") && !assigned.every(isSmall)) return undefined;
  // Null turns into what is appended or counted, but not into two things.
  return new Set(kept).size > 1 ? undefined : unionOf([type, ...kept]);
}

/** Whether the class tests the property for null, which shows that it may be. */
export function isTestedForNull(file: SourceFile, { owner, name }: DeclaredProperty): boolean {
  const testsForNull = (test: Node, access: Access): boolean =>
    test.kind === "isset" ||
    (test.kind === "binary" &&
      (test.operator === "??" ? test.left === access : [test.left.kind, test.right.kind].includes("null"))) ||
    (test.kind === "argument" && /^\\?is_null\b/.test(file.text(test.parent!)));
  return accessesNamed(file, name).some(
    (access) => enclosingClass(access) === owner && testsForNull(access.parent!, access),
  );
}

/** Undefined stands for the computed names. */
function accessesNamed(file: SourceFile, name: string | undefined): Access[] {
  let byName = accessesByFile.get(file);
  if (!byName) {
    accessesByFile.set(file, (byName = new Map<string | undefined, Access[]>()));
    for (const access of [...file.tree.all("property"), ...file.tree.all("staticProperty")]) {
      const alike = byName.get(memberName(access));
      if (alike) alike.push(access);
      else byName.set(memberName(access), [access]);
    }
  }
  return byName.get(name) ?? [];
}
