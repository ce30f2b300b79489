// The code that the benchmark runs on. All of it lives in the benchmark's own folder.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const PACKAGES = { wordpress: ["wordpress"], mediawiki: ["mediawiki", "mediawiki-classes"] };

export function debianCodebase(name, home) {
  const unpacked = join(home, "packages", name);
  const folder = join(unpacked, "usr", "share", name);
  if (!existsSync(folder)) {
    mkdirSync(unpacked, { recursive: true });
    execFileSync("apt-get", ["download", ...PACKAGES[name]], { cwd: unpacked, stdio: "pipe" });
    for (const file of readdirSync(unpacked).filter((entry) => entry.endsWith(".deb")))
      execFileSync("dpkg", ["-x", file, "."], { cwd: unpacked });
  }
  const version = readdirSync(unpacked)
    .find((entry) => entry.startsWith(`${name}_`))
    .split("_")[1];
  return { name: `${name} ${decodeURIComponent(version)}`, folder };
}

/** A copy, since the benchmark edits a few files. */
export function copiedCodebase(source, home) {
  const folder = join(home, "given");
  rmSync(folder, { recursive: true, force: true });
  cpSync(source, folder, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !/[\\/](node_modules|\.git)$/.test(path),
  });
  return { name: source, folder };
}

/** The PHP files outside vendor/, relative to the folder. */
export function phpFilesIn(folder, inner = folder) {
  return readdirSync(inner, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(inner, entry.name);
      if (entry.isDirectory()) return ["vendor", "node_modules"].includes(entry.name) ? [] : phpFilesIn(folder, path);
      return entry.isFile() && /\.(php|phtml|inc)$/.test(entry.name) ? relative(folder, path) : [];
    });
}

/** That many copies of the files, each with its own declarations: every name moves under a namespace of the copy's. */
export function namespacedCopies(source, files, count, folder) {
  rmSync(folder, { recursive: true, force: true });
  const texts = files.map((path) => readFileSync(join(source, path), "latin1"));
  const declared = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);
  const isGlobal = (text) => !/^namespace\s/m.test(text);
  const ownRoots = new Set(
    texts.flatMap((text) =>
      declared(
        text,
        isGlobal(text) ? /^(?:abstract |final )?(?:class|interface|trait) (\w+)/gm : /^namespace\s+(\w+)/gm,
      ),
    ),
  );
  for (let copy = 0; copy < count; copy++) {
    files.forEach((path, index) => {
      const moved = (whole, lead, root) => (ownRoots.has(root) ? `${lead}Copy${copy}\\${root}` : whole);
      let text = texts[index].replace(/^(use |namespace )\\?(\w+)/gm, moved).replace(/([\s(,|?]\\)(\w+)/g, moved);
      if (isGlobal(text)) text = text.replace(/^<\?php(\s+declare\s*\(.*?\);)?/, `$& namespace Copy${copy};`);
      const target = join(folder, `copy${copy}`, path);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text, "latin1");
    });
  }
  return folder;
}

/** One class of that many methods, each with code to upgrade or with none. */
export function longFile(methods, edited) {
  const method = (index) => `
    public function method${index}(string $text, array $rows): string
    {
        $size = ${index % (methods / edited) === 0 ? "(integer) $text + (strpos($text, 'a') !== false ? 1 : 0)" : "(int) $text + (str_contains($text, 'a') ? 1 : 0)"};
        foreach ($rows as $row) {
            $text .= $this->glue . strlen($row) * $size;
        }
        return $text;
    }
`;
  return `<?php\nclass Long\n{\n    private string $glue = ',';\n${Array.from({ length: methods }, (_, index) => method(index)).join("")}}\n`;
}
