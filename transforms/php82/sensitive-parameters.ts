import {
  defineTransform,
  enclosingClass,
  enclosingFunction,
  parseDocblock,
  readTypedTag,
  shortName,
  type Parameter,
  type TransformFile,
} from "phplift/transform";

const NAMES = `password,passwd,pwd,passphrase,secret,credentials,token,api key,private key,secret key,encryption key,
signing key`.split(/,\s*/);
const QUESTION = /^(is|has|use|with|needs?|requires?|allow|should|show|hide|no|num|max|min) /;
const PUBLIC_TOKEN = /\b(cas|page|continuation|next|previous|prev|current|last|first|start|end|open|close|stop) token$/;
const READS_SOURCE = /lex|pars|token(iz|is|s|stream)|scann|compil|syntax|sniff/i;

export default defineTransform({
  id: "sensitive-parameters",
  since: "8.2",
  tier: "opt-in",
  summary: "Keep passwords, secrets and tokens out of stack traces with `#[\\SensitiveParameter]`.",
  description: `
    A parameter counts if its name ends in one of the listed names, word for word: "api key" matches \`$apiKey\` and
    \`$stripe_api_key\`, but not \`$apiKeyId\`. Flags, numbers and objects are left, and so is a parser's \`$token\`.
    PHP reads the attribute only on the function that runs, so abstract methods are left too.`,
  example: {
    before: "function login(string $user, string $password) {}",
    after: "function login(string $user, #[\\SensitiveParameter] string $password) {}",
  },
  options: { names: { description: "The words that a sensitive parameter's name ends in.", default: NAMES } },
  visit: {
    parameter(parameter, file) {
      const words = wordsIn(parameter.variable.name);
      const isListed = file.option<readonly string[]>("names").some((name) => endsIn(words, wordsIn(name)));
      if (!isListed || QUESTION.test(words) || !enclosingFunction(parameter)!.body) return;
      if (isMarked(parameter, file) || !mayHoldText(parameter, words, file)) return;
      if (words === "token" ? belongsToParser(parameter, file) : PUBLIC_TOKEN.test(words)) return;
      file.addAttribute(parameter, file.spellAttribute("SensitiveParameter", parameter));
    },
  },
});

function wordsIn(name: string): string {
  const spaced = name.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4").replace(/[\s_$-]+/g, " ");
  return spaced.toLowerCase().trim();
}

/** Also takes `apikey` for `api key`, and `password2` for `password`. */
function endsIn(words: string, ending: string): boolean {
  const padded = ` ${words}`;
  return [padded, padded.replace(/ ?\d+$/, "")].some(
    (text) => text.endsWith(` ${ending}`) || text.endsWith(` ${ending.replaceAll(" ", "")}`),
  );
}

function isMarked({ attributeGroups }: Parameter, file: TransformFile): boolean {
  return attributeGroups.some(({ attributes }) =>
    attributes.some(({ name }) => /^SensitiveParameter$/i.test(shortName(file.resolveName(name)))),
  );
}

function mayHoldText(parameter: Parameter, words: string, file: TransformFile): boolean {
  const type = parameter.type ? file.text(parameter.type) : documentedType(parameter);
  if (type === undefined)
    return !(parameter.default?.kind === "boolean" && parameter.default.value) && !isUsedAsObject(parameter, file);
  return /\b(string|mixed)\b/i.test(type) || (/\barray\b/i.test(type) && !endsIn(words, "token"));
}

function isUsedAsObject({ variable }: Parameter, file: TransformFile): boolean {
  const uses = file.scopeOf(variable).occurrences(variable.name);
  return uses.some(
    (use) => (use.parent?.kind === "methodCall" || use.parent?.kind === "property") && use.parent.object === use,
  );
}

function documentedType(parameter: Parameter): string | undefined {
  const { doc } = enclosingFunction(parameter)!;
  const tags = doc ? parseDocblock(doc).tags.filter(({ name }) => name === "param") : [];
  const own = tags.map(readTypedTag).find(({ variable }) => variable === parameter.variable.name);
  return own?.type && own.tag.body.split("$")[0];
}

function belongsToParser(parameter: Parameter, file: TransformFile): boolean {
  const owner = enclosingClass(parameter);
  const place = owner?.name ? file.classNameOf(owner) : file.names.at(parameter).namespace;
  const taker = enclosingFunction(parameter)!;
  return READS_SOURCE.test(place) || ("name" in taker && READS_SOURCE.test(taker.name.name));
}
