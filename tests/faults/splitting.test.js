import { OLD, Project } from "../support/project.js";
import { SAMPLES } from "../support/random-php.js";
import { HIERARCHY } from "../support/samples.js";

test("the output is byte for byte the same for any --jobs", () => {
  const inNamespace = (source, index) =>
    source.replace(/^<\?php\n(?!namespace|declare)/, `<?php\nnamespace N${index};\n`);
  const files = SAMPLES.filter((_, index) => index % 4 === 0).map((source, index) => [
    `${index}.php`,
    Buffer.from(inNamespace(source, index), "latin1"),
  ]);
  const project = new Project({ ...Object.fromEntries(files), ...HIERARCHY });
  const [first, ...others] = [1, 2, 5].map(
    (jobs) => project.run(`--php 8.5 --app --unsafe --dry-run --format json --no-cache --jobs ${jobs}`).stdout,
  );
  expect(JSON.parse(first).files.length).toBeGreaterThan(10);
  expect(others).toEqual([first, first]);
});

test("shards share out the files, each once, and a change across files stays in one", () => {
  const families = Array.from({ length: 6 }, (_, index) =>
    Object.entries(HIERARCHY).map(([name, text]) => [
      `${index}/${name}`,
      text.replace("\n", `\nnamespace N${index};\n`),
    ]),
  );
  const project = new Project(
    Object.fromEntries([...families.flat(), ...families.map((_, index) => [`${index}.php`, OLD])]),
  );
  const filesOf = (flags) => project.report(`--php 8.2 --app --dry-run ${flags}`).files;
  const shards = [1, 2, 3].map((index) => filesOf(`--shard ${index}/3`));
  const whole = filesOf("");
  expect(whole).toHaveLength(18);
  expect(shards.flat().sort((a, b) => (a.path < b.path ? -1 : 1))).toEqual(whole);
  for (const shard of shards) {
    const folders = (name) => shard.filter(({ path }) => path.endsWith(name)).map(({ path }) => path[0]);
    expect(shard.length).toBeLessThan(18);
    expect(folders("Admin.php")).toEqual(folders("Person.php"));
  }
});
