import type { Composer } from "../project/composer.js";
import type { PrintMode, Rules } from "../project/config.js";
import { UsageError } from "../project/errors.js";
import { suggestion } from "../project/suggest.js";
import { isPhpVersion, PHP_VERSIONS } from "../analysis/versions.js";
import { runsOn, selectTransforms } from "../rewrite/selection.js";
import type { FileSettings } from "../rewrite/transform-file.js";
import type { Transform } from "../rewrite/transform.js";

/** All that decides how a file is rewritten. Files under the same overrides share one. */
export interface Profile extends FileSettings {
  /** In running order. */
  transforms: string[];
  /** The transforms that only `--unsafe` keeps from running. */
  withheld: string[];
  print: PrintMode;
}

/** Later layers win: the file, its overrides, then the flags. */
export function mergeRules(layers: readonly Rules[]): Rules {
  return layers.reduce<Rules>((lower, upper) => {
    const kept = upper.only ? {} : lower;
    const options = { ...lower.options };
    for (const [id, values] of Object.entries(upper.options ?? {})) options[id] = { ...options[id], ...values };
    return {
      php: upper.php ?? lower.php,
      from: upper.from ?? lower.from,
      only: upper.only ?? lower.only,
      with: [...(kept.with ?? []), ...(upper.with ?? [])],
      skip: [...(kept.skip ?? []).filter((id) => !upper.with?.includes(id)), ...(upper.skip ?? [])],
      unsafe: upper.unsafe ?? lower.unsafe,
      print: upper.print ?? lower.print,
      options,
    };
  }, {});
}

export function findTransform(catalogue: readonly Transform[], id: string, source: string = ""): Transform {
  const transform = catalogue.find((candidate) => candidate.id === id);
  if (transform) return transform;
  const hint = suggestion(
    id,
    catalogue.map((candidate) => candidate.id),
  );
  throw new UsageError(`${source}unknown transform "${id}".${hint || ' "phplift list" shows them all.'}`);
}

/** `source` starts each message, to say where the rules were written. */
export function checkRules(rules: Rules, catalogue: readonly Transform[], source: string): void {
  for (const version of [rules.php, rules.from]) {
    if (version === undefined || isPhpVersion(version)) continue;
    throw new UsageError(
      `${source}"${String(version)}" is not a PHP version from ${PHP_VERSIONS[0]} to ${PHP_VERSIONS.at(-1)}`,
    );
  }
  if (rules.php && rules.from && rules.from > rules.php) {
    throw new UsageError(`${source}the target, ${rules.php}, is older than the version to upgrade from, ${rules.from}`);
  }
  for (const id of [rules.only ?? [], rules.skip ?? [], rules.with ?? []].flat()) findTransform(catalogue, id, source);
  for (const [id, values] of Object.entries(rules.options ?? {})) {
    const { options = {} } = findTransform(catalogue, id, source);
    for (const [name, value] of Object.entries(values)) {
      const wanted = Object.hasOwn(options, name) ? kindOf(options[name]!.default) : undefined;
      if (!wanted)
        throw new UsageError(`${source}${id} has no option "${name}".${suggestion(name, Object.keys(options))}`);
      if (kindOf(value) !== wanted) throw new UsageError(`${source}the option "${name}" of ${id} must be a ${wanted}`);
    }
  }
}

function kindOf(value: unknown): string {
  return Array.isArray(value) && value.every((item) => typeof item === "string") ? "list of strings" : typeof value;
}

export function makeProfile(rules: Rules, catalogue: readonly Transform[], composer: Composer | undefined): Profile {
  const target = rules.php ?? composer?.lowestPhp;
  if (!target) {
    const cause = composer
      ? `${composer.file.name} sets no lowest PHP version`
      : "there is no composer.json to take it from";
    throw new UsageError(`name the target with --php, as in --php 8.4: ${cause}`);
  }
  const { only, skip = [], with: added = [], unsafe = false, options = {}, print = "changed" } = rules;
  const select = (allowsUnsafe: boolean): string[] =>
    selectTransforms(catalogue, { only, skip, with: added, unsafe: allowsUnsafe, target }).map(({ id }) => id);
  const transforms = select(unsafe);
  const withheld = select(true).filter((id) => !transforms.includes(id));
  return {
    target,
    from: rules.from ?? composer?.lowestPhp,
    unsafe,
    options,
    requires: composer?.requires,
    transforms,
    withheld,
    print,
  };
}

/** Why transforms that were asked for by name do not run. */
export function noticesOnNamed(rules: Rules, profile: Profile, catalogue: readonly Transform[]): string[] {
  return [...(rules.only ?? []), ...(rules.with ?? [])].flatMap((id) => {
    const transform = findTransform(catalogue, id);
    if (profile.withheld.includes(id)) return `${id} runs only with --unsafe.`;
    return runsOn(transform, profile.target)
      ? []
      : `${id} needs a target of PHP ${transform.runsFrom ?? transform.since} or later.`;
  });
}
