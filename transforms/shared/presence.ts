import { isThis, type Expression, type TransformFile, type Type } from "phplift/transform";
import { equalityWith, nullTestOf, withoutNegation, type NullTest } from "./conditions.js";

/** A test that tells null from other values, or does so if the subject is an object or null. */
export interface PresenceTest extends NullTest {
  /** Whether it goes by truthiness, as `$a`, `!empty($a)` and `$a != null` do. */
  isLoose: boolean;
}

/** These extensions have objects that can be falsy. */
const FALSY_CLASSES = ["SimpleXMLElement", "GMP", "BcMath\\Number"];

export function presenceTestOf(node: Expression, file: TransformFile): PresenceTest {
  const exact = nullTestOf(node, file);
  if (exact) return { ...exact, isLoose: false };
  const { test, isNegated } = withoutNegation(node);
  if (test.kind === "empty" && !isThis(test.operand))
    return { subject: test.operand, isNull: !isNegated, isQuiet: true, isLoose: true };
  const equality = equalityWith(test, ({ kind }) => kind === "null");
  const isNull = equality ? equality.isNegated === isNegated : isNegated;
  return { subject: equality?.subject ?? test, isNull, isQuiet: false, isLoose: true };
}

/** Whether null is the type's only falsy value. */
export function isFalsyOnlyIfNull(type: Type, { project }: TransformFile): boolean {
  const isTruthy = (name: string): boolean =>
    FALSY_CLASSES.every((falsy) => project.isA(name, falsy) === false && project.isA(falsy, name) !== true);
  return type.is("object", "null") && type.classes?.every(isTruthy) === true;
}
