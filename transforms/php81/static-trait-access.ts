import {
  defineTransform,
  memberName,
  relativeClassName,
  type StaticCall,
  type StaticProperty,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

export default defineTransform({
  id: "static-trait-access",
  since: "8.1",
  summary: "Report a static method or property that is reached through its trait's name.",
  example: { before: "trait Counts { public static $total = 0; }\nCounts::$total++;" },
  holdsBack: PRECAUTIONS,
  visit: { staticCall: check, staticProperty: check },
});

function check(access: StaticCall | StaticProperty, file: TransformFile): void {
  if (access.class.kind !== "name" || relativeClassName(access.class)) return;
  if (file.project.findClass(file.resolveName(access.class))?.type !== "trait") return;
  const name = memberName(access) ?? "...";
  const member = `${access.class.text}::${access.kind === "staticCall" ? `${name}()` : `$${name}`}`;
  const advice = `${member} is reached on the trait itself. Name a class that uses the trait, or self inside one.`;
  reportUnhandled(access, file, { deprecated: "8.1", advice });
}
