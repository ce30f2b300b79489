import { PHP_VERSIONS, type PhpVersion } from "../analysis/versions.js";

/** Versions as numbers like PHP_VERSION_ID, from `low` up to but not including `high`. */
type Interval = [low: number, high: number];

const STEPS = [10_000, 100, 1];
const TERM =
  /^(>=?|<=?|!=|<>|==?|\^|~)?v?((?:\d+\.?)*)([*x](?:\.[*x])*)?(?:[-.]?(?:dev|alpha|beta|rc|stable)[\d.]*)?(?:@\w+)?$/i;

function intervalOf(term: string): Interval | undefined {
  const [matched, operator = "=", digits = "", wildcard] = TERM.exec(term) ?? [];
  const parts = digits.split(".").filter(Boolean).slice(0, 3).map(Number);
  if (!matched || parts.length === 0) return wildcard ? [0, Infinity] : undefined;
  const upTo = (count: number): number => parts.slice(0, count).reduce((sum, part, at) => sum + part * STEPS[at]!, 0);
  const after = (count: number): number => upTo(count) + STEPS[count - 1]!;
  const id = upTo(3);
  switch (operator) {
    case "^":
      return [id, after(1)];
    case "~":
      return [id, after(Math.max(parts.length - 1, 1))];
    case ">=":
      return [id, Infinity];
    case ">":
      return [id + 1, Infinity];
    case "<=":
      return [0, wildcard ? after(parts.length) : id + 1];
    case "<":
      return [0, id];
    case "!=":
    case "<>":
      return [0, Infinity];
    default:
      return [id, wildcard ? after(parts.length) : id + 1];
  }
}

/** The stretches of versions that a Composer constraint allows; undefined if it cannot be read. */
function intervalsOf(constraint: string): Interval[] | undefined {
  const alternatives = constraint.split(/\|\|?/).map((alternative) =>
    alternative
      .replace(
        /(\S+) +- +(\S+)/g,
        (_, low: string, high: string) => `>=${low} <=${high}${/\..*\./.test(high) ? "" : ".*"}`,
      )
      .replace(/([<>=~^]) +/g, "$1")
      .trim()
      .split(/[\s,]+/)
      .map(intervalOf),
  );
  if (!alternatives.every((terms) => terms.every((term) => term !== undefined))) return undefined;
  return alternatives.map((terms) => [
    Math.max(...terms.map(([low]) => low)),
    Math.min(...terms.map(([, high]) => high)),
  ]);
}

/** Whether any release of that version meets the constraint; undefined if the constraint cannot be read. */
export function allowsVersion(constraint: string, version: PhpVersion): boolean | undefined {
  const [first, next] = intervalOf(`${version}.*`)!;
  return intervalsOf(constraint)?.some(([low, high]) => Math.max(low, first) < Math.min(high, next));
}

/** Undefined if the constraint sets no lower bound. */
export function lowestVersion(constraint: string): PhpVersion | undefined {
  if (intervalsOf(constraint)?.some(([low]) => low === 0)) return undefined;
  return PHP_VERSIONS.find((version) => allowsVersion(constraint, version));
}
