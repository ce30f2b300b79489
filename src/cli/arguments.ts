import { existsSync } from "node:fs";
import parseFlags from "yargs-parser";
import type { PhpVersion } from "../analysis/versions.js";
import type { Format, PrintMode } from "../project/config.js";
import { UsageError } from "../project/errors.js";
import { suggestion } from "../project/suggest.js";
import type { UpgradeOptions } from "../run/job.js";
import { COMMANDS, FLAGS, type CommandName, type Flag, type FlagName } from "./flags.js";

export interface Invocation {
  command: CommandName | "upgrade" | "help" | "version";
  /** The words after a command. */
  operands: string[];
  /** The whole command line. */
  words: readonly string[];
  options: UpgradeOptions;
  format?: Format;
  verbose?: boolean;
  failOnFindings?: boolean;
  commit: boolean;
  interactive: boolean;
  staged: boolean;
  since?: string;
  stdinFilename?: string;
}

const NAMES = Object.keys(FLAGS) as FlagName[];
const CONFLICTS: [FlagName, FlagName[]][] = [
  ["commit", ["dry-run", "interactive", "staged", "stdin-filename", "shard"]],
  ["staged", ["since", "interactive", "stdin-filename", "shard", "update-composer"]],
  ["stdin-filename", ["interactive", "since", "shard", "update-composer"]],
  ["interactive", ["shard"]],
];

// Only yargs' parser is loaded here; the whole of it, which lays out the help, would slow every commit.
export function parseArguments(argv: readonly string[]): Invocation {
  const ofType = (type: Flag["type"]): string[] => NAMES.filter((name) => FLAGS[name].type === type);
  const parsed = parseFlags([...argv], {
    string: ofType("string"),
    boolean: ofType("boolean"),
    alias: { help: "h" },
    configuration: {
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
      "populate--": true,
    },
  });
  for (const name of Object.keys(parsed)) {
    if (["_", "--", "h", ...NAMES].includes(name)) continue;
    const flag = `${name.length > 1 ? "--" : "-"}${name}`;
    throw new UsageError(
      `unknown flag ${flag}.${
        suggestion(
          flag,
          NAMES.map((known) => `--${known}`),
        ) || ' "phplift --help" lists them.'
      }`,
    );
  }
  checkSwitches(argv, ofType("boolean"));
  for (const [name, others] of CONFLICTS) {
    const other = parsed[name] ? others.find((candidate) => parsed[candidate]) : undefined;
    if (other) throw new UsageError(`--${name} cannot be used with --${other}`);
  }
  const switchOf = (name: FlagName): boolean | undefined => [parsed[name] as boolean | undefined].flat().at(-1);
  const valuesOf = (name: FlagName): string[] | undefined =>
    name in parsed ? [parsed[name]].flat().map((value) => checked(name, value)) : undefined;
  const valueOf = (name: FlagName): string | undefined => valuesOf(name)?.at(-1);
  const idsOf = (name: FlagName): string[] | undefined =>
    valuesOf(name)?.flatMap((list) => list.split(/[\s,]+/).filter(Boolean));
  const [first = "", ...rest] = parsed._.map(String);
  const named = Object.hasOwn(COMMANDS, first) ? (first as CommandName) : undefined;
  const paths = named ? [] : [...parsed._, ...(parsed["--"] ?? [])].map(String);
  const wantsHelp = parsed.help || (first === "help" && !existsSync(first));
  if (!named && !wantsHelp) checkPaths(paths);
  return {
    command: wantsHelp ? "help" : parsed.version ? "version" : (named ?? "upgrade"),
    operands: rest,
    words: argv,
    options: {
      paths,
      php: versionFrom(valueOf("php")),
      from: versionFrom(valueOf("from")),
      only: idsOf("only"),
      skip: idsOf("skip"),
      with: idsOf("with"),
      unsafe: switchOf("unsafe"),
      app: switchOf("app"),
      print: valueOf("print") as PrintMode | undefined,
      dryRun: switchOf("dry-run"),
      updateComposer: switchOf("update-composer"),
      cache: switchOf("cache"),
      jobs: jobsFrom(valueOf("jobs")),
      shard: shardFrom(valueOf("shard")),
      config: parsed.config === false ? false : valueOf("config"),
    },
    format: valueOf("format") as Format | undefined,
    verbose: switchOf("verbose"),
    failOnFindings: switchOf("fail-on-findings"),
    commit: switchOf("commit") ?? false,
    interactive: switchOf("interactive") ?? false,
    staged: switchOf("staged") ?? false,
    since: valueOf("since"),
    stdinFilename: valueOf("stdin-filename"),
  };
}

/** The parser reads any other value as false, so that `--dry-run=yes` would write. */
function checkSwitches(argv: readonly string[], switches: readonly string[]): void {
  for (const word of argv) {
    if (word === "--") return;
    const [, name = "", value] = /^--([\w-]+)=(.*)$/s.exec(word) ?? [];
    if (switches.includes(name) && value !== "true" && value !== "false")
      throw new UsageError(`--${name} takes no value: write --${name} or --no-${name}`);
  }
}

function checkPaths(paths: readonly string[]): void {
  // An unset shell variable must not stand for the whole project.
  if (paths.includes("")) throw new UsageError('a path is empty; the current folder is "."');
  const [word = ""] = paths;
  const guess = /^[a-z-]{4,}$/.test(word) && !existsSync(word) && suggestion(word, Object.keys(COMMANDS));
  if (guess) throw new UsageError(`${word}: no such file, folder or command.${guess}`);
}

function checked(name: FlagName, value: unknown): string {
  const { choices, value: example = choices?.[0] }: Flag = FLAGS[name];
  if (typeof value !== "string" || value === "")
    throw new UsageError(`--${name} needs a value, as in --${name} ${example}`);
  if (choices && !choices.includes(value)) {
    throw new UsageError(`--${name} takes ${choices.join(", ")}, not "${value}".${suggestion(value, choices)}`);
  }
  return value;
}

/** `8` is 8.0 and `8.3.4` is 8.3. What is no version is refused with the other settings. */
function versionFrom(text: string | undefined): PhpVersion | undefined {
  return text?.replace(/^(\d)$/, "$1.0").replace(/^(\d\.\d)\.\d+$/, "$1") as PhpVersion | undefined;
}

function jobsFrom(text: string | undefined): number | undefined {
  if (text !== undefined && !/^[1-9]\d{0,2}$/.test(text))
    throw new UsageError(`--jobs takes a number from 1 to 999, not "${text}"`);
  return text === undefined ? undefined : Number(text);
}

function shardFrom(text: string | undefined): UpgradeOptions["shard"] {
  if (text === undefined) return undefined;
  const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index < 1 || index > count)
    throw new UsageError(`--shard takes i/n with i from 1 to n, as in --shard 1/4, not "${text}"`);
  return { index, count };
}
