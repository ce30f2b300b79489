// "phplift/testing": the fixture tester, for built-in transforms and plugins alike.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

export { checkFixture, type FixtureOptions } from "./check-fixture.js";
export { executePhp, type Execution } from "./php-runner.js";

/** Every `.fixture` file at or below a path, sorted. */
export function findFixtures(path: string): string[] {
  if (!statSync(path).isDirectory()) return path.endsWith(".fixture") ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => findFixtures(join(path, name)));
}
