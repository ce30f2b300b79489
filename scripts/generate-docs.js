// Writes docs/transforms.md from the transforms' own files. With --check it only says whether that page is stale.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { transformReference } from "../dist/reference.js";

const page = new URL("../docs/transforms.md", import.meta.url);
const text = await transformReference();
if (!process.argv.includes("--check")) writeFileSync(page, text);
else if (!existsSync(page) || readFileSync(page, "utf8") !== text) {
  console.error('docs/transforms.md is stale: run "npm run docs"');
  process.exitCode = 1;
}
