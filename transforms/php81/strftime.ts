import {
  argumentFor,
  defineTransform,
  literalString,
  quoteString,
  type Call,
  type TransformFile,
} from "phplift/transform";

/** The conversions that `date` writes the same in every locale and time zone. */
// prettier-ignore
const CONVERSIONS = new Map(Object.entries({
  Y: "Y", y: "y", m: "m", d: "d", H: "H", I: "h", M: "i", S: "s", u: "N", w: "w", V: "W", G: "o", z: "O",
  F: "Y-m-d", D: "m/d/y", T: "H:i:s", R: "H:i", n: "\n", t: "\t", "%": "%",
}));

export default defineTransform({
  id: "strftime",
  since: "8.1",
  runsFrom: "5.3",
  summary: "Write `date` and `gmdate` for `strftime` and `gmstrftime` with a literal format that no locale changes.",
  example: { before: "strftime('%Y-%m-%dT%H:%M', $time);", after: "date('Y-m-d\\TH:i', $time);" },
  holdsBack: [
    "the format is computed, or empty, for which `strftime` gives false",
    "the format names days or months, or has another conversion that depends on the locale or that `date` lacks",
  ],
  fixes: {
    deprecated: "8.1",
    advice: "Format the time with `date`, or with `IntlDateFormatter` where it must follow the locale.",
  },
  calls: {
    strftime: (call, file) => convert(call, "date", file),
    gmstrftime: (call, file) => convert(call, "gmdate", file),
  },
});

function convert(call: Call, successor: string, file: TransformFile): void {
  const literal = argumentFor(call, 0, "format")?.value;
  const format = literalString(literal);
  if (!literal || !format) return file.skip(call, "the format is computed or empty");
  const pieces = format.match(/%.?|[^%]/gs)!.map(translate);
  if (pieces.includes(undefined))
    return file.skip(call, "the format depends on the locale, or `date` has no match for it");
  file.replaceText(call.callee, file.spellBuiltin(successor, call)!);
  file.replaceText(literal, quoteString(pieces.join("")));
}

function translate(piece: string): string | undefined {
  return piece[0] === "%" ? CONVERSIONS.get(piece.slice(1)) : piece.replace(/[a-z\\]/i, "\\$&");
}
