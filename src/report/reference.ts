import { loadCatalogue } from "../run/catalogue.js";
import { byVersion, explanation, tiersOf } from "./transform-text.js";

/** The manual's page on the built-in transforms. */
export async function transformReference(): Promise<string> {
  const transforms = byVersion(await loadCatalogue());
  const rows = transforms.map(
    (one) => `| [${one.id}](#${one.id}) | ${one.since} | ${tiersOf(one)} | ${one.summary.replaceAll("|", "\\|")} |`,
  );
  return [
    "# Transforms\n",
    "`npm run docs` generates this page from the transforms' own files; `phplift explain <id>` prints one section.",
    "[The promise](promise.md) defines the tiers. `safe+unsafe` makes its safe changes by default and more with `--unsafe`.\n",
    "| Id | PHP | Tier | Summary |\n| --- | --- | --- | --- |",
    ...rows,
    "",
    transforms.map((one) => `## ${one.id}\n\n${explanation(one)}`).join("\n"),
  ].join("\n");
}
