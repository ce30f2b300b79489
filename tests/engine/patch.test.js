import { applyPatch as applyWithLibrary } from "diff";
import fc from "fast-check";
import { applyEdits } from "../../src/rewrite/edits.js";
import { History } from "../../src/rewrite/history.js";
import { mergeTexts } from "../../src/rewrite/merge.js";
import { applyPatch, editsBetween, makePatch } from "../../src/rewrite/patch.js";
import { SEED } from "../support/random-php.js";

const text = (maxLength) =>
  fc
    .array(fc.constantFrom("a", "b", "\n", "\n", " ", "\\", "-", "\xe9"), { maxLength, size: "max" })
    .map((parts) => parts.join(""));
const rounds = fc.array(fc.array(fc.tuple(fc.nat(40), fc.nat(6), text(5)), { maxLength: 4 }), { maxLength: 4 });
const check = (property) => fc.assert(property, { seed: SEED, numRuns: 1500 });

function editsIn(source, steps) {
  let at = 0;
  return steps.map(([gap, length, inserted]) => {
    const start = Math.min(at + gap, source.length);
    return { start, end: (at = Math.min(start + length, source.length)), text: inserted };
  });
}

test("the patch for any rounds of edits leads to their result, and back", () => {
  check(
    fc.property(text(120), rounds, (before, steps) => {
      const history = new History();
      const after = steps.reduce((source, step) => {
        const edits = editsIn(source, step);
        history.add(edits);
        return applyEdits(source, edits);
      }, before);
      const patch = makePatch(before, after, history.regions());
      expect([applyPatch(before, patch), applyPatch(after, patch, "backward")]).toEqual([after, before]);
      expect(patch === "").toBe(before === after);
      if (patch) expect(applyWithLibrary(before, `--- a\n+++ b\n${patch}`)).toBe(after);
    }),
  );
});

test("the edits between two texts turn one into the other", () => {
  check(fc.property(text(60), text(60), (before, after) => applyEdits(before, editsBetween(before, after)) === after));
});

test.each([
  ["a\nb\nc\n", "A\nb\nc\n", "a\nB\nc\n", "A\nB\nc\n"],
  ["f(a, b)\n", "f(A, b)\n", "f(a, B)\n", "f(A, B)\n"],
  ["m\n", "mine\nm\n", "#[O]\nm\n", "mine\n#[O]\nm\n"],
  ["m\nz\n", "#[O]\nm\nZ\n", "#[O]\nm\nz\n", "#[O]\nm\nZ\n"],
  ["f(a)\n", "f(b)\n", "f(c)\n", undefined],
  ["a\nb c\nd\n", "a\nb C\nd\n", "a\nd\n", undefined],
])("merging %j", (base, edited, fixed, merged) => {
  expect(mergeTexts(base, edited, fixed)).toBe(merged);
});
