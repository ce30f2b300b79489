import {
  defineTransform,
  isNumericString,
  literalInteger,
  literalString,
  type CallLike,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { hasKey, isLiteral, reportCallForms, showsOtherThanArray } from "../shared/call-forms.js";
import { crosses, PRECAUTIONS } from "../shared/findings.js";

const VERSION_OPERATORS = /^(<|<=|>|>=|=|==|!=|<>|lt|le|gt|ge|eq|ne)$/;

export default defineTransform({
  id: "changed-calls",
  since: "8.0",
  runsFrom: "7.0",
  summary: "Report arguments that PHP's own functions now refuse, ignore or read differently.",
  example: { before: "assert('$count > 0');\nif (substr($line, 4) === false) {}" },
  holdsBack: ["the argument's value or type is unknown, or an argument is named or spread", ...PRECAUTIONS],
  ...reportCallForms([
    {
      callees: "preg_replace preg_filter",
      matches: ([pattern]) => /[^\w\s][a-zA-Z]*e[a-zA-Z]*$/.test(literalString(pattern) ?? ""),
      removed: "7.0",
      advice: "with the /e modifier fails. Use preg_replace_callback().",
    },
    {
      callees: "mb_ereg_replace mb_eregi_replace",
      matches: (args) => literalString(args[3])?.includes("e") === true,
      removed: "8.0",
      advice: "with the e option. Use mb_ereg_replace_callback().",
    },
    {
      callees: "assert",
      matches: ([claim]) => claim?.kind === "string" || claim?.kind === "template",
      changed: "8.0",
      advice: "no longer runs a string as code, so this one always holds. Write the expression itself.",
    },
    {
      callees: "define",
      matches: (args) => isLiteral(args[2], true),
      changed: "8.0",
      advice: "makes no case-insensitive constants. Drop the third argument and spell the name alike everywhere.",
    },
    {
      callees: "count sizeof",
      matches: ([value], file) => isScalarOrNull(value, file),
      removed: "8.0",
      advice: "of a value that is neither an array nor Countable. Test for what is meant, with strlen() or isset().",
    },
    {
      callees: "vsprintf vprintf",
      matches: ([, values], file) => isScalarOrNull(values, file),
      removed: "8.0",
      advice: "with values that are no array. Wrap them in one.",
    },
    {
      callees: "strpos strrpos stripos strripos strstr stristr strchr strrchr",
      matches: ([, needle]) => literalInteger(needle) !== undefined,
      changed: "8.0",
      advice: "reads an integer needle as digits, no longer as a character code. Wrap it in chr(), or quote it.",
    },
    {
      callees: "substr",
      matches: (_args, _file, call) => isComparedWithFalse(call),
      changed: "8.0",
      advice: "returns '' where it returned false, so this test has one outcome. Compare with '', or check the length.",
    },
    {
      callees: "substr iconv_substr array_splice",
      matches: (args, file) => args[2]?.kind === "null" && crosses("8.0", file),
      changed: "8.0",
      advice: "reads a length of null as up to the end, no longer as 0. Pass the length that is meant.",
    },
    {
      callees: "password_hash",
      matches: (args) => hasKey(args[2], "salt"),
      changed: "8.0",
      advice: "ignores the salt option, with a warning. Remove it.",
    },
    {
      callees: "stream_filter_append stream_filter_prepend",
      matches: ([, filter]) => literalString(filter) === "string.strip_tags",
      changed: "8.0",
      advice: "fails for the string.strip_tags filter, which is gone. Call strip_tags() on the data.",
    },
    {
      callees: "imagecropauto",
      matches: ([, mode]) => literalInteger(mode) === -1,
      removed: "8.0",
      advice: "with a mode of -1. Use IMG_CROP_DEFAULT.",
    },
    {
      callees: "call_user_func_array",
      matches: ([, args], file) => crosses("8.0", file) && hasStringKeys(args, file),
      changed: "8.0",
      advice: "passes string keys as argument names. Wrap the array in array_values().",
    },
    {
      callees: "version_compare",
      matches: (args) => !VERSION_OPERATORS.test(literalString(args[2]) ?? "<"),
      removed: "8.1",
      advice: "with an abbreviated operator. Write it in full.",
    },
    {
      callees: "FilesystemIterator::__construct",
      matches: ([, flags], file) => crosses("8.2", file) && lacksSkipDots(flags && file.text(flags)),
      changed: "8.2",
      advice: "lists . and .. unless the flags say otherwise. Add FilesystemIterator::SKIP_DOTS.",
    },
    {
      callees: "file",
      matches: ([, flags], file) => flags !== undefined && /\bFILE_APPEND\b/.test(file.text(flags)),
      removed: "8.3",
      advice: "with FILE_APPEND. Drop the flag, which did nothing.",
    },
    {
      callees: "range",
      matches: (args) => {
        const [start = 0, end = 0, step = 0] = args.map((arg) => literalInteger(arg) ?? NaN);
        return start < end && step < 0;
      },
      removed: "8.3",
      advice: "that rises by a negative step. Make the step positive.",
    },
    {
      callees: "str_getcsv",
      matches: (args) => args.slice(1, 3).some((character) => (literalString(character)?.length ?? 1) !== 1),
      removed: "8.4",
      advice: "with a separator or enclosure that is not one byte. Pass a single character.",
    },
    {
      callees: "php_uname",
      matches: ([mode]) => !/^[amnrsv]$/.test(literalString(mode) ?? "a"),
      removed: "8.4",
      advice: "with an unknown mode. Pass one of the letters a, m, n, r, s and v.",
    },
  ]),
});

function isScalarOrNull(value: Expression | undefined, file: TransformFile): boolean {
  if (!showsOtherThanArray(value, file)) return false;
  const type = file.typeOf(value);
  return type.is("null", "bool", "int", "float", "string") && !type.mayBeUndefined;
}

function isComparedWithFalse({ parent }: CallLike): boolean {
  if (parent?.kind !== "binary" || (parent.operator !== "===" && parent.operator !== "!==")) return false;
  return isLiteral(parent.left, false) || isLiteral(parent.right, false);
}

function hasStringKeys(args: Expression | undefined, file: TransformFile): boolean {
  if (args?.kind !== "array") return file.builtinName(args) === "compact";
  return args.items.some((item) => !isNumericString(literalString(item?.key) ?? "0"));
}

function lacksSkipDots(flags: string | undefined): boolean {
  return flags !== undefined && /^(\\?FilesystemIterator::\w+[\s|]*)+$/.test(flags) && !flags.includes("SKIP_DOTS");
}
