import { causeOf, codeOf, UsageError } from "../project/errors.js";
import { realPath } from "../project/paths.js";
import { paletteFor } from "../report/colours.js";
import { printable } from "../report/text.js";
import { explanation, transformList } from "../report/transform-text.js";
import type { Transform } from "../rewrite/transform.js";
import { VERSION } from "../run/build-info.js";
import { loadCatalogue } from "../run/catalogue.js";
import { configFor, pluginsFor } from "../run/job.js";
import { checkRules, findTransform } from "../run/profiles.js";
import { parseArguments, type Invocation } from "./arguments.js";
import { upgradeCommand } from "./upgrade-command.js";

export { hasRunCachedJobHere } from "../run/pool.js";

export async function main(argv: readonly string[]): Promise<void> {
  // With a handler, a signal waits until the files that are being written are all in place.
  process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));
  for (const stream of [process.stdout, process.stderr]) stream.on("error", (error) => onOutputError(stream, error));
  try {
    const code = await dispatch(parseArguments(argv));
    process.exitCode ??= code;
  } catch (error) {
    const message = error instanceof UsageError ? error.message : `phplift failed: ${causeOf(error)}`;
    process.stderr.write(`${paletteFor(process.stderr).red("error")}: ${printable(message)}\n`);
    if (process.env.PHPLIFT_DEBUG) console.error(error);
    process.exitCode = 2;
  }
}

/** A reader that has gone away is no fault. A report that is lost is one. */
function onOutputError(stream: NodeJS.WriteStream, error: Error): void {
  if (codeOf(error) === "EPIPE" || stream === process.stderr || process.exitCode === 2) return;
  process.stderr.write(`error: the report cannot be written: ${causeOf(error)}\n`);
  process.exitCode = 2;
}

async function dispatch(invocation: Invocation): Promise<number> {
  if (invocation.command === "upgrade") return upgradeCommand(invocation);
  process.stdout.write(await outputOf(invocation));
  return 0;
}

async function outputOf({ command, operands, options, words }: Invocation): Promise<string> {
  const cwd = realPath(".");
  const catalogue = (): Promise<Transform[]> => loadCatalogue(pluginsFor(configFor(cwd, cwd, options.config), cwd));
  switch (command) {
    case "version":
      return `${VERSION}\n`;
    case "list":
      return transformList(await catalogue());
    case "explain": {
      if (operands.length !== 1)
        throw new UsageError('explain takes one id, as in "phplift explain readonly-properties"');
      const transform = findTransform(await catalogue(), operands[0]!);
      return `${transform.id}\n\n${explanation(transform)}`;
    }
    case "init":
      return (await import("../workflows/init.js")).writeConfig(cwd, options);
    case "install-hook": {
      const flags = words.filter((word) => word !== command && word !== "--staged");
      // What the hook could not run is refused now, and not on every commit.
      parseArguments(["--staged", ...flags]);
      checkRules(options, await catalogue(), "");
      return (await import("../workflows/install-hook.js")).installHook(cwd, flags, options);
    }
    case "completion":
      return (await import("./completion.js")).completionScript(operands[0]);
    default:
      return `${await (await import("./help.js")).helpText()}\n`;
  }
}
