// Writes data/builtins.tsv by reflection on real PHP: every WebAssembly build, then the native commands given.
// Usage: node scripts/builtins/generate.js [PHP_COMMAND...]. See docs/architecture.md.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { loadNodeRuntime } from "@php-wasm/node";
import { PHP } from "@php-wasm/universal";

const VERSIONS = ["7.4", "8.0", "8.1", "8.2", "8.3", "8.4", "8.5"];
const NOT_PHP_ITSELF = /wasm|polyfill|post_message|playground|imagick|apcu|igbinary|msgpack|redis|cli_server|sapi/;
const script = fileURLToPath(new URL("reflect.php", import.meta.url));

async function reflectWasm(version) {
  const php = new PHP(await loadNodeRuntime(version, { emscriptenOptions: { processId: 1 }, extensions: ["intl"] }));
  const { text } = await php.run({ code: readFileSync(script, "utf8") });
  if (!text.startsWith("{")) throw new Error(`PHP ${version}: ${text.slice(0, 300)}`);
  return { family: "wasm", ...JSON.parse(text) };
}

function reflectNative(command) {
  return { family: "native", ...JSON.parse(execFileSync(command, [script], { maxBuffer: 1e8 })) };
}

/** Builds differ in their options, so an absence counts only between builds of one family that have the extension. */
function lifetime(sightings, builds) {
  const [first, last] = [sightings[0], sightings.at(-1)];
  const peers = ({ build, extension }) =>
    builds.filter((other) => other.family === build.family && other.extensions[extension]);
  const versions = sightings.map(({ build }) => build.version);
  const isNewExtension = first.build.family === "wasm" && ["random", "uri"].includes(first.extension);
  const isNew = isNewExtension || peers(first).some(({ version }) => version < versions[0]);
  // Native builds come from different makers, whose options differ too much to prove a removal.
  const lastInWasm = sightings.findLast(({ build }) => build.family === "wasm");
  const removed = lastInWasm && peers(lastInWasm).find(({ version }) => version > last.build.version)?.version;
  const firstDeprecated = sightings.find(({ facts }) => facts.deprecation);
  const deprecation = last.facts.deprecation;
  return {
    extension: last.extension,
    since: isNew ? versions[0] : undefined,
    removed,
    deprecated: deprecation && (deprecation.since ?? firstDeprecated.build.version),
    advice: deprecation?.message || undefined,
  };
}

function variants(sightings) {
  // Reflection on 7.4 knows next to no types, so it speaks only for what 8.0 no longer has.
  const typed = sightings.filter(({ build }) => build.version !== "7.4");
  const byVersion = new Map();
  for (const { build, facts } of typed.length > 0 ? typed : sightings) {
    if (!byVersion.has(build.version)) byVersion.set(build.version, { ...facts, deprecation: undefined });
  }
  return [...byVersion].filter(([, facts], at, all) => JSON.stringify(facts) !== JSON.stringify(all[at - 1]?.[1]));
}

const builds = [];
for (const version of VERSIONS) builds.push(await reflectWasm(version));
builds.push(...process.argv.slice(2).map(reflectNative));
builds.sort((a, b) => a.version.localeCompare(b.version));

const sightingsByKey = new Map();
for (const build of builds) {
  for (const [extension, entries] of Object.entries(build.extensions)) {
    if (NOT_PHP_ITSELF.test(extension)) continue;
    for (const [key, facts] of Object.entries(entries)) {
      if (!sightingsByKey.has(key)) sightingsByKey.set(key, []);
      sightingsByKey.get(key).push({ build, extension, facts });
    }
  }
}

const lines = [...sightingsByKey.keys()].sort().map((key) => {
  const sightings = sightingsByKey.get(key);
  return `${key}\t${JSON.stringify({ ...lifetime(sightings, builds), variants: variants(sightings) })}\n`;
});
writeFileSync(new URL("../../data/builtins.tsv", import.meta.url), lines.join(""), "latin1");
console.log(`${lines.length} entries from ${builds.length} builds`);
process.exit(0);
