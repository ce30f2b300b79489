import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { VendorLocator } from "../analysis/index/vendor.js";
import { foldCase, shortName } from "../analysis/names.js";
import { fromBytes } from "../syntax/index.js";
import { objectAt, phpConstraintOf } from "./composer.js";
import { isObject, type JsonObject } from "./json-file.js";
import { stampOf } from "./stamp.js";

export interface InstalledPackage {
  name: string;
  folder: string;
  phpConstraint: string | undefined;
  autoload: JsonObject;
}

const DECLARATION = /\b(?:class|interface|trait|enum)\s+([\w\x80-\xff]+)/gi;
const CLASS_MAP_ENTRY = /^\s*'([^']+)' => \$(vendorDir|baseDir) \. '([^']+)'/gm;

function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

export function metadataPath(vendorFolder: string): string {
  return join(vendorFolder, "composer", "installed.json");
}

export function isMetadata(path: string): boolean {
  return path.endsWith("/composer/installed.json");
}

/** What Composer installed, from its metadata read as data. */
export class InstalledPackages implements VendorLocator {
  /** The stamp of each path that an answer rested on. */
  readonly touched = new Map<string, string>();
  private list: InstalledPackage[] | undefined;
  private mapped: Map<string, string[]> | undefined;

  constructor(private readonly vendorFolders: readonly string[]) {}

  get packages(): InstalledPackage[] {
    return (this.list ??= this.vendorFolders.flatMap((folder) => this.packagesIn(folder)));
  }

  filesOfClass(name: string): string[] {
    const text = fromBytes(name);
    const byRule = this.packages.flatMap(({ folder, autoload }) =>
      (["psr-4", "psr-0"] as const).flatMap((standard) =>
        Object.entries(objectAt(autoload, standard)).flatMap(([prefix, bases]) => {
          if (!text.startsWith(prefix)) return [];
          const rest = standard === "psr-4" ? text.slice(prefix.length) : text.replace(/_(?!.*\\)/g, "\\");
          return textsIn(bases).map((base) => `${join(folder, base, ...rest.split("\\"))}.php`);
        }),
      ),
    );
    if (byRule.some((path) => this.read(path) !== undefined)) return byRule;
    this.mapped ??= this.mapClasses();
    return this.mapped.get(foldCase(shortName(name))) ?? [];
  }

  startupFiles(): string[] {
    return this.packages.flatMap(({ folder, autoload }) => textsIn(autoload.files).map((file) => join(folder, file)));
  }

  *allSources(): Generator<string> {
    for (const { folder } of this.packages) for (const path of this.phpFilesAt(folder)) yield this.read(path) ?? "";
  }

  read(path: string): string | undefined {
    this.touched.set(path, stampOf(path));
    try {
      return readFileSync(path, "latin1");
    } catch {
      return undefined;
    }
  }

  private packagesIn(vendorFolder: string): InstalledPackage[] {
    let metadata: unknown;
    try {
      metadata = JSON.parse(fromBytes(this.read(metadataPath(vendorFolder)) ?? "").replace(/^\uFEFF/, ""));
    } catch {
      return []; // Its classes are then unknown, and transforms hold back.
    }
    // Composer 1 writes a bare list.
    const entries = [isObject(metadata) ? metadata.packages : metadata].flat().filter(isObject);
    return entries.map((entry) => ({
      name: String(entry.name),
      folder: resolve(vendorFolder, "composer", textsIn(entry["install-path"])[0] ?? `../${String(entry.name)}`),
      phpConstraint: phpConstraintOf(entry),
      autoload: objectAt(entry, "autoload"),
    }));
  }

  /** The files that may declare a class of each short name, for packages that follow no naming rule. */
  private mapClasses(): Map<string, string[]> {
    const mapped = new Map<string, string[]>();
    const add = (name: string, path: string): void => {
      const key = foldCase(shortName(name));
      mapped.set(key, [...(mapped.get(key) ?? []), path]);
    };
    const unmapped = this.startupFiles();
    for (const vendorFolder of this.vendorFolders) {
      const classMap = this.read(join(vendorFolder, "composer", "autoload_classmap.php"));
      for (const [, name, base, file] of classMap?.matchAll(CLASS_MAP_ENTRY) ?? []) {
        if (base === "vendorDir") add(name!, join(vendorFolder, fromBytes(file!)));
      }
      for (const { folder, autoload } of classMap === undefined ? this.packagesIn(vendorFolder) : []) {
        unmapped.push(...textsIn(autoload.classmap).flatMap((entry) => this.phpFilesAt(join(folder, entry))));
      }
    }
    for (const path of unmapped) for (const [, name] of this.read(path)?.matchAll(DECLARATION) ?? []) add(name!, path);
    return mapped;
  }

  private phpFilesAt(path: string): string[] {
    if (/\.(php|inc)$/.test(path)) return [path];
    this.touched.set(path, stampOf(path));
    try {
      const entries = readdirSync(path, { withFileTypes: true });
      const wanted = entries.filter((entry) => entry.isDirectory() || /\.(php|inc)$/.test(entry.name));
      return wanted
        .map(({ name }) => name)
        .sort()
        .flatMap((name) => this.phpFilesAt(join(path, name)));
    } catch {
      return [];
    }
  }
}
