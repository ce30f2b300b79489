// Checks some fixtures without jest: npm run fixtures -- [--update] [transform id or path...]
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkFixture, findFixtures } from "../dist/testing.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { update: { type: "boolean" } } });
const places = positionals.length > 0 ? positionals : [""];
const paths = places.flatMap((place) => findFixtures(existsSync(place) ? place : join("test-fixtures", place)));
let failed = 0;
for (const path of paths) {
  const faults = await checkFixture(path, values);
  if (faults.length === 0) continue;
  failed++;
  console.log(`FAIL ${path}\n${faults.join("\n").replace(/^/gm, "    ")}`);
}
process.stdout.write(`${paths.length - failed} passed, ${failed} failed\n`, () =>
  process.exit(failed > 0 || paths.length === 0 ? 1 : 0),
);
