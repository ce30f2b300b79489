import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { PhpVersion } from "../analysis/versions.js";
import { isObject, JsonFile, type JsonObject } from "./json-file.js";
import { relativePath } from "./paths.js";
import { lowestVersion } from "./php-constraint.js";

export interface Composer {
  file: JsonFile;
  phpConstraint: string | undefined;
  lowestPhp: PhpVersion | undefined;
  isProject: boolean;
  /** Packages and extensions, in lower case. */
  requires: string[];
  vendorFolder: string;
}

export function objectAt(object: JsonObject, key: string): JsonObject {
  return isObject(object[key]) ? object[key] : {};
}

export function phpConstraintOf(manifest: JsonObject): string | undefined {
  const requires = objectAt(manifest, "require");
  const constraint = requires.php ?? requires["php-64bit"];
  return typeof constraint === "string" ? constraint : undefined;
}

export function readComposer(root: string, cwd: string): Composer | undefined {
  const path = join(root, "composer.json");
  if (!existsSync(path)) return undefined;
  const file = new JsonFile(path, relativePath(cwd, path));
  const phpConstraint = phpConstraintOf(file.value);
  const vendorFolder = objectAt(file.value, "config")["vendor-dir"];
  return {
    file,
    phpConstraint,
    lowestPhp: phpConstraint === undefined ? undefined : lowestVersion(phpConstraint),
    isProject: file.value.type === "project",
    requires: Object.keys(objectAt(file.value, "require")).map((name) => name.toLowerCase()),
    vendorFolder: resolve(root, typeof vendorFolder === "string" ? vendorFolder : "vendor"),
  };
}
