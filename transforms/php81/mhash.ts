import { defineTransform, isWrittenForPhp7, positionalArguments, quoteString } from "phplift/transform";

/** By what follows `MHASH_`. Those that `hash` spells the same are in the patterns below. */
const RESPELLED = new Map([
  ["TIGER", "tiger192,3"],
  ...["TIGER128", "TIGER160", "HAVAL128", "HAVAL160", "HAVAL192", "HAVAL224", "HAVAL256"].map(
    (name) => [name, `${name.toLowerCase()},3`] as const,
  ),
]);
const CRYPTOGRAPHIC = /^(MD[245]|SHA(1|224|256|384|512)|RIPEMD(128|160|256|320)|GOST|WHIRLPOOL|SNEFRU256)$/;
const CHECKSUMS = /^(ADLER32|CRC32[BC]?|FNV1A?(32|64)|JOAAT|MURMUR3[ACF]|XXH(3|32|64|128))$/;

export default defineTransform({
  id: "mhash",
  since: "8.1",
  runsFrom: "5.4",
  summary: "Write `hash` or `hash_hmac`, with binary output, for `mhash`.",
  example: { before: "mhash(MHASH_SHA256, $body, 'secret');", after: "hash_hmac('sha256', $body, 'secret', true);" },
  holdsBack: [
    "the algorithm is not one of the `MHASH_` constants, or an argument is named or spread",
    "a checksum is given a key, which `hash_hmac` refuses",
  ],
  assumes: "a key of unknown type is not null, for which PHP 8's `mhash` makes a plain hash",
  fixes: {
    deprecated: "8.1",
    advice: "Replace `mhash` with `hash`, or `hash_hmac` if there is a key, and ask for binary output.",
  },
  calls: {
    mhash(call, file) {
      const [algorithm, data, key] = positionalArguments(call) ?? [];
      const constant = algorithm?.kind === "constant" ? file.constantNameOf(algorithm) : "";
      const name = /^MHASH_(\w+)$/.exec(constant)?.[1] ?? "";
      const takesKey = RESPELLED.has(name) || CRYPTOGRAPHIC.test(name);
      if (!algorithm || !data || !(takesKey || CHECKSUMS.test(name)))
        return file.skip(call, "the algorithm is not a known constant");
      if (key && !takesKey) return file.skip(call, "`hash_hmac` refuses this algorithm");
      const keyType = key && !isWrittenForPhp7(file) ? file.typeOf(key) : undefined;
      if (keyType?.mayBe("null") && keyType.isKnown) return file.skip(call, "the key can be null");
      if (keyType?.mayBe("null")) file.assume("the key is not null");
      file.replaceText(call.callee, file.spellBuiltin(key ? "hash_hmac" : "hash", call)!);
      file.replaceText(algorithm, quoteString(RESPELLED.get(name) ?? name.toLowerCase()));
      file.addArgument(call, "true");
    },
  },
});
