import {
  hasDescendantThatSkipsConstructor,
  isInside,
  isRead,
  isTestedForBeingSet,
  traitsOf,
  usesOfClass,
  visibilityOf,
  writesTo,
  type FoundWrite,
  type TransformFile,
} from "phplift/transform";
import type { Obstacle } from "../../shared/property-obstacles.js";
import type { Candidate } from "./candidates.js";

/** A promoted property is set before the constructor's first statement, with the value that was passed. */
export function obstacleInTiming(candidate: Candidate, file: TransformFile): Obstacle | undefined {
  const { method, parameter, statement, before, info } = candidate;
  const scope = file.scopeOfFunction(method);
  if (before.returns || scope.hasGoto || scope.isGenerator) {
    return { reason: "the constructor may end before the assignment" };
  }
  const earlier = scope
    .occurrences(parameter.variable.name)
    .filter(({ start }) => start > method.parameterList.end && start < statement.start);
  const isFirst = method.body!.body[0] === statement;
  if (earlier.some((use) => !isRead(file.accessOf(use))) || (scope.acceptsVariables && !isFirst)) {
    return { reason: "the parameter may change before it is stored" };
  }
  if (before.usesProperty) return { reason: "the property is used before the assignment" };
  if (before.runsUnknownCode && !isHiddenUntilSet(candidate, file)) {
    return { reason: "code that runs before the assignment may use the property" };
  }
  if (usesOfClass(file.project, info).has("reconstructed") && followsMoreThanCopies(candidate)) {
    return { reason: "the constructor may run again, and fail before the assignment" };
  }
  const { project } = file;
  const isTested = followsMoreThanCopies(candidate) && isTestedForBeingSet(project, info, candidate.name);
  if (isTested && hasDescendantThatSkipsConstructor(project, info)) {
    return { reason: "a subclass may go on after the constructor has failed, and test the property" };
  }
  return undefined;
}

/** To read a typed property before it is set is an error, so working code can only test, list or write it. */
function isHiddenUntilSet(candidate: Candidate, file: TransformFile): boolean {
  const { declaration, item, info, name, method } = candidate;
  const { project } = file;
  if (!declaration.type || item.default || visibilityOf(declaration) === "public") return false;
  if (isTestedForBeingSet(project, info, name) || usesOfClass(project, info).has("listed")) return false;
  // An argument that is passed on was read, unless the callee is known to take a reference.
  const isHarmless = ({ node, byReference = "yes" }: FoundWrite): boolean =>
    byReference !== "yes" || (node !== undefined && isInside(node, method));
  return !isSharedWithUnreadCode(candidate, file) && writesTo(file, candidate).every(isHarmless);
}

function isSharedWithUnreadCode({ info, name, declaration }: Candidate, { project }: TransformFile): boolean {
  if (traitsOf(project, info).some((trait) => trait?.origin !== "project")) return true;
  if (visibilityOf(declaration) === "private" || !info.parent) return false;
  const { classes, isComplete } = project.ancestorsOf(info);
  return (
    !isComplete ||
    classes.some((base) => (base.origin === "vendor" && base.type !== "interface") || base.own("property", name))
  );
}

function followsMoreThanCopies({ method, statement }: Candidate): boolean {
  return method.body!.body.some(
    (other) =>
      other.start < statement.start &&
      !(
        other.kind === "expressionStatement" &&
        other.expression.kind === "assign" &&
        other.expression.value.kind === "variable"
      ),
  );
}
