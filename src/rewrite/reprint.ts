import { isUtf8 } from "node:buffer";
import type { Options, Plugin } from "prettier";
import { parse, structureOf, type Tree } from "../syntax/index.js";

const PLUGIN = "@prettier/plugin-php";

/** Whether the Prettier configuration that governs this path loads the PHP plugin. */
export async function prettierFormatsPhp(path: string): Promise<boolean> {
  const prettier = await import("prettier");
  const options = await prettier.resolveConfig(path).catch(() => null);
  const isPhpPlugin = (plugin: unknown): boolean =>
    typeof plugin === "object" && !(plugin instanceof URL)
      ? Boolean((plugin as Plugin).parsers?.php)
      : /plugin-php/.test(String(plugin));
  return options?.plugins?.some(isPhpPlugin) ?? false;
}

/** The whole file as Prettier prints it, or why that text cannot be used. */
export async function reprint(
  tree: Tree,
  absolutePath: string,
  settings: { target: string; legacyConcat: boolean },
): Promise<{ tree: Tree } | { problem: string }> {
  const bytes = Buffer.from(tree.source, "latin1");
  const encoding = isUtf8(bytes) ? "utf8" : "latin1";
  let printed: Tree;
  try {
    const text = await format(bytes.toString(encoding), absolutePath, settings.target);
    printed = parse(Buffer.from(text, encoding).toString("latin1"), settings);
  } catch (error) {
    return { problem: `Prettier could not print it (${(error as Error).message.split("\n")[0]})` };
  }
  if (structureOf(printed.program, printed.source) !== structureOf(tree.program, tree.source)) {
    return { problem: "Prettier's output means something else" };
  }
  return commentWords(printed) === commentWords(tree)
    ? { tree: printed }
    : { problem: "Prettier's output loses or changes a comment" };
}

async function format(text: string, absolutePath: string, target: string): Promise<string> {
  const [prettier, plugin] = await Promise.all([import("prettier"), import(PLUGIN) as Promise<Plugin>]);
  const configured = await prettier.resolveConfig(absolutePath, { editorconfig: true });
  const option = plugin.options?.phpVersion;
  const versions = option?.type === "choice" ? option.choices.map(({ value }) => String(value)) : [];
  const wanted = String(configured?.phpVersion ?? target);
  // The version decides which trailing commas Prettier writes, so it must not pass the target.
  const phpVersion = versions.findLast((version) => /^\d/.test(version) && version <= target && version <= wanted);
  const options: Options = { endOfLine: "auto", ...configured, plugins: [plugin], parser: "php", phpVersion };
  return prettier.format(text, options);
}

// Prettier re-indents comments and may move them past a comma or bracket.
function commentWords(tree: Tree): string {
  return tree.comments
    .map(({ text }) => text.replace(/\s+/g, ""))
    .sort()
    .join("\n");
}
