import { usesOfClass, type ClassInfo, type FoundWrite, type Range, type TransformFile } from "phplift/transform";

/** Why a property is left as it is. */
export interface Obstacle {
  reason: string;
  /** The flag that lifts it. For `--unsafe`, the reason is the assumption. */
  needs?: "--app" | "--unsafe";
}

/** The obstacle that is hardest to lift. */
export function worstOf(obstacles: readonly (Obstacle | undefined)[]): Obstacle | undefined {
  const found = obstacles.filter((obstacle) => obstacle !== undefined);
  return found.find(({ needs }) => !needs) ?? found.find(({ needs }) => needs === "--app") ?? found[0];
}

/** Records the skip, or the assumption on which the current change goes ahead. */
export function heed(file: TransformFile, place: Range, obstacle: Obstacle | undefined): "stop" | "go" {
  if (!obstacle) return "go";
  if (obstacle.needs === "--unsafe") file.assume(obstacle.reason);
  else if (obstacle.needs === "--app") file.skipWithoutApp(place, obstacle.reason);
  else file.skip(place, obstacle.reason);
  return obstacle.needs === "--unsafe" ? "go" : "stop";
}

/** Whether it may be no write to the property at all, so that `doubtAbout` is the judge of it. */
export function isDoubtful({ isComputed, byReference = "yes" }: FoundWrite): boolean {
  return isComputed || byReference !== "yes";
}

export function doubtAbout(write: FoundWrite, file: TransformFile): Obstacle | undefined {
  if (write.byReference === "probablyNot") {
    if (file.project.isApp) return undefined;
    return { reason: "a method of an unknown class takes by value what its namesakes do", needs: "--unsafe" };
  }
  if (write.isComputed && write.on === undefined && !write.isFromWithin) {
    return { reason: "writes by computed name to objects of unknown class go to other classes", needs: "--unsafe" };
  }
  if (write.how === "reflection")
    return { reason: "the property may be written by reflection, a bound closure or a mapper" };
  return write.isComputed
    ? { reason: "the property may be written by a computed name" }
    : { reason: "the property is passed to a callee whose parameters are unknown" };
}

/** Mappings in XML or YAML are out of sight, so where an ORM is installed the usual namespaces count too. */
export function isMapped(info: ClassInfo, { project, settings }: TransformFile): boolean {
  const hasOrm = settings.requires?.some((name) => /^(doctrine|cycle)\/.*(orm|odm)/.test(name)) === true;
  return (hasOrm && /\\(Entity|Entities|Document|Model)\\/.test(info.name)) || usesOfClass(project, info).has("mapped");
}
