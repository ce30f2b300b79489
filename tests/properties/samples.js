// Random functions, each with one pattern inside other expressions, and the program that calls them.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { NAMES, OPERANDS, parameters, weighted } from "./operands.js";
import { BINDS, EXPRESSIONS, STATEMENTS } from "./patterns.js";

const HARNESS = readFileSync(new URL("harness.php", import.meta.url), "utf8");
const HOLE = /%([a-z]+)\d?/g;

/** Code around `@@`, the loosest operator that can stand there bare, and how tightly the result binds. */
const SURROUNDINGS = [
  ["!@@", BINDS.unary, BINDS.unary],
  ["(string) @@", BINDS.unary, BINDS.unary],
  ["@@ . %string", BINDS.unary, BINDS.comparison],
  ["%int + @@", BINDS.unary, BINDS.comparison],
  ["@@ ** 2", BINDS.primary, BINDS.comparison],
  ["@@ == %any", BINDS.unary, BINDS.comparison],
  ["%any !== @@", BINDS.unary, BINDS.comparison],
  ["@@ && %any", BINDS.comparison, BINDS.logical],
  ["%any || @@", BINDS.comparison, BINDS.logical],
  ["@@ ?? %any", BINDS.logical, BINDS.ternary],
  ["%place ?? @@", BINDS.logical, BINDS.ternary],
  ["@@ ? %any : %any2", BINDS.logical, BINDS.ternary],
  ["%any ? @@ : %any2", BINDS.assignment, BINDS.ternary],
  ["%any ?: @@", BINDS.logical, BINDS.ternary],
  ["%place = @@", BINDS.assignment, BINDS.assignment],
  ["(@@ and %any)", BINDS.assignment, BINDS.primary],
  ["[%any, @@, %any2]", BINDS.assignment, BINDS.primary],
  ["trace(@@)", BINDS.assignment, BINDS.primary],
  ["empty(@@)", BINDS.assignment, BINDS.primary],
  ["((@@)['k'] ?? 0)", BINDS.assignment, BINDS.primary],
];

/** The text with an operand in each hole. */
function filled(text, operands) {
  const holes = Object.fromEntries([...text.matchAll(HOLE)].map(([hole, kind]) => [hole, operands[kind]]));
  return fc.record(holes).map((chosen) => text.replace(HOLE, (hole) => chosen[hole]));
}

function instanceOf(patterns, operands) {
  return fc
    .constantFrom(...patterns)
    .chain((pattern) => filled(pattern.text, operands).map((text) => ({ ...pattern, text })));
}

const nested = instanceOf(EXPRESSIONS, OPERANDS).map(({ text }) => `(${text})`);
const operands = { ...OPERANDS, any: weighted([8, OPERANDS.any], [1, nested]) };

function surrounded(inner) {
  return fc.tuple(inner, fc.constantFrom(...SURROUNDINGS)).chain(([{ id, text, level }, [around, loosest, result]]) =>
    filled(around, OPERANDS).map((outer) => ({
      id,
      text: outer.replace("@@", () => (level < loosest ? `(${text})` : text)),
      level: result,
    })),
  );
}

const bare = instanceOf(EXPRESSIONS, operands);
const expression = weighted([1, bare], [2, surrounded(bare)], [1, surrounded(surrounded(bare))]);
const body = weighted(
  [3, expression.map(({ id, text }) => ({ id, text: `$result = ${text};` }))],
  [1, instanceOf(STATEMENTS, operands)],
);

/** `id` is the transform that the sample is for. */
export const sample = fc.tuple(body, parameters).map(([{ id, text }, list]) => ({
  id,
  code: `(${list.map((parameter) => parameter.text).join(", ")}) {\n${text}\nreturn [$result ?? null, ${NAMES.join(", ")}];\n}`,
  calls: list[0].values.map((_, call) => list.map(({ values }) => values[call]).join(", ")),
}));

/** It prints one line for each call of each sample, in order. */
export function programOf(samples) {
  const functions = samples.map(({ code }, index) => `function sample${index}${code}\n`);
  const calls = samples.flatMap(({ calls }, index) =>
    calls.map((values) => `observe('sample${index}', [${values}]);\n`),
  );
  return `${HARNESS}${functions.join("")}// Calls\n${calls.join("")}`;
}

/** Each sample's text in a program, upgraded or not, and the lines that it spans. */
export function samplesIn(program) {
  const [harness, ...texts] = program.slice(0, program.indexOf("// Calls\n")).split(/^(?=function sample\d)/m);
  let line = harness.split("\n").length;
  return texts.map((text) => ({ text, firstLine: line, lastLine: (line += text.split("\n").length - 1) - 1 }));
}
