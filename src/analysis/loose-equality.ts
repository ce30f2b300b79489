import { isNumericString } from "./literals.js";
import type { Kind, Type } from "./types/type.js";
import type { PhpVersion } from "./versions.js";

/**
 * Whether `==` between two types gives what `===` gives.
 * - `strict`: always.
 * - `likely`: it does if the subject is of the label's type, which is unproved.
 * - `loose`: the types show values that only `==` takes for equal.
 */
export type LooseEquality = "strict" | "likely" | "loose";

export function looseEqualityOf(subject: Type, label: Type, from: PhpVersion | undefined): LooseEquality {
  const harmless = kindsComparedStrictly(label, from);
  if (harmless && subject.is(...harmless)) return "strict";
  if (!label.isKnown) return "likely";
  // A label that is falsy or numeric text is the usual way to catch values of several types at once.
  if (!label.is("int", "string") || label.value === "" || isNumericText(label)) return "loose";
  if (!subject.isKnown || (label.is("int") && subject.is("int", "float"))) return "likely";
  return label.is("string") && subject.is("string") ? "likely" : "loose";
}

/** The kinds of value that are loosely equal to this one only if they are identical to it. */
function kindsComparedStrictly(label: Type, from: PhpVersion | undefined): Kind[] | undefined {
  if (label.is("bool")) return ["bool"];
  if (label.is("int")) return label.value ? ["int", "null", "false", "array"] : ["int", "array"];
  if (!label.is("string") || label.value === undefined || isNumericText(label)) return undefined;
  if (label.value === "") return ["string", "array"];
  // Before PHP 8.0, `0 == "text"`.
  const numbers: Kind[] = from !== undefined && from >= "8.0" ? ["int"] : [];
  return ["string", "null", "false", "array", ...numbers];
}

function isNumericText({ value }: Type): boolean {
  return typeof value === "string" && isNumericString(value);
}
