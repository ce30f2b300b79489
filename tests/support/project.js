// Temporary projects, and the command run in them as a user would.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const LAUNCHER = join(ROOT, "bin", "phplift.js");

export const OLD = "<?php\necho (integer) $a;\n";
export const NEW = "<?php\necho (int) $a;\n";

const outsideGit = Object.entries(process.env).filter(([name]) => !/^(GIT_|NO_COLOR|FORCE_COLOR)/.test(name));
export const ENV = {
  ...Object.fromEntries(outsideGit),
  GIT_CONFIG_GLOBAL: join(process.env.PHPLIFT_TEST_DIR, "no-git-config"),
  GIT_CONFIG_NOSYSTEM: "1",
};

export function isInstalled(command) {
  return !spawnSync(command, ["--version"]).error;
}

export class Project {
  /** Its folder's name has a space and letters outside ASCII. */
  constructor(files = {}) {
    this.folder = mkdtempSync(join(process.env.PHPLIFT_TEST_DIR, "my pröject "));
    this.write(files);
  }

  /** With the files committed. */
  static repository(files = {}) {
    const project = new Project(files);
    project.git("init", "--quiet", "--initial-branch=main");
    project.git("config", "user.name", "Test");
    project.git("config", "user.email", "test@example.org");
    project.commitAll();
    return project;
  }

  path(name = "") {
    return join(this.folder, name);
  }

  /** A plain object is written as JSON. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(
        this.path(name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
  }

  read(name, encoding = "utf8") {
    return readFileSync(this.path(name), encoding);
  }

  has(name) {
    return existsSync(this.path(name));
  }

  /** Every file's bytes, by path. */
  snapshot() {
    const entries = readdirSync(this.folder, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const names = entries.map((entry) =>
      join(entry.parentPath, entry.name)
        .slice(this.folder.length + 1)
        .replaceAll("\\", "/"),
    );
    return Object.fromEntries(
      names
        .filter((name) => !name.startsWith(".git/"))
        .sort()
        .map((name) => [name, this.read(name, "latin1")]),
    );
  }

  git(...args) {
    return execFileSync("git", args, { cwd: this.folder, env: ENV, encoding: "utf8", stdio: "pipe" });
  }

  commitAll() {
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message", "Work");
  }

  /** `args` is a list, or a text of words without spaces in them. */
  run(args = "", { cwd = "", env = {}, node = [], ...options } = {}) {
    const words = typeof args === "string" ? args.split(" ").filter(Boolean) : args;
    const settings = { cwd: this.path(cwd), env: { ...ENV, ...env }, maxBuffer: 2 ** 30, ...options };
    const { status, stdout, stderr } = spawnSync(process.execPath, [...node, LAUNCHER, ...words], settings);
    return { code: status, stdout: String(stdout), bytes: stdout, stderr: String(stderr) };
  }

  report(args, options) {
    const { stdout, stderr } = this.run(`${args} --format json`, options);
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout);
  }

  changedPaths(args, options) {
    return this.report(args, options).files.map(({ path }) => path);
  }
}
