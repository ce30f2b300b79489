import { existsSync, readdirSync, realpathSync, statSync, type Dirent } from "node:fs";
import { join, sep } from "node:path";
import { causeOf, type FileError } from "./errors.js";
import { IgnoreRules } from "./gitignore.js";
import { metadataPath } from "./installed-packages.js";
import { isWithin, relativePath } from "./paths.js";

export const DEFAULT_EXTENSIONS: readonly string[] = ["php", "phtml", "inc"];

/** The start of the name of every file that phplift itself puts in a project while it writes. */
export const WORK_FILE_PREFIX = ".phplift-work-";

export function extensionTest(extensions: readonly string[]): (path: string) => boolean {
  const alternatives = extensions.map((extension) => extension.replace(/^\./, "").replace(/\W/g, "\\$&"));
  const pattern = new RegExp(`\\.(${alternatives.join("|")})$`, "i");
  return (path) => pattern.test(path);
}

export function isBladeTemplate(path: string): boolean {
  return /\.blade\.php$/i.test(path);
}

/** Lists a project's PHP files. Paths are relative to the root, with forward slashes. */
export class FileFinder {
  /** Whether each may be written. Packages without Composer's metadata, and what links lead out to, may not. */
  readonly files = new Map<string, boolean>();
  /** Absolute paths of the folders that hold Composer's metadata. */
  readonly vendorFolders: string[] = [];
  readonly workFiles: string[] = [];
  readonly errors: FileError[] = [];
  private readonly walked = new Set<string>();
  private readonly followed = new Set<string>();
  private readonly hasExtension: (path: string) => boolean;
  private readonly ownVendor: string;

  constructor(
    private readonly root: string,
    extensions: readonly string[],
    vendorFolder: string = join(root, "vendor"),
  ) {
    this.hasExtension = extensionTest(extensions);
    this.ownVendor = `${relativePath(root, vendorFolder)}/`;
    if (existsSync(metadataPath(vendorFolder))) this.vendorFolders.push(vendorFolder);
    this.walk("", IgnoreRules.above(root), true);
  }

  /** Takes in a folder that was named outright, though git ignores it. */
  addFolder(path: string): void {
    if (path !== "" && !this.walked.has(`${path}/`)) this.walk(`${path}/`, IgnoreRules.NONE, true);
  }

  /** Takes in a file whatever its name, and says whether it may be written. */
  addFile(path: string): boolean {
    if (!this.files.has(path)) this.files.set(path, true);
    return this.files.get(path)!;
  }

  private walk(folder: string, inherited: IgnoreRules, isWritable: boolean): void {
    this.walked.add(folder);
    const absolute = this.root + sep + folder;
    let entries: Dirent[];
    try {
      entries = readdirSync(absolute, { withFileTypes: true });
    } catch (error) {
      this.errors.push({ path: folder.slice(0, -1), message: `cannot be read: ${causeOf(error)}` });
      return;
    }
    const hasOwnRules = isWritable && entries.some(({ name }) => name === ".gitignore");
    const rules = hasOwnRules
      ? inherited.with(`${absolute}.gitignore`, (path) => path.slice(folder.length))
      : inherited;
    for (const entry of entries) {
      const path = folder + entry.name;
      if (entry.isDirectory()) this.enter(`${path}/`, entry.name, rules, isWritable);
      else if (entry.isSymbolicLink()) this.follow(path, entry.name, rules);
      else if (entry.name.startsWith(WORK_FILE_PREFIX)) this.workFiles.push(path);
      else if (entry.isFile() && this.hasExtension(entry.name) && !rules.ignores(path))
        this.files.set(path, isWritable);
    }
  }

  private enter(folder: string, name: string, rules: IgnoreRules, isWritable: boolean): void {
    if (name === ".git" || name === "node_modules") return;
    if (name !== "vendor" && folder !== this.ownVendor) {
      if (!rules.ignores(folder)) this.walk(folder, rules, isWritable);
      return;
    }
    const absolute = join(this.root, folder.slice(0, -1));
    if (!existsSync(metadataPath(absolute))) this.walk(folder, IgnoreRules.NONE, false);
    else if (!this.vendorFolders.includes(absolute)) this.vendorFolders.push(absolute);
  }

  // What a link inside the project points to is found under its own name.
  private follow(path: string, name: string, rules: IgnoreRules): void {
    try {
      const target = realpathSync.native(join(this.root, path));
      const isKnown = [this.root, ...this.followed].some((known) => isWithin(known, target) || isWithin(target, known));
      if (isKnown) return;
      const stats = statSync(target);
      if (stats.isDirectory()) {
        this.followed.add(target);
        this.enter(`${path}/`, name, rules, false);
      } else if (stats.isFile() && this.hasExtension(name) && !rules.ignores(path)) {
        this.followed.add(target);
        this.files.set(path, false);
      }
    } catch {
      // A broken or looping link holds no code.
    }
  }
}
