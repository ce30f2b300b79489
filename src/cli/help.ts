import yargs from "yargs";
import { COMMANDS, FLAGS, type Flag } from "./flags.js";

const EXAMPLES: [string, string][] = [
  ["phplift --php 8.4 --dry-run", "Show the diff of an upgrade to 8.4"],
  ["phplift src --php 8.5 --app", "Upgrade an application's src/"],
  ["phplift --php 8.4 --commit", "Upgrade, one commit a transform"],
  ["phplift --staged", "Fix what is about to be committed"],
  ["phplift explain readonly-properties", "Read about one transform"],
];

export function helpText(): Promise<string> {
  const program = yargs([])
    .scriptName("phplift")
    .usage("Upgrades PHP code to a chosen version, in place.\n\nUsage: phplift [paths...] [options]")
    .detectLocale(false)
    .help(false)
    .version(false)
    .wrap(Math.min(process.stdout.columns ?? 100, 100))
    .example(EXAMPLES)
    .epilogue("Exit 0: done. Exit 1: a dry run found changes. Exit 2: wrong usage, or a file could not be handled.");
  for (const [name, summary] of Object.entries(COMMANDS))
    program.command(name === "explain" ? "explain <id>" : name, summary);
  for (const [name, { describe, value, choices, alias }] of Object.entries<Flag>(FLAGS)) {
    program.option(value ? `${name} ${value}` : name, { describe, choices, alias });
  }
  return program.getHelp();
}
