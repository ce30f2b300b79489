import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { readComposer, type Composer } from "../project/composer.js";
import { findConfig, readConfig, type Config, type Rules, type Settings } from "../project/config.js";
import { UsageError, type FileError } from "../project/errors.js";
import { DEFAULT_EXTENSIONS, FileFinder, isBladeTemplate } from "../project/find-files.js";
import { patternsOf } from "../project/gitignore.js";
import { metadataPath } from "../project/installed-packages.js";
import { isWithin, realPath, relativePath } from "../project/paths.js";
import { mayConfigurePrettierForPhp } from "../project/prettier-config.js";
import { prettierFormatsPhp } from "../rewrite/reprint.js";
import { factsOf } from "../rewrite/selection.js";
import type { Transform } from "../rewrite/transform.js";
import { loadCatalogue } from "./catalogue.js";
import { folderOf, type NamedPath } from "./named-paths.js";
import { checkRules, makeProfile, mergeRules, noticesOnNamed, type Profile } from "./profiles.js";

/** What a caller can ask for. Each setting wins over the same one in phplift.json. */
export interface UpgradeOptions extends Settings {
  /** What paths are relative to, in the options and in the report. Default: the current folder. */
  cwd?: string;
  /** The configuration file, or false for none. Default: the nearest phplift.json. */
  config?: string | false;
  /** Handle one of `count` parts of the files; `index` starts at 1. */
  shard?: { index: number; count: number };
}

/** What a workflow adds to the options. Its paths are absolute. */
export interface Scope {
  /** Texts that stand in for files on disk. */
  overlay?: ReadonlyMap<string, string>;
  /** Of the files that the paths name, take only these. */
  limitTo?: ReadonlySet<string>;
}

/** One project's part of a run, with every question of settings answered. Paths are relative to `root`. */
export interface Job {
  root: string;
  composer: Composer | undefined;
  isApp: boolean;
  catalogue: Transform[];
  plugins: string[];
  /** The first is for files that no override names. */
  profiles: Profile[];
  /** The names of the facts that its summaries hold. */
  facts: string[];
  /** Every file that is read, sorted. Composer's metadata stands for the packages that it lists. */
  files: string[];
  /** The files that may be written, each with the number of its profile. */
  targets: Map<string, number>;
  overlay: Map<string, string>;
  vendorFolders: string[];
  /** What a run that was cut short left behind. */
  workFiles: string[];
  /** False where single files were named, as on a commit. */
  coversFolders: boolean;
  dryRun: boolean;
  updateComposer: boolean;
  usesCache: boolean;
  jobs: number | undefined;
  errors: FileError[];
  notices: string[];
}

export function configFor(start: string, cwd: string, choice: UpgradeOptions["config"]): Config | undefined {
  if (choice === false) return undefined;
  return choice === undefined ? findConfig(start, cwd) : readConfig(realPath(resolve(cwd, choice)), cwd);
}

export function pluginsFor(config: Config | undefined, cwd: string, named: readonly string[] = []): string[] {
  const locate = (folder: string, name: string): string => {
    try {
      return /^[./]|\.[cm]?js$/.test(name)
        ? resolve(folder, name)
        : createRequire(join(folder, "any.js")).resolve(name);
    } catch {
      throw new UsageError(`the plugin "${name}" is not installed in ${folder}`);
    }
  };
  const configured = config?.values.plugins?.map((name) => locate(config.folder, name)) ?? [];
  return [...new Set([...configured, ...named.map((name) => locate(cwd, name))])];
}

export async function prepareJob(
  root: string,
  named: readonly NamedPath[],
  options: UpgradeOptions & { cwd: string },
  scope: Scope,
): Promise<Job> {
  const { cwd } = options;
  const config = configFor(folderOf(named[0]!), cwd, options.config);
  const { overrides = [], ...configured } = config?.values ?? {};
  const composer = readComposer(root, cwd);
  const plugins = pluginsFor(config, cwd, options.plugins);
  const catalogue = await loadCatalogue(plugins);
  for (const rules of [configured, ...overrides]) checkRules(rules, catalogue, `${config?.name}: `);
  checkRules(options, catalogue, "");

  const usesPrettier =
    !(options.print ?? configured.print) &&
    mayConfigurePrettierForPhp(root) &&
    (await prettierFormatsPhp(join(root, "any.php")));
  const rulesWith = (matching: Rules[]): Rules =>
    mergeRules([{ print: usesPrettier ? "file" : "changed" }, configured, ...matching, options]);
  const profiles = new Map([["", makeProfile(rulesWith([]), catalogue, composer)]]);
  const notices = noticesOnNamed(rulesWith([]), profiles.get("")!, catalogue);

  const finder = new FileFinder(
    root,
    options.extensions ?? configured.extensions ?? DEFAULT_EXTENSIONS,
    composer?.vendorFolder,
  );
  const matches = (
    patterns: readonly string[] = [],
    folder: string = config?.folder ?? cwd,
  ): ((path: string) => boolean) => {
    const compiled = patterns.length > 0 ? patternsOf(patterns) : undefined;
    return (path) => compiled?.ignores(relativePath(folder, join(root, path))) ?? false;
  };
  const exclusions = [matches(configured.exclude), matches(options.exclude, cwd)];
  const overrideTests = overrides.map(({ paths }) => matches(paths));
  const targets = new Map<string, number>();
  const overlay = new Map(
    [...(scope.overlay ?? [])].flatMap(([path, text]) =>
      isWithin(root, path) ? [[relativePath(root, path), text]] : [],
    ),
  );
  for (const path of overlay.keys()) finder.addFile(path);
  // What git lists was not named outright, so it must be among the files that were found.
  const wanted = scope.limitTo ? named.filter(({ path }) => finder.files.has(relativePath(root, path))) : named;
  for (const path of filesNamed(root, wanted, finder, composer)) {
    if (exclusions.some((excludes) => excludes(path))) continue;
    const matching = overrides.filter((_, index) => overrideTests[index]!(path));
    const key = matching.map((override) => overrides.indexOf(override)).join();
    if (!profiles.has(key)) profiles.set(key, makeProfile(rulesWith(matching), catalogue, composer));
    targets.set(path, [...profiles.keys()].indexOf(key));
  }

  for (const { path } of scope.limitTo ? [] : named)
    if (isBladeTemplate(path)) notices.push(`${relativePath(cwd, path)} is a Blade template, and is left alone.`);

  const isApp = options.app ?? configured.app ?? composer?.isProject ?? false;
  // A change that counts on knowing every subclass must also know those in installed packages.
  const needsHeirs = isApp || [...profiles.values()].some(({ unsafe }) => unsafe);
  const metadata = needsHeirs ? finder.vendorFolders.map((folder) => relativePath(root, metadataPath(folder))) : [];
  return {
    root,
    composer,
    isApp,
    catalogue,
    plugins,
    profiles: [...profiles.values()],
    facts: factNames(catalogue, [...profiles.values()]),
    files: [...finder.files.keys(), ...metadata].sort(),
    targets,
    overlay,
    vendorFolders: finder.vendorFolders.sort(),
    workFiles: finder.workFiles,
    coversFolders: named.some(({ isFolder }) => isFolder),
    dryRun: options.dryRun ?? configured.dryRun ?? false,
    updateComposer: options.updateComposer ?? configured.updateComposer ?? false,
    usesCache: options.cache ?? configured.cache ?? true,
    jobs: options.jobs ?? configured.jobs,
    errors: finder.errors.filter((error) => named.some(({ path }) => isWithin(path, join(root, error.path)))),
    notices,
  };
}

/** The files that the named paths hold and that may be written. A file named outright joins the project. */
function filesNamed(
  root: string,
  named: readonly NamedPath[],
  finder: FileFinder,
  composer: Composer | undefined,
): string[] {
  const found = new Set<string>();
  for (const { path: absolute, isFolder } of named) {
    const path = relativePath(root, absolute);
    if (composer && composer.vendorFolder !== root && isWithin(composer.vendorFolder, absolute)) continue;
    if (isFolder) {
      finder.addFolder(path);
      const prefix = path && `${path}/`;
      for (const [file, isWritable] of finder.files) if (isWritable && file.startsWith(prefix)) found.add(file);
    } else if (finder.addFile(path)) found.add(path);
  }
  return [...found].filter((path) => !isBladeTemplate(path)).sort();
}

function factNames(catalogue: readonly Transform[], profiles: readonly Profile[]): string[] {
  const names = profiles.flatMap(({ transforms, unsafe }) =>
    factsOf(catalogue.filter(({ id }) => transforms.includes(id))).flatMap(({ name, isUnsafeOnly }) =>
      unsafe || !isUnsafeOnly ? name : [],
    ),
  );
  return [...new Set(names)].sort();
}
