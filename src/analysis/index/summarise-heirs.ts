import { foldCase, shortName } from "../names.js";

const NAMESPACE = /^(?:<\?php\s+)?namespace\s+([\w\\]+)/m;
const IMPORT = /\buse\s+\\?([\w\\]+?)\\?\s*(?:\{([^}]*)\}|(?:\sas\s+(\w+)\s*)?;)/g;
const BASES = /\b(?:extends|implements)\s+([\w\\]+(?:\s*,\s*[\w\\]+)*)|[ \t]use\s+([\w\\]+(?:\s*,\s*[\w\\]+)*)/g;

export function heirKey(className: string): string {
  return `installedHeir:${foldCase(className)}`;
}

/**
 * The summary of installed packages as a whole: each class that one of their files seems to extend, implement or use.
 * It is read by pattern, since parsing all of vendor/ would take longer than the run; a false hit only holds a change back.
 */
export function summariseHeirs(sources: Iterable<string>): string {
  const lines = new Set<string>();
  for (const source of sources) for (const name of basesIn(source)) lines.add(`${heirKey(name)}\t1\n`);
  return [...lines].join("");
}

function basesIn(source: string): string[] {
  const written = [...source.matchAll(BASES)].flatMap(([, bases, traits]) => (bases ?? traits)!.split(/\s*,\s*/));
  if (written.length === 0) return [];
  const namespace = NAMESPACE.exec(source)?.[1];
  const imports = new Map<string, string>();
  for (const [, name, group, alias] of source.matchAll(IMPORT)) {
    const members = group?.split(",").map((member) => `${name}\\${member.trim()}`.split(/\s+as\s+/)) ?? [[name, alias]];
    for (const [full = "", own = shortName(full)] of members)
      if (!imports.has(foldCase(own))) imports.set(foldCase(own), full);
  }
  return written.flatMap((name) => {
    if (name[0] === "\\") return name.slice(1);
    const head = name.split("\\", 1)[0]!;
    const imported = imports.get(foldCase(head));
    return [namespace ? `${namespace}\\${name}` : name, ...(imported ? [imported + name.slice(head.length)] : [])];
  });
}
