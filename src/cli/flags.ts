import { FORMATS } from "../project/config.js";

export interface Flag {
  type: "string" | "boolean";
  describe: string;
  /** What the help calls its value. */
  value?: string;
  choices?: readonly string[];
  alias?: string;
}

export const FLAGS = {
  php: { type: "string", value: "8.4", describe: "The target. Default: the lowest version that composer.json allows" },
  from: {
    type: "string",
    value: "7.4",
    describe: "The version that the code runs on now. Default: the same lowest version",
  },
  "dry-run": { type: "boolean", describe: "Write nothing; print a diff that git apply takes" },
  only: { type: "string", value: "a,b", describe: "Run just these transforms" },
  skip: { type: "string", value: "a,b", describe: "Leave these transforms out" },
  with: { type: "string", value: "a,b", describe: "Add these opt-in transforms" },
  unsafe: { type: "boolean", describe: "Also make the changes that rest on an assumption" },
  app: { type: "boolean", describe: "Take the project to be all the code there is" },
  print: {
    type: "string",
    choices: ["changed", "file"],
    describe: "Print just the changed code, or each changed file whole with Prettier",
  },
  format: { type: "string", choices: FORMATS, describe: "The report" },
  verbose: { type: "boolean", describe: "Also list each candidate that was left alone, and why" },
  "fail-on-findings": { type: "boolean", describe: "Exit 1 if anything needs a person" },
  "update-composer": { type: "boolean", describe: "Raise require.php in composer.json to the target" },
  commit: { type: "boolean", describe: "Make one git commit for each transform" },
  interactive: { type: "boolean", describe: "Ask about each change" },
  staged: { type: "boolean", describe: "Fix the staged text of staged files, and their working copies" },
  since: { type: "string", value: "ref", describe: "Take only the files changed since a git ref" },
  "stdin-filename": {
    type: "string",
    value: "path",
    describe: "Read that file's text from standard input and print the result",
  },
  shard: { type: "string", value: "i/n", describe: "Handle part i of n of the files" },
  config: { type: "string", value: "path", describe: "The configuration file; --no-config for none" },
  cache: { type: "boolean", describe: "Use the cache; --no-cache turns it off" },
  jobs: { type: "string", value: "N", describe: "The number of threads" },
  help: { type: "boolean", alias: "h", describe: "Show this help" },
  version: { type: "boolean", describe: "Show the version" },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export const COMMANDS = {
  list: "List every transform: id, PHP version, tier, summary",
  explain: "Show what a transform does, an example, and when it holds back",
  init: "Write a phplift.json from what the project shows",
  "install-hook": "Set up the git pre-commit hook",
  completion: "Print a completion script for bash, zsh or fish",
} as const;

export type CommandName = keyof typeof COMMANDS;
