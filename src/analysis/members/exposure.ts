import { isThis, memberName, type Expression, type Foreach } from "../../syntax/index.js";
import { localAccessOf } from "../access.js";
import type { TypeText } from "../declarations.js";
import type { ClassInfo } from "../index/class-info.js";
import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase } from "../names.js";
import { familyOf } from "../properties/family.js";
import type { SourceFile } from "../source-file.js";
import { subjectsOf, type Subject } from "./subjects.js";
import { scratchMap } from "../scratch.js";

/**
 * A way in which code reaches an object's members without naming them, or asks whether they are there.
 * - `encoded`, `serialized`, `dumped`: by `json_encode`, `serialize`, `var_dump` and their kin, with all that it holds.
 * - `listed`, `iterated`: by `get_object_vars`, a cast to array or a computed name; by `foreach`.
 * - `called`: by a computed method name.
 * - `reflected`: by reflection.
 * - `tested name`: by `isset($object->name)` or `??` from outside.
 */
export type Way =
  "encoded" | "serialized" | "dumped" | "listed" | "iterated" | "called" | "reflected" | `tested ${string}`;

/** `possible`: it happens to objects whose class is unknown. */
export type Exposure = "known" | "possible" | "none";

const FUNCTIONS: [Way, string][] = [
  ["encoded", "json_encode wp_json_encode http_build_query"],
  ["serialized", "serialize"],
  ["dumped", "var_dump var_export print_r"],
  ["listed", "get_object_vars get_mangled_object_vars"],
];
const ASKS_FOR_METHODS = ["method_exists", "get_class_methods"];
const DEEP = new Set<Way>(["encoded", "serialized", "dumped"]);
const HOLDS_NO_OBJECT = /^(int|float|string|bool|true|false|null|void|never)$/;

/** By way. */
export const exposures = defineFact<Subject>({
  name: "exposures",
  collect(file, emit) {
    const { tree } = file;
    const note = (way: Way, value: Expression | undefined, isDeep = DEEP.has(way)): void => {
      const named = (way === "reflected" || way === "called") && value && file.classNamedBy(value);
      for (const subject of named ? [{ class: named }] : value ? subjectsOf(file, value, isDeep) : [])
        emit(way, subject);
    };
    for (const [way, names] of FUNCTIONS) {
      const calls = names.split(" ").flatMap((name) => file.callsNamed(name));
      for (const { args } of calls)
        for (const { value } of way === "dumped" ? args : args.slice(0, 1)) note(way, value);
    }
    for (const { args } of file.callsNamed("array_column")) note("listed", args[0]?.value, true);
    for (const { type, operand } of tree.all("cast")) if (type === "array") note("listed", operand);
    for (const loop of tree.all("foreach")) if (mayWalkProperties(loop, file)) note("iterated", loop.subject);
    for (const access of tree.all("property")) {
      const name = memberName(access);
      if (name === undefined) note("listed", access.object);
      else if (!isThis(access.object) && localAccessOf(access) === "isset") note(`tested ${name}`, access.object);
    }
    for (const call of tree.all("methodCall")) if (memberName(call) === undefined) note("called", call.object);
    for (const { args } of ASKS_FOR_METHODS.flatMap((name) => file.callsNamed(name))) {
      if (args[1]?.value.kind !== "string") note("called", args[0]?.value);
    }
    for (const { items } of tree.all("array")) {
      const [object, method] = items.length === 2 && !items[0]?.key ? items.map((item) => item?.value) : [];
      if (object && method && isComputedName(method)) note("called", object);
    }
    for (const node of tree.all("new")) {
      if (/^Reflection(Class|Object|Property|Method)$/i.test(file.resolveClass(node.class) ?? ""))
        note("reflected", node.args[0]?.value);
    }
  },
});

/** Nearly every loop over a value of unknown type walks an array, so only one that takes a parameter's keys counts. */
function mayWalkProperties({ subject, key }: Foreach, file: SourceFile): boolean {
  if (subjectsOf(file, subject, false).some((one) => one.class && !one.method)) return true;
  const first = key && subject.kind === "variable" ? file.scopeOf(subject).occurrences(subject.name)[0] : undefined;
  return first?.parent?.kind === "parameter";
}

/** The second half of a callable such as `[$object, 'get' . $name]` or `[$object, $method]`. */
function isComputedName(node: Expression): boolean {
  if (node.kind === "variable") return /method|getter|setter|accessor|name|fn|func/i.test(node.name);
  return node.kind === "template" || (node.kind === "binary" && node.operator === ".");
}

interface Reach {
  classes: Set<string>;
  isOpen: boolean;
}

const reaches = scratchMap<Project, Map<Way, Reach>>();

/** The strongest evidence that the project treats an instance of the class in one of these ways. */
export function exposureOf(project: Project, info: ClassInfo, ways: readonly Way[]): Exposure {
  const family = [...familyOf(project, info).keys()];
  const found = ways.filter((way) => !controls(project, info.name, way)).map((way) => reachOf(project, way));
  if (found.some(({ classes }) => family.some((name) => classes.has(name)))) return "known";
  return found.some(({ isOpen }) => isOpen) ? "possible" : "none";
}

/** Whether the class decides for itself what that way shows. */
function controls(project: Project, name: string, way: Way): boolean {
  if (way === "serialized") return project.memberOf(name, "method", "__serialize") !== undefined;
  if (way === "encoded") return project.isA(name, "JsonSerializable") === true;
  return way === "iterated" && project.isA(name, "Traversable") === true;
}

function reachOf(project: Project, way: Way): Reach {
  const known = reaches.get(project) ?? new Map<Way, Reach>();
  reaches.set(project, known);
  if (!known.has(way)) known.set(way, follow(project, way));
  return known.get(way)!;
}

function follow(project: Project, way: Way): Reach {
  const reach: Reach = { classes: new Set(), isOpen: false };
  const add = (type: TypeText | undefined, self?: string): void => {
    for (const member of (type ?? "mixed").split(/[|&]/)) {
      if (HOLDS_NO_OBJECT.test(member) || (member === "array" && !DEEP.has(way))) continue;
      if (/^(mixed|object|array|iterable|callable)$/.test(member)) reach.isOpen = true;
      else reach.classes.add(foldCase(self && /^(self|static)$/.test(member) ? self : member));
    }
  };
  for (const { value } of project.facts(exposures, way)) {
    if (!value.method) add(value.class);
    else if (way !== "iterated") add(project.memberOf(value.class, "method", value.method)?.info.returns, value.class);
  }
  for (const name of DEEP.has(way) ? reach.classes : []) {
    const holder = project.findClass(name);
    if (!holder || holder.origin === "builtin" || controls(project, name, way)) reach.isOpen = true;
    for (const info of holder ? [holder, ...project.ancestorsOf(holder).classes] : []) {
      const shown = info.allOwn("property").filter((one) => !one.isStatic && (way !== "encoded" || !one.visibility));
      for (const { type } of shown) add(type, info.name);
    }
  }
  return reach;
}
