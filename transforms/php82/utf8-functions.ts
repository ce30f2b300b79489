import {
  defineFact,
  defineTransform,
  enclosingFunction,
  literalValue,
  php,
  type Call,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { mappedBuiltin } from "../shared/mapped-functions.js";

const ENCODINGS = new Map([
  ["utf8_encode", "'UTF-8', 'ISO-8859-1'"],
  ["utf8_decode", "'ISO-8859-1', 'UTF-8'"],
]);
const TESTS_FOR_MBSTRING = /(function_exists|is_callable)\s*\(\s*['"]\\*mb_|extension_loaded\s*\(\s*['"]mbstring/i;

/** A file that sets mbstring's substitute character and never puts a saved one back. */
const changesSubstitute = defineFact<true>({
  name: "changesSubstitute",
  collect(file, emit) {
    const values = file.callsNamed("mb_substitute_character").flatMap(({ args }) => args[0]?.value ?? []);
    if (values.length > 0 && values.every((value) => literalValue(value) !== undefined)) emit("", true);
  },
});

export default defineTransform({
  id: "utf8-functions",
  since: "8.2",
  summary: "Replace `utf8_encode` and `utf8_decode` with `mb_convert_encoding`.",
  description: `
    Unless composer.json requires mbstring, a finding says that it is needed now. Both decoders write \`?\` for what
    they cannot convert; for malformed UTF-8, such as an overlong sequence, mbstring may write more of them.`,
  example: {
    before: "$text = utf8_encode($latin);",
    after: "$text = mb_convert_encoding($latin, 'UTF-8', 'ISO-8859-1');",
  },
  holdsBack: [
    "the code around tests for mbstring, or the project polyfills it, so that this may be the way without it",
    "the project sets another substitute character, which decoding would then use",
  ],
  fixes: { deprecated: "8.2", advice: "Convert between ISO-8859-1 and UTF-8 with mb_convert_encoding() or iconv()." },
  facts: [changesSubstitute],
  calls: {
    utf8_encode: convertCall,
    utf8_decode: convertCall,
    array_map(call, file) {
      const { callback, name = "" } = mappedBuiltin(call, file) ?? {};
      const encodings = ENCODINGS.get(name);
      const convert = callback && encodings && converterFor(name, callback, file);
      if (!convert) return;
      file.replace(callback, php`static fn($text) => ${convert}((string) $text, ${encodings})`);
      mentionMbstring(callback, file);
    },
  },
});

function convertCall(call: Call, file: TransformFile): void {
  const [text, ...others] = call.args;
  if (!text || text.spread || others.length > 0) return file.skip(call, "it is not given one plain argument");
  const name = file.builtinName(call)!;
  const convert = converterFor(name, call, file);
  if (!convert) return;
  if (text.name) file.replaceText({ start: text.start, end: (text.value.parens ?? text.value).start }, "");
  file.replaceText(call.callee, convert);
  file.addArgument(call, ENCODINGS.get(name)!);
  mentionMbstring(call, file);
}

/** How to spell `mb_convert_encoding` there, or nothing after a skip. */
function converterFor(name: string, place: Node, file: TransformFile): string | void {
  const { project } = file;
  const around = file.text(enclosingFunction(place) ?? file.tree.program);
  if (project.declaresFunction("mb_convert_encoding") || TESTS_FOR_MBSTRING.test(around))
    return file.skip(place, "the code may run without mbstring");
  if (name === "utf8_decode" && project.facts(changesSubstitute, "").length > 0)
    return file.skip(place, "the project changes mbstring's substitute character");
  return file.spellBuiltin("mb_convert_encoding", place);
}

function mentionMbstring(place: Node, file: TransformFile): void {
  if (file.settings.requires?.some((name) => /^(ext-|symfony\/polyfill-)mbstring$/i.test(name))) return;
  file.report(place, "mb_convert_encoding() needs the mbstring extension; require ext-mbstring in composer.json.", {
    once: "mbstring",
  });
}
