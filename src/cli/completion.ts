import { UsageError } from "../project/errors.js";
import { PHP_VERSIONS } from "../analysis/versions.js";
import { COMMANDS, FLAGS, type Flag } from "./flags.js";

const IDS = "phplift list 2>/dev/null | cut -d' ' -f1";
const TAKE_IDS = ["only", "skip", "with"];
const flags = Object.entries<Flag>(FLAGS).map(([name, flag]) => ({
  name,
  ...flag,
  choices: name === "php" || name === "from" ? PHP_VERSIONS : flag.choices,
}));
const commands = Object.keys(COMMANDS).join(" ");

function bash(): string {
  const choices = flags.flatMap(({ name, choices }) =>
    choices ? `    --${name}) words="${choices.join(" ")}" ;;` : [],
  );
  return `_phplift() {
  local word="\${COMP_WORDS[COMP_CWORD]}" previous="\${COMP_WORDS[COMP_CWORD-1]}" before="" words
  # Bash splits --flag=value into three words.
  if [[ "$word" == "=" ]]; then word=""
  elif [[ "$previous" == "=" ]]; then previous="\${COMP_WORDS[COMP_CWORD-2]}"
  fi
  case "$previous" in
    completion) words="bash zsh fish" ;;
${choices.join("\n")}
    ${TAKE_IDS.map((name) => `--${name}`).join("|")}|explain)
      words="$(${IDS})"
      before="\${word%"\${word##*,}"}"
      word="\${word##*,}" ;;
    *)
      if [[ "$word" == -* ]]; then words="${flags.map(({ name }) => `--${name}`).join(" ")} --no-app --no-cache --no-config"
      elif [[ $COMP_CWORD == 1 && -n "$word" && -z "$(compgen -f -- "$word")" ]]; then words="${commands}"
      fi ;;
  esac
  COMPREPLY=($(compgen -P "$before" -W "$words" -- "$word"))
}
complete -o default -F _phplift phplift
`;
}

function fish(): string {
  const rows = flags.map(({ name, type, choices, describe }) => {
    const values = choices
      ? ` -x -a "${choices.join(" ")}"`
      : TAKE_IDS.includes(name)
        ? ` -x -a "(${IDS})"`
        : type === "string"
          ? " -r"
          : "";
    return `complete -c phplift -l ${name}${values} -d "${describe}"\n`;
  });
  return `complete -c phplift -n __fish_use_subcommand -a "${commands}"
complete -c phplift -n "__fish_seen_subcommand_from explain" -f -a "(${IDS})"
complete -c phplift -l no-cache
${rows.join("")}`;
}

/** For the named shell, or else the user's own. */
export function completionScript(named: string | undefined): string {
  const shell = named ?? /zsh|fish/.exec(process.env.SHELL ?? "")?.[0] ?? "bash";
  if (shell === "bash") return bash();
  if (shell === "zsh")
    return `autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n${bash()}`;
  if (shell === "fish") return fish();
  throw new UsageError(`completion takes bash, zsh or fish, not "${shell}"`);
}
