// The baseline: one thread parses the listed files with unmodified php-parser, positions and comments on.
import { readFileSync } from "node:fs";
import Engine from "php-parser";

const engine = new Engine({ parser: { extractDoc: true }, ast: { withPositions: true } });
let refused = 0;
for (const path of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  try {
    engine.parseCode(readFileSync(path, "latin1"), path);
  } catch {
    refused++;
  }
}
console.log(refused);
