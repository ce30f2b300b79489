import fc from "fast-check";
import { Project } from "../support/project.js";
import { mutatedPhp, SAMPLES, SEED } from "../support/random-php.js";

function projectOf(sources) {
  return new Project(
    Object.fromEntries(sources.map((source, index) => [`${index}.php`, Buffer.from(source, "latin1")])),
  );
}

const mutated = fc.sample(mutatedPhp, { seed: SEED, numRuns: 1500 });

test("with no transform, any file comes back byte for byte", () => {
  const bytes = fc
    .sample(fc.uint8Array({ maxLength: 60 }), { seed: SEED, numRuns: 200 })
    .map((array) => Buffer.from(array).toString("latin1"));
  const project = projectOf([...mutated, ...bytes, ...bytes.map((text) => `<?php ${text}`)]);
  const before = project.snapshot();
  expect(project.report("--php 8.5 --only canonical-casts --skip canonical-casts").files).toEqual([]);
  expect(project.snapshot()).toEqual(before);
});

test("no transform fails on mutated PHP, or on a project in which every name clashes", () => {
  const project = projectOf([...mutated, ...SAMPLES]);
  const all = project.run("list").stdout.match(/^\S+/gm).join();
  const { files, errors } = project.report(`--php 8.5 --dry-run --unsafe --app --only ${all}`);
  expect(errors.filter(({ message }) => !message.startsWith("syntax error"))).toEqual([]);
  expect(files.length).toBeGreaterThan(100);
});
