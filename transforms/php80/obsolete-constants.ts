import { defineTransform, memberName, shortName, type Lifetime } from "phplift/transform";
import { byEachName, PRECAUTIONS } from "../shared/findings.js";
import { isObsolete, isProjectsConstant, reportObsolete } from "../shared/obsolete-symbols.js";

/** What the table of builtins does not give: constants that are long gone, optional, or deprecated only in use. */
const UNLISTED = byEachName<Lifetime>({
  "MYSQL_ASSOC MYSQL_BOTH MYSQL_NUM": { extension: "mysql", removed: "7.0", advice: "port the code to mysqli or PDO" },
  "AI_IDN_ALLOW_UNASSIGNED AI_IDN_USE_STD3_ASCII_RULES": { removed: "8.0", advice: "drop the flag" },
  "Normalizer::NONE": { removed: "8.0", advice: "leave the text as it is" },
  "ZipArchive::OPSYS_Z_CPM": { removed: "8.0", advice: "use ZipArchive::OPSYS_CPM" },
  "ENCHANT_ISPELL ENCHANT_MYSPELL": {
    deprecated: "8.0",
    advice: "remove it, with the call that sets a dictionary's path",
  },
  NIL: { deprecated: "8.1" },
  "PDO::FETCH_SERIALIZE": { deprecated: "8.1", advice: "fetch the string and unserialize it yourself" },
  SID: { deprecated: "8.4", advice: "keep the session's id in its cookie" },
  "GSLC_SSL_NO_AUTH GSLC_SSL_ONEWAY_AUTH GSLC_SSL_TWOWAY_AUTH": {
    deprecated: "8.5",
    advice: "move to an OpenLDAP build",
  },
});

const ADVICE = byEachName({
  "DATE_RFC7231 DateTimeInterface::RFC7231": "Convert the date to UTC and format it with 'D, d M Y H:i:s \\G\\M\\T'.",
  E_STRICT: "Remove it: PHP raises no error of that level.",
  "FILTER_FLAG_HOST_REQUIRED FILTER_FLAG_SCHEME_REQUIRED": "Drop the flag: FILTER_VALIDATE_URL always requires both.",
  FILTER_SANITIZE_MAGIC_QUOTES: "Use FILTER_SANITIZE_ADD_SLASHES.",
  "FILTER_SANITIZE_STRING FILTER_SANITIZE_STRIPPED": "Escape with htmlspecialchars() on output, or call strip_tags().",
  "INPUT_REQUEST INPUT_SESSION": "Use filter_var() on the array's element.",
  INTL_IDNA_VARIANT_2003: "Use INTL_IDNA_VARIANT_UTS46.",
  MT_RAND_PHP: "Drop the mode, unless a stored seed must give the old sequence.",
  NIL: "Write 0.",
  "NumberFormatter::TYPE_CURRENCY": "Use formatCurrency() or parseCurrency().",
  PGSQL_LIBPQ_VERSION_STR: "Use PGSQL_LIBPQ_VERSION.",
  SOAP_FUNCTIONS_ALL: "List the functions that the server offers.",
  "SUNFUNCS_RET_DOUBLE SUNFUNCS_RET_STRING SUNFUNCS_RET_TIMESTAMP": "Use date_sun_info().",
});

/** The classes that have such constants, so that no other class is looked up. */
const OWNERS = /^(DateTime(Immutable|Interface)?|Normalizer|NumberFormatter|PDO|Pgsql|ZipArchive)$/i;

export default defineTransform({
  id: "obsolete-constants",
  since: "8.0",
  runsFrom: "7.0",
  summary: "Report PHP's own constants and class constants that the target deprecates or no longer has.",
  example: { before: "$name = filter_var($input, FILTER_SANITIZE_STRING);" },
  holdsBack: ["the project declares the constant, or tests with `defined` for a removed one first", ...PRECAUTIONS],
  visit: {
    constant(constant, file) {
      const { project } = file;
      const name = shortName(constant.name.text);
      const lifetime = UNLISTED.get(name) ?? project.builtins.constant(name);
      if (!isObsolete(lifetime, file) || file.constantNameOf(constant) !== name) return;
      if (!isProjectsConstant(name, file)) reportObsolete(constant, file, name, lifetime, ADVICE.get(name));
    },
    classConstant(constant, file) {
      const { project } = file;
      if (constant.class.kind !== "name" || !OWNERS.test(shortName(constant.class.text))) return;
      const named = project.findClass(file.resolveClass(constant.class));
      const name = memberName(constant);
      if (named?.origin !== "builtin" || name === undefined) return;
      const found = project.memberOf(named.name, "classConstant", name);
      const symbol = `${(found?.declaredIn ?? named).name}::${name}`;
      const lifetime = UNLISTED.get(symbol) ?? found?.info;
      if (isObsolete(lifetime, file)) reportObsolete(constant, file, symbol, lifetime, ADVICE.get(symbol));
    },
  },
});
