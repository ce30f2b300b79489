import { posix } from "node:path";
import type { PHP } from "@php-wasm/universal";
import type { PhpVersion } from "../analysis/versions.js";

const OLDEST = "7.4";

export interface Execution {
  /** What was printed, one character a byte, with PHP's messages freed of paths and line numbers. */
  output: string;
  /** Kept out of `output`. */
  deprecations: string[];
}

const engines = new Map<string, Promise<PHP>>();
let runs = 0;

async function startPhp(version: string): Promise<PHP> {
  const [{ PHP }, { loadNodeRuntime }] = await Promise.all([
    import("@php-wasm/universal"),
    import("@php-wasm/node"),
  ]).catch(() => {
    throw new Error(
      "running PHP needs two more packages: npm install --save-dev @php-wasm/node@3.1.54 @php-wasm/universal@3.1.54",
    );
  });
  return new PHP(await loadNodeRuntime(version as typeof OLDEST, { emscriptenOptions: { processId: 1 } }));
}

/** Runs main.php on real PHP, compiled to WebAssembly, in a file system of its own. Versions before 7.4 get 7.4. */
export async function executePhp(wanted: PhpVersion, files: ReadonlyMap<string, Uint8Array>): Promise<Execution> {
  const version = wanted < OLDEST ? OLDEST : wanted;
  if (!engines.has(version)) engines.set(version, startPhp(version));
  const php = await engines.get(version)!;
  const root = `/run${runs++}`;
  for (const [path, bytes] of files) {
    php.mkdir(posix.dirname(`${root}/${path}`));
    php.writeFile(`${root}/${path}`, bytes);
  }
  const code = `<?php error_reporting(E_ALL); ini_set('html_errors', '0'); ini_set('log_errors', '0'); chdir('${root}'); require '${root}/main.php';`;
  const response = await php.run({ code }).catch((error: { response?: { bytes: Uint8Array } }) => {
    if (error.response) return error.response;
    engines.delete(version);
    throw error;
  });
  php.rmdir(root, { recursive: true });
  const deprecations: string[] = [];
  const output = Buffer.from(response.bytes)
    .toString("latin1")
    .replace(/ in \/run\d+\/\S+?( on line |:)\d+/g, "")
    .replace(/\nDeprecated: (.*)\n/g, (_, message: string) => (deprecations.push(message), ""));
  return { output, deprecations };
}
