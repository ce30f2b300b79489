import { VERSION } from "../run/build-info.js";
import type { RunResult } from "../run/run-result.js";
import { annotationsOf, ERROR_ID } from "./annotations.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** Braces mark placeholders in SARIF's messages, and `[text](target)` a link. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]") };
}

/** SARIF 2.1.0. */
export function sarifReport(result: RunResult): string {
  const annotations = annotationsOf(result);
  const ids = [...new Set(annotations.map(({ id }) => id))].sort();
  const describe = (id: string): string =>
    id === ERROR_ID ? "The file could not be handled." : (result.transforms.get(id)?.summary ?? id);
  const run = {
    tool: {
      driver: {
        name: "phplift",
        version: VERSION,
        rules: ids.map((id) => ({ id, shortDescription: messageOf(describe(id)) })),
      },
    },
    invocations: [{ executionSuccessful: result.errors.length === 0 }],
    columnKind: "utf16CodeUnits",
    results: annotations.map(({ id, path, line, column, level, message }) => ({
      ruleId: id,
      ruleIndex: ids.indexOf(id),
      level,
      message: messageOf(message),
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: path.split("/").map(encodeURIComponent).join("/") },
            region: { startLine: line, startColumn: column },
          },
        },
      ],
    })),
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] })}\n`;
}
