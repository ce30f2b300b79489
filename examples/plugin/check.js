import { fileURLToPath } from "node:url";
import { checkFixture, findFixtures } from "phplift/testing";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

let failed = 0;
for (const fixture of findFixtures(here("test-fixtures"))) {
  const faults = await checkFixture(fixture, { plugins: [here("power-operator.js")] });
  console.log(faults.length === 0 ? "ok" : "FAIL", fixture, ...faults);
  if (faults.length > 0) failed++;
}
process.exit(failed > 0 ? 1 : 0);
