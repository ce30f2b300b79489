import { createRequire, register } from "node:module";
import { pathToFileURL } from "node:url";
import builtIn from "phplift:transforms";
import { isPhpVersion } from "../analysis/versions.js";
import { causeOf, UsageError } from "../project/errors.js";
import { isObject } from "../project/json-file.js";
import { inRunningOrder } from "../rewrite/selection.js";
import type { Transform } from "../rewrite/transform.js";

/** The built-in transforms and those of the plugins, in running order. Plugins are absolute paths. */
export async function loadCatalogue(plugins: readonly string[] = []): Promise<Transform[]> {
  const transforms = [...builtIn];
  for (const plugin of plugins) {
    for (const transform of await loadPlugin(plugin)) {
      if (transforms.some(({ id }) => id === transform.id))
        throw new UsageError(`${plugin}: the id "${transform.id}" is taken`);
      transforms.push(transform);
    }
  }
  return inRunningOrder(transforms);
}

export function isBuiltIn(transform: Transform): boolean {
  return builtIn.includes(transform);
}

async function loadPlugin(path: string): Promise<Transform[]> {
  let exported: unknown;
  try {
    lendOwnModules(path);
    exported = ((await import(pathToFileURL(path).href)) as { default?: unknown }).default;
  } catch (error) {
    throw new UsageError(`${path}: the plugin cannot be loaded: ${causeOf(error).split("\n")[0]}`);
  }
  return [exported].flat().map((transform) => {
    const problem = problemWith(transform);
    if (problem) throw new UsageError(`${path}: ${problem}`);
    return transform as Transform;
  });
}

function problemWith(transform: unknown): string | undefined {
  if (!isObject(transform)) return "a plugin's default export must be a transform or a list of them";
  const { id, since, summary, visit, calls, methods } = transform;
  if (typeof id !== "string" || !/^[\w/@-]+$/.test(id)) return 'a transform needs an id such as "acme/my-rule"';
  if (!isPhpVersion(since)) return `${id} needs "since", a PHP version such as "8.0"`;
  if (typeof summary !== "string") return `${id} needs a summary`;
  return visit || calls || methods ? undefined : `${id} needs "visit", "calls" or "methods"`;
}

let isLending = false;

/** Lets a plugin import "phplift" in a project that has not installed it, as under npx or pre-commit. */
function lendOwnModules(plugin: string): void {
  if (isLending) return;
  try {
    createRequire(plugin).resolve("phplift/package.json");
  } catch {
    isLending = true;
    const hook = `export const resolve = (name, context, next) =>
      next(name, /^phplift(\\/|$)/.test(name) ? { ...context, parentURL: ${JSON.stringify(import.meta.url)} } : context);`;
    register(`data:text/javascript,${encodeURIComponent(hook)}`);
  }
}
