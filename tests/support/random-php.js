import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { ROOT } from "./project.js";

export const SEED = Number(process.env.PHPLIFT_SEED ?? 85);

const FIXTURES = join(ROOT, "test-fixtures");

/** Every PHP file in the fixtures, one character a byte. */
export const SAMPLES = readdirSync(FIXTURES, { recursive: true })
  .filter((name) => name.endsWith(".fixture"))
  .sort()
  .flatMap((name) => readFileSync(join(FIXTURES, name), "latin1").split(/^(?:---|\+\+\+) \S.*\n/m))
  .filter((text) => text.includes("<?"));

const SPLINTERS = [
  "",
  "{",
  "}",
  "(",
  ")",
  "[",
  '"',
  "'",
  "`",
  "${",
  "{$",
  "/*",
  "#[",
  "?>",
  "<?php ",
  "<<<A\n",
  "\nA",
  "\\",
  "\0",
  "\xff",
  "\r",
  "fn",
  "::",
  "...",
];

const mutation = fc.record({
  at: fc.nat(),
  cut: fc.constantFrom(0, 1, 2, 20, Infinity),
  splinter: fc.constantFrom(...SPLINTERS),
});

export const mutatedPhp = fc
  .tuple(fc.nat(), fc.array(mutation, { minLength: 1, maxLength: 3 }))
  .map(([sample, mutations]) =>
    mutations.reduce(
      (text, { at, cut, splinter }) => {
        const start = at % (text.length + 1);
        return text.slice(0, start) + splinter + text.slice(start + cut);
      },
      SAMPLES[sample % SAMPLES.length],
    ),
  );
