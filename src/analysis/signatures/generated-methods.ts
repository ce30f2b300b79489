import type { Project } from "../index/project.js";
import { defineFact } from "../index/summarise.js";
import { foldCase } from "../names.js";

/** The methods that strings declare, as those of a template compiler or a proxy generator do. By name in lower case. */
export const generatedMethods = defineFact<1>({
  name: "generatedMethods",
  collect({ tree }, emit) {
    for (const texts of [tree.all("string"), tree.all("templateText")]) {
      for (const { raw } of texts) {
        if (!raw.includes("function ")) continue;
        for (const [, name] of raw.matchAll(/\bfunction +&?(\w+) *\(/g)) emit(foldCase(name!), 1);
      }
    }
  },
});

export function isGeneratedMethod(project: Project, name: string): boolean {
  return project.facts(generatedMethods, foldCase(name)).length > 0;
}
