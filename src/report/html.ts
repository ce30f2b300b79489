import { createHash } from "node:crypto";
import { markup, script, style } from "phplift:page";
import type { RunResult } from "../run/run-result.js";
import { fromBytes } from "../syntax/index.js";
import type { PageData } from "./html/page-data.js";
import { headline } from "./summary.js";

function pageData(result: RunResult): PageData {
  const skips = new Map<string, PageData["skips"][0]>();
  for (const { id, reason, path, line } of result.skipped) {
    const key = `${id} ${reason}`;
    if (!skips.has(key)) skips.set(key, { id, reason, places: [] });
    skips.get(key)!.places.push([path, line]);
  }
  return {
    headline: headline(result),
    isDryRun: result.isDryRun,
    transforms: Object.fromEntries(result.transforms),
    files: result.files.map(({ path, hunks, changes }) => ({
      path,
      hunks: fromBytes(hunks),
      changes: changes.map(({ id, line, tier }) => ({ id, line, tier })),
    })),
    findings: result.findings.map(({ id, path, line, message, severity, code }) => ({
      id,
      path,
      line,
      message,
      severity,
      code,
    })),
    skips: [...skips.values()],
    errors: result.errors,
  };
}

/** One page with all that it needs inside. Its policy forbids the network and any script but its own. */
export function htmlReport(result: RunResult): string {
  const allowed = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  // Users' text reaches the page as JSON with no `<`, and the script only ever makes text nodes of it.
  const data = JSON.stringify(pageData(result)).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>phplift report</title>
<style>${style}</style>
</head>
<body>
${markup}
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
