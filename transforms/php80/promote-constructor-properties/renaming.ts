import { enclosingFunction, namingOfConstructorArgument, visibilityOf, type TransformFile } from "phplift/transform";
import type { Obstacle } from "../../shared/property-obstacles.js";
import type { Candidate } from "./candidates.js";

/** Containers bind arguments by name, in configuration that is not PHP. */
const CONTAINERS =
  /^(symfony\/(dependency-injection|framework-bundle|serializer|symfony)|laravel\/|illuminate\/|php-di\/|nette\/di|magento\/|yiisoft\/|laminas\/laminas-di|drupal\/|typo3\/)/;

export function obstacleToRenaming(candidate: Candidate, file: TransformFile): Obstacle | undefined {
  const { name, parameter, method, info } = candidate;
  const old = parameter.variable.name;
  if (name === old) return undefined;
  const scope = file.scopeOfFunction(method);
  const isCaptured = scope.occurrences(old).some((use) => enclosingFunction(use) !== method);
  const isTaken = name === "this" || scope.occurrences(name).length > 0 || scope.compacted.has(name);
  if (isTaken || isCaptured || scope.compacted.has(old) || scope.exposesVariables || scope.acceptsVariables) {
    return { reason: "the parameter cannot take the property's name within the constructor" };
  }
  const { project, settings } = file;
  const isHidden = info.isAnonymous || (visibilityOf(method) === "private" && info.type === "class");
  const hasContainer = settings.requires?.some((required) => CONTAINERS.test(required));
  const namings = [old, name].map((one) => namingOfConstructorArgument(project, info, one));
  if (namings.includes("named") || project.isInDoubt(old) || (!isHidden && hasContainer)) {
    return { reason: "the parameter would be renamed, and a caller may name it" };
  }
  if (!isHidden && !project.isApp) {
    return { reason: "the parameter would be renamed, and callers outside the project may name it", needs: "--app" };
  }
  return namings.includes("generically")
    ? { reason: "factories that spread their arguments do not pass them by name", needs: "--unsafe" }
    : undefined;
}
