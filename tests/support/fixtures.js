import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkFixture } from "./product.js";

const FOLDER = fileURLToPath(new URL("../../test-fixtures", import.meta.url));

/** Jest runs files side by side, so the fixtures are dealt out to several. */
export function testFixtures(part, parts) {
  const names = readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".fixture"));
  test.each(names.sort().filter((_, index) => index % parts === part - 1))("%s", async (name) => {
    expect((await checkFixture(join(FOLDER, name))).join("\n")).toBe("");
  });
}
