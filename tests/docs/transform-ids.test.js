import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const launcher = fileURLToPath(new URL("../../bin/phplift.js", import.meta.url));
const listed = execFileSync(process.execPath, [launcher, "list"], { encoding: "utf8" }).match(/^\S+/gm);
const page = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), "utf8");

const rows = page("migration-guides")
  .split("\n")
  .map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  )
  .filter((cells) => cells.length === 3 && cells[0] !== "Item" && !cells[0].startsWith("---"))
  .map(([item, status, transforms]) => ({ item, status, ids: transforms.match(/[\w-]+/g) ?? [] }));

test.each([
  ["migration guides' page", rows.flatMap(({ ids }) => ids)],
  [
    "map of Rector's rules",
    page("rector")
      .split("## Rules")
      .slice(1)
      .join()
      .match(/(?<=`)[a-z][\w-]+(?=`)/g),
  ],
])("every transform that the %s names exists", (_, named) => {
  expect(named).not.toEqual([]);
  expect(named.filter((id) => !listed.includes(id))).toEqual([]);
});

test("an item names a transform just when one fixes or reports it", () => {
  const isCovered = (status) => /^(fixed|reported)/.test(status) && !status.endsWith("syntax error");
  expect(rows.filter(({ status, ids }) => isCovered(status) !== ids.length > 0)).toEqual([]);
});
