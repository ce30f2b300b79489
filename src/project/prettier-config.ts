import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { foldersUpFrom } from "./paths.js";

const CONFIG_NAME = /^(\.prettierrc(\.\w+)?|prettier\.config\.\w+|package\.(json|yaml))$/;

/** A cheap test that spares most runs the loading of Prettier: false means that no configuration loads its PHP plugin. */
export function mayConfigurePrettierForPhp(root: string): boolean {
  return foldersUpFrom(root).some((folder) => {
    try {
      return readdirSync(folder).some(
        (name) => CONFIG_NAME.test(name) && mayLoadPlugin(name, readFileSync(join(folder, name), "utf8")),
      );
    } catch {
      return false;
    }
  });
}

// A script, or the bare name of a shared configuration, can load the plugin without naming it.
function mayLoadPlugin(name: string, text: string): boolean {
  if (name.startsWith("package.")) return /"?prettier"?\s*:\s*("[@.a-z]|\{[^]*plugin-php|\n[^]*plugin-php)/.test(text);
  return text.includes("plugin-php") || /\.[cm]?[jt]s$/.test(name) || !/[:=]/.test(text);
}
