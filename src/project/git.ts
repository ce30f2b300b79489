import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { causeOf, codeOf, UsageError } from "./errors.js";
import { realPath } from "./paths.js";

interface Call {
  input?: string | Buffer;
  env?: NodeJS.ProcessEnv;
}

function spawnGit(cwd: string, args: readonly string[], { input, env }: Call = {}): Buffer | Error {
  const { error, status, stdout, stderr } = spawnSync("git", args, {
    cwd,
    input,
    env: { ...process.env, ...env },
    maxBuffer: 2 ** 30,
  });
  if (error)
    throw new UsageError(codeOf(error) === "ENOENT" ? "git is not installed" : `git cannot be run: ${causeOf(error)}`);
  return status === 0 ? stdout : new Error(complaintIn(String(stderr)));
}

/** Git names the cause first, and then gives advice or says that it gave up. */
function complaintIn(output: string): string {
  return /^(?:error|fatal): (.*)/m.exec(output)?.[1] ?? output.trim().split("\n").at(-1)!;
}

/** The git repository that holds a folder. Every command runs at its top. */
export class Git {
  readonly top: string;

  /** `purpose` names what needs the repository, for the error if there is none. */
  constructor(folder: string, purpose: string) {
    const top = spawnGit(folder, ["rev-parse", "--show-toplevel"]);
    if (top instanceof Error) throw new UsageError(`${purpose} needs a git repository: ${top.message}`);
    this.top = realPath(String(top).replace(/\r?\n$/, ""));
  }

  bytes(args: readonly string[], call?: Call): Buffer {
    const output = spawnGit(this.top, args, call);
    if (output instanceof Error) throw new UsageError(`git ${args[0]} failed: ${output.message}`);
    return output;
  }

  text(args: readonly string[], call?: Call): string {
    return String(this.bytes(args, call)).replace(/\r?\n$/, "");
  }

  /** Undefined if the command fails. */
  tryText(args: readonly string[]): string | undefined {
    const output = spawnGit(this.top, args);
    return output instanceof Error ? undefined : String(output).trim();
  }

  /** The output of a command that was given `-z`. */
  fields(args: readonly string[]): string[] {
    return String(this.bytes(args)).split("\0").slice(0, -1);
  }

  /** The absolute paths of the files that differ from where this branch left the ref, untracked ones included. */
  changedSince(ref: string): Set<string> {
    const commit = this.tryText(["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`]);
    if (!commit) throw new UsageError(`--since: git knows no commit "${ref}"`);
    const base = this.tryText(["merge-base", commit, "HEAD"]) ?? commit;
    const changed = this.fields(["diff", "--name-only", "-z", "--no-renames", "--diff-filter=d", base, "--"]);
    const untracked = this.fields(["ls-files", "--others", "--exclude-standard", "-z"]);
    return new Set([...changed, ...untracked].map((path) => join(this.top, path)));
  }
}
