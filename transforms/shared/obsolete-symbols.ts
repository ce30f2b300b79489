import { foldCase, isProbedFor, type Lifetime, type Node, type TransformFile } from "phplift/transform";
import { hasCome, reportUnhandled } from "./findings.js";

/** Reports the use of one of PHP's own functions, constants, classes or members, if the target objects to it. */
export function reportObsolete(
  node: Node,
  file: TransformFile,
  symbol: string,
  lifetime: Lifetime,
  advice?: string,
): void {
  const { deprecated, removed, extension } = lifetime;
  const isGone = hasCome(removed, file);
  if (isGone && isChecked(node, file, symbol, extension)) return;
  const words = advice ?? sentenceOf(lifetime.advice) ?? "Remove it, or see its page in the manual for a substitute.";
  reportUnhandled(node, file, {
    deprecated,
    removed,
    advice: `${symbol}${isGone ? " no longer exists" : ""}. ${words}`,
  });
}

export function isObsolete<Info extends Lifetime>(lifetime: Info | undefined, file: TransformFile): lifetime is Info {
  return lifetime !== undefined && (hasCome(lifetime.deprecated, file) || hasCome(lifetime.removed, file));
}

/** A polyfill of a constant that every build of the target has never takes effect. */
export function isProjectsConstant(name: string, { project }: TransformFile): boolean {
  const { builtins } = project;
  const builtin = builtins.constant(name);
  if (builtin && builtins.isAvailable(builtin) && builtins.isAlwaysLoaded(builtin)) return false;
  return project.declaredConstants(name).length > 0;
}

/** Whether the code first tests for the symbol, for its extension, or for another symbol with the extension's prefix. */
export function isChecked(node: Node, file: TransformFile, symbol: string, extension: string | undefined): boolean {
  const name = foldCase(symbol.replace("()", ""));
  const prefix = `${name.split("_")[0]}_`;
  const sharesFate = (other: string): boolean =>
    other === extension || (other.startsWith(prefix) && extension?.startsWith(prefix.slice(0, -1)) === true);
  return isProbedFor(node, file, (other) => other === name || name.endsWith(`::${other}`) || sharesFate(other));
}

/** PHP's own words are a clause: "use f() instead", or "as it has no effect". */
function sentenceOf(clause: string | undefined): string | undefined {
  if (!clause) return undefined;
  return /^(as|because) /.test(clause) ? `Remove it, ${clause}.` : `${clause[0]!.toUpperCase()}${clause.slice(1)}.`;
}
