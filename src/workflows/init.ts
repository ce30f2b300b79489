import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readComposer } from "../project/composer.js";
import { CONFIG_NAME } from "../project/config.js";
import { causeOf, codeOf, UsageError } from "../project/errors.js";
import { DEFAULT_EXTENSIONS, FileFinder } from "../project/find-files.js";
import { relativePath } from "../project/paths.js";
import { markedRoot } from "../project/root.js";
import { loadCatalogue } from "../run/catalogue.js";
import type { UpgradeOptions } from "../run/job.js";
import { checkRules, makeProfile } from "../run/profiles.js";

/** Where frameworks put the PHP that they generate. */
const GENERATED = ["var/cache/", "storage/framework/", "bootstrap/cache/", "temp/cache/"];
const DRUPAL_EXTENSIONS = ["module", "install", "theme", "profile"];
const MOST_PATHS = 12;

/** Writes a phplift.json at the project's root, from the flags and from what the project shows, and says so. */
export async function writeConfig(cwd: string, options: UpgradeOptions): Promise<string> {
  const root = markedRoot(cwd) ?? cwd;
  const composer = readComposer(root, cwd);
  const catalogue = await loadCatalogue();
  checkRules(options, catalogue, "");
  const isDrupal = composer?.requires.some((name) => name.startsWith("drupal/"));
  const extensions = isDrupal ? [...DEFAULT_EXTENSIONS, ...DRUPAL_EXTENSIONS] : undefined;
  const files = [...new FileFinder(root, extensions ?? DEFAULT_EXTENSIONS, composer?.vendorFolder).files].flatMap(
    ([path, isWritable]) => (isWritable ? path : []),
  );
  const exclude = GENERATED.filter((folder) => files.some((path) => path.startsWith(folder)));
  const own = files.filter((path) => !exclude.some((folder) => path.startsWith(folder)));
  const paths = [...new Set(own.map((path) => path.split("/")[0]!))].sort();
  const { from, only, skip, with: added, unsafe, print } = options;
  const config = {
    $schema: "./node_modules/phplift/phplift.schema.json",
    version: 1,
    php: makeProfile(options, catalogue, composer).target,
    from,
    paths: paths.length > 0 && paths.length <= MOST_PATHS ? paths : ["."],
    exclude: exclude.length > 0 ? exclude : undefined,
    extensions,
    app: options.app ?? composer?.isProject ?? false,
    ...{ only, skip, with: added, unsafe, print },
  };
  const name = relativePath(cwd, join(root, CONFIG_NAME));
  try {
    writeFileSync(join(root, CONFIG_NAME), `${JSON.stringify(config, null, 2)}\n`, { flag: "wx" });
  } catch (error) {
    throw new UsageError(
      codeOf(error) === "EEXIST"
        ? `${name} already exists, and is left as it is`
        : `${name}: cannot be written: ${causeOf(error)}`,
    );
  }
  return `Wrote ${name}, with the target PHP ${config.php}.\n`;
}
