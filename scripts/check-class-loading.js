// Lists the classes that load before an upgrade and not after it. PHP checks variance only when it links a class, so
// `php -l` misses such errors. Unlike phplift, this runs the top-level code of each file that declares a class.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { php: { type: "string", default: process.env.PHP ?? "php" } },
});
if (positionals.length !== 2) {
  console.error("usage: node scripts/check-class-loading.js BEFORE AFTER [--php BINARY]     (PHP 8.1 or later)");
  process.exit(2);
}
const loader = fileURLToPath(new URL("load-classes.php", import.meta.url));
const SETTINGS = [
  "memory_limit=-1",
  "allow_url_fopen=0",
  "disable_functions=exec,passthru,popen,proc_open,shell_exec,system,fsockopen,stream_socket_client,curl_exec",
].flatMap((setting) => ["-d", setting]);
const LONGEST_RUN = 120_000;

function php(...args) {
  const result = spawnSync(options.php, [...SETTINGS, loader, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    timeout: LONGEST_RUN,
    stdio: ["ignore", "pipe", "ignore"],
  });
  if (result.error && result.error.code !== "ETIMEDOUT") throw result.error;
  return result.stdout;
}

/** By class: why it does not load, or null. After a fatal error a new process goes on with the next class. */
function loadAll(folder) {
  const scratch = mkdtempSync(join(tmpdir(), "phplift-classes-"));
  const [mapFile, log] = [join(scratch, "map.json"), join(scratch, "log")];
  try {
    const map = php("map", folder);
    writeFileSync(mapFile, map);
    const classes = Object.keys(JSON.parse(map));
    const failures = new Map();
    while (failures.size < classes.length) {
      writeFileSync(log, "");
      php("load", folder, mapFile, String(failures.size), log);
      const lines = readFileSync(log, "utf8").split("\n").filter(Boolean);
      for (const line of lines) failures.set(...JSON.parse(line));
      if (lines.length === 0) failures.set(classes[failures.size], "PHP crashes or hangs");
    }
    return failures;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const [before, after] = positionals.map((folder) => loadAll(resolve(folder)));
const loaded = [...before.keys()].filter((name) => before.get(name) === null);
const lost = loaded.filter((name) => after.get(name) !== null);
for (const name of lost) console.log(`${name}: ${after.get(name) ?? "it is no longer declared"}`);
console.log(`${loaded.length} of ${before.size} classes loaded before; ${lost.length} of them no longer do`);
process.exitCode = lost.length > 0 ? 1 : 0;
