import {
  bindTypeText,
  isInside,
  isSubtype,
  unseenWriterOf,
  writesTo,
  type FoundWrite,
  type Node,
  type TransformFile,
  type Type,
} from "phplift/transform";
import { doubtAbout, isDoubtful, worstOf, type Obstacle } from "../../shared/property-obstacles.js";
import type { Candidate } from "./candidates.js";

const KEEPS_AN_ARRAY = /^(u?[ak]?r?sort|shuffle|array_(push|pop|shift|unshift|splice|walk)|reset|end|next|prev)$/;

/** What it takes for the two to have one type. */
export function typeChangeOf(
  { declaration, parameter, info }: Candidate,
  file: TransformFile,
): "none" | "narrowsProperty" | "typesParameter" | "other" {
  const stored = declaration.type ? bindTypeText(file.typeText(declaration.type), info) : undefined;
  const declared = file.parameterTypeText(parameter);
  const passed = declared && bindTypeText(declared, info);
  if (!passed) return stored ? "typesParameter" : "none";
  if (!stored) return "narrowsProperty";
  if (!isSubtype(file.project, passed, stored)) return "other";
  return isSubtype(file.project, stored, passed) ? "none" : "narrowsProperty";
}

/** A type with no scalar in it coerces nothing, so the parameter refuses just what the property did. */
export function obstacleToTypingParameter(candidate: Candidate, file: TransformFile): Obstacle | undefined {
  const { declaration, parameter, method, statement, info } = candidate;
  const members = file.typeText(declaration.type!).split("|");
  if (members.includes("mixed")) return undefined;
  const fitsDefault = !parameter.default || members.includes(parameter.default.kind);
  const [, firstUse] = file.scopeOfFunction(method).occurrences(parameter.variable.name);
  const isPrescribed = file.project
    .ancestorsOf(info)
    .classes.some((base) => base.own("method", "__construct")?.isAbstract);
  const coerces = members.some((member) => /^(int|float|string|bool|true|false)$/.test(member));
  return coerces || !fitsDefault || isPrescribed || !isInside(firstUse!, statement)
    ? { reason: "the parameter and the property differ in type" }
    : undefined;
}

export function obstacleToNarrowing(candidate: Candidate, file: TransformFile): Obstacle | undefined {
  const { parameter, statement, info } = candidate;
  const type = bindTypeText(file.parameterTypeText(parameter)!, info);
  const obstacles = writesTo(file, candidate).map((write): Obstacle | undefined => {
    if (write.node && isInside(write.node, statement)) return undefined;
    if (type === "mixed" && write.how !== "unset") return undefined;
    if (isDoubtful(write)) return doubtAbout(write, file);
    return keepsType(write, type, file) ? undefined : { reason: "a write may not fit the parameter's type" };
  });
  const writer = unseenWriterOf(file, candidate);
  if (writer === "outside") {
    obstacles.push({ reason: "code outside the project may store another type in the property", needs: "--app" });
  } else if (writer) obstacles.push({ reason: "code that could not be read may write the property" });
  return worstOf(obstacles);
}

function keepsType({ how, node }: FoundWrite, type: string, file: TransformFile): boolean {
  const members = type.split("|");
  const holdsOnlyArrays = members.includes("array") && members.every((member) => /^(array|null)$/.test(member));
  if (how === "nested") return true;
  const around: Node | null | undefined = node?.kind === "property" ? node.parent : undefined;
  switch (around?.kind) {
    case "assign":
      if (around.byRef || around.target !== node) return false;
      if (around.operator === ".=") return members.includes("string");
      return /^(\?\?)?=$/.test(around.operator) && fits(file.typeOf(around.value), members, file);
    case "offset":
      return holdsOnlyArrays || file.typeFromText(type, around).is("object");
    case "foreach":
      return how === "modify" && holdsOnlyArrays;
    case "argument":
      return holdsOnlyArrays && KEEPS_AN_ARRAY.test(file.builtinName(around.parent) ?? "");
    default:
      return false;
  }
}

/** Whether every value is taken as it is: an int would become a float. */
function fits(value: Type, members: readonly string[], { project }: TransformFile): boolean {
  const accepts = (text: string): boolean => isSubtype(project, text, members.join("|")) === true;
  return (
    value.isKnown &&
    value.kinds.every((kind) => (kind === "object" ? (value.classes ?? [kind]) : [kind]).every(accepts))
  );
}
