import fc from "fast-check";
import { childrenOf, isExpression, LIMITS, parse, PhpSyntaxError, walk } from "../../src/syntax/index.js";
import { runPhp } from "../support/product.js";
import { mutatedPhp, SAMPLES, SEED } from "../support/random-php.js";

function attempt(source, options) {
  try {
    return parse(source, options);
  } catch (error) {
    if (error instanceof PhpSyntaxError) return error;
    throw error;
  }
}

describe("operators bind as on real PHP", () => {
  const INFIX = "or xor and ?? || && | ^ & == === != <> <=> < >= . << >> + - * / % ** ?: = += ??=".split(" ");
  const PREFIX = ["!", "-", "~", "@", "(int)", "clone", "print", "include", "yield", "yield from", "throw"];
  const operand = fc
    .tuple(
      fc.array(fc.constantFrom(...PREFIX), { maxLength: 2 }),
      fc.constantFrom("$a", "$b[0]", "$c instanceof D", "$e++", "$f"),
    )
    .map(([prefixes, core]) => [...prefixes, core].join(" "));
  const expression = (infix) =>
    fc
      .tuple(operand, fc.array(fc.tuple(fc.constantFrom(...infix, "? $t :"), operand), { minLength: 1, maxLength: 3 }))
      .map(([first, rest]) => [first, ...rest.flat()].join(" "));

  /** With parentheses around every operator, so that the text shows how our parser read it. */
  function explicit(tree, node) {
    let [text, done] = ["", node.start];
    for (const child of childrenOf(node))
      [text, done] = [text + tree.source.slice(done, child.start) + explicit(tree, child), child.end];
    text += tree.source.slice(done, node.end);
    return isExpression(node) && !["variable", "offset", "integer"].includes(node.kind) ? `(${text})` : text;
  }

  test.each([
    ["7.4", INFIX],
    ["8.5", [...INFIX, "|>"]],
  ])("%s", async (version, infix) => {
    const sources = fc
      .sample(expression(infix), { seed: SEED, numRuns: 1500 })
      .filter((source) => version !== "7.4" || !source.includes("throw"));
    const readings = sources.map((source) => {
      const tree = attempt(`<?php ${source};`, { legacyConcat: version === "7.4" });
      return tree instanceof PhpSyntaxError ? "refused +" : explicit(tree, tree.program.body[0].expression);
    });
    // A failed assertion prints its syntax tree, and PHP compiles no further than `false &&`.
    const { output } = await runPhp(
      version,
      `<?php
      ini_set('assert.exception', '1');
      function tree($code) {
        try { @eval("(function () { assert(false && ($code)); })();"); } catch (ParseError $error) { return 'refused'; } catch (AssertionError $error) { return $error->getMessage(); }
      }
      echo json_encode(array_map('tree', json_decode(<<<'JSON'\n${JSON.stringify([...sources, ...readings])}\nJSON)));`,
    );
    const trees = JSON.parse(output);
    expect(trees.filter((tree) => tree?.startsWith("assert(")).length).toBeGreaterThan(sources.length);
    expect(sources.filter((_, index) => trees[index] !== trees[sources.length + index])).toEqual([]);
  });
});

test("on truncated and mutated PHP it returns a tree or reports an error", () => {
  let parsed = 0;
  fc.assert(
    fc.property(mutatedPhp, (source) => {
      const result = attempt(source);
      if (result instanceof PhpSyntaxError) expect(result.offset).toBeLessThanOrEqual(source.length);
      else parsed++;
    }),
    { seed: SEED, numRuns: 3000 },
  );
  expect(parsed).toBeGreaterThan(100);
});

test("every node lies inside its parent", () => {
  const strays = [];
  for (const source of SAMPLES) {
    const tree = attempt(source);
    if (tree instanceof PhpSyntaxError) continue;
    walk(tree.program, ({ kind, start, end, parent }) => {
      if (start > end || (parent && (start < parent.start || end > parent.end)))
        strays.push(`${kind}: ${source.slice(start, end)}`);
    });
  }
  expect(strays).toEqual([]);
});

test.each([
  ["match (", "$a", ") { 1 => 2 }"],
  ["clone (", "$a", ")"],
  ["f(#[A(", "1", ")] fn() => 1)"],
])("nested look-aheads do not multiply: %s", (opening, core, closing) => {
  expect(parse(`<?php ${opening.repeat(60)}${core}${closing.repeat(60)};`).program.body).toHaveLength(1);
});

test("refuses what is nested past the limit", () => {
  const depth = LIMITS.nesting + 1;
  expect(attempt(`<?php ${"[".repeat(depth)}${"]".repeat(depth)};`)).toMatchObject({ isPastLimit: true });
});
