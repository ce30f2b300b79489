import fc from "fast-check";
import { applyEdits } from "../../src/rewrite/edits.js";
import { parse, PhpSyntaxError, walk } from "../../src/syntax/index.js";
import { SAMPLES, SEED } from "../support/random-php.js";

const EVERY_OFFSET = `<?php // lead
function f() {
  /** doc */ $a = #[A(1)] static function ($b) use ($c): int { return (g($b)) + "x{$c->d()}"; };
  switch (new #[B] class(1) { /** m */ function m() { exit(A::b()); } }) { case 1: ?> html <?php }
  function inner() { return fn() => 1; }
}`;

function attempt(...given) {
  try {
    return parse(...given);
  } catch (error) {
    if (error instanceof PhpSyntaxError) return undefined;
    throw error;
  }
}

/** Every field of every node, with nodes as their places in a walk. */
function dump(tree) {
  if (!tree) return undefined;
  const places = new Map();
  walk(tree.program, (node) => void places.set(node, places.size));
  const kinds = new Set([...places.keys()].map(({ kind }) => kind));
  const buckets = [...kinds].map((kind) => tree.all(kind).toSorted((a, b) => a.end - b.end));
  const content = [[...places.keys()].map((node) => ({ ...node })), buckets, tree.comments];
  return JSON.stringify(content, (_, value) => places.get(value) ?? value);
}

function reparsed(tree, edits) {
  const source = applyEdits(tree.source, edits);
  const result = attempt(source, {}, { tree, edits });
  expect(dump(result)).toBe(dump(attempt(source)));
  return result;
}

test("an unedited block is taken over, with every offset in it moved", () => {
  const tree = parse(EVERY_OFFSET);
  const { body } = tree.program.body[0];
  expect(reparsed(tree, [{ start: 6, end: 6, text: "echo 1;" }]).program.body[1].body).toBe(body);
});

test("parsing after random edits gives the tree that a fresh parse gives", () => {
  const edit = fc.record({
    at: fc.nat(),
    cut: fc.constantFrom(0, 0, 0, 1),
    text: fc.constantFrom(" ", "\n", "/* c */", "/** d */", "", "{", "}", "//", "'", "?>", "match($a)"),
  });
  const property = fc.property(fc.nat(), fc.array(edit, { minLength: 1, maxLength: 3 }), (sample, wanted) => {
    const tree = attempt(SAMPLES[sample % SAMPLES.length]);
    fc.pre(tree !== undefined);
    const gaps = [...tree.source.matchAll(/\s/g)].map(({ index }) => index);
    const byStart = new Map(wanted.map((one) => [gaps[one.at % gaps.length], one]));
    const edits = [...byStart].map(([start, { cut, text }]) => ({ start, end: start + cut, text }));
    reparsed(
      tree,
      edits.sort((a, b) => a.start - b.start),
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 600 });
});
