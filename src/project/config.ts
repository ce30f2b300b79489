import { dirname, join } from "node:path";
import schema from "../../phplift.schema.json";
import type { PhpVersion } from "../analysis/versions.js";
import type { OptionValue } from "../rewrite/transform.js";
import { UsageError } from "./errors.js";
import { isObject, JsonFile, type JsonPath } from "./json-file.js";
import { isWithin, relativePath } from "./paths.js";
import { nearestFolderWith } from "./root.js";
import { suggestion } from "./suggest.js";

export const CONFIG_NAME = "phplift.json";
export const FORMATS = ["text", "json", "html", "github", "gitlab", "sarif"] as const;
export type Format = (typeof FORMATS)[number];
export type PrintMode = "changed" | "file";

/** The settings that can differ from file to file. */
export interface Rules {
  php?: PhpVersion;
  from?: PhpVersion;
  only?: readonly string[];
  skip?: readonly string[];
  with?: readonly string[];
  unsafe?: boolean;
  print?: PrintMode;
  /** By transform id, then by option name. */
  options?: Readonly<Record<string, Readonly<Record<string, OptionValue>>>>;
}

/** The settings that both phplift.json and a caller can give. */
export interface Settings extends Rules {
  paths?: readonly string[];
  exclude?: readonly string[];
  extensions?: readonly string[];
  app?: boolean;
  dryRun?: boolean;
  updateComposer?: boolean;
  cache?: boolean;
  jobs?: number;
  plugins?: readonly string[];
}

export interface ConfigValues extends Settings {
  format?: Format;
  verbose?: boolean;
  failOnFindings?: boolean;
  overrides?: (Rules & { paths: string[] })[];
}

export interface Config {
  /** What messages call the file. */
  name: string;
  folder: string;
  values: ConfigValues;
}

/** The nearest phplift.json from that folder up, within its git repository. */
export function findConfig(start: string, cwd: string): Config | undefined {
  const folder = nearestFolderWith(CONFIG_NAME, start);
  if (folder === undefined || !isWithin(nearestFolderWith(".git", start) ?? folder, folder)) return undefined;
  return readConfig(join(folder, CONFIG_NAME), cwd);
}

export function readConfig(path: string, cwd: string): Config {
  const file = new JsonFile(path, relativePath(cwd, path));
  check(file.value, schema as Shape, [], (place, problem) => {
    throw new UsageError(`${file.name}:${file.lineOf(place) ?? 1}: ${problem}`);
  });
  return { name: file.name, folder: dirname(path), values: file.value as ConfigValues };
}

/** The part of JSON Schema that phplift.schema.json uses. A general validator would double the start-up time. */
interface Shape {
  $ref?: string;
  type?: string;
  enum?: unknown[];
  minimum?: number;
  items?: Shape;
  required?: string[];
  properties?: Record<string, Shape>;
  additionalProperties?: Shape | boolean;
}

const TYPES: Record<string, [words: string, test: (value: unknown) => boolean]> = {
  string: ["a string", (value) => typeof value === "string"],
  boolean: ["true or false", (value) => typeof value === "boolean"],
  integer: ["a whole number", Number.isInteger],
  array: ["a list", Array.isArray],
  object: ["an object", isObject],
};

function check(value: unknown, shape: Shape, place: JsonPath, fail: (place: JsonPath, problem: string) => never): void {
  if (shape.$ref)
    return check(value, (schema.definitions as Record<string, Shape>)[shape.$ref.split("/")[2]!]!, place, fail);
  const name = `"${place.join(".")}"`;
  const [words, test] = TYPES[shape.type ?? ""] ?? [];
  if (test && !test(value)) fail(place, `${name} must be ${words}`);
  if (shape.enum && !shape.enum.includes(value)) {
    fail(place, `${name} must be one of ${shape.enum.map((choice) => JSON.stringify(choice)).join(", ")}`);
  }
  if (shape.minimum !== undefined && (value as number) < shape.minimum)
    fail(place, `${name} must be at least ${shape.minimum}`);
  if (Array.isArray(value)) value.forEach((item, index) => check(item, shape.items ?? {}, [...place, index], fail));
  if (!isObject(value)) return;
  const { properties = {}, additionalProperties = true, required = [] } = shape;
  for (const [key, item] of Object.entries(value)) {
    const inner = Object.hasOwn(properties, key) ? properties[key]! : additionalProperties;
    if (inner === false) fail([...place, key], `unknown key "${key}".${suggestion(key, Object.keys(properties))}`);
    if (inner !== true) check(item, inner, [...place, key], fail);
  }
  for (const key of required) if (!(key in value)) fail(place, `${name} needs "${key}"`);
}
