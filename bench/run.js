// npm run bench -- [folder] [--no-rivals] [--no-scale] [--runs N]. docs/performance.md gives the method.
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { copiedCodebase, debianCodebase, longFile, namespacedCopies, phpFilesIn } from "./codebases.js";
import { measureOnce, mediansOf } from "./measure.js";
import { install, RIVALS } from "./rivals.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "no-rivals": { type: "boolean" },
    "no-scale": { type: "boolean" },
    runs: { type: "string", default: "3" },
  },
});
// These add to every start of Node, and would flatter the ratios to `node -e 0`.
delete process.env.NODE_OPTIONS;
delete process.env.NODE_EXTRA_CA_CERTS;
const runs = Number(flags.runs);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const home = join(tmpdir(), "phplift-bench");
const [cache, output, fileList] = ["cache", "output.txt", "files.json"].map((name) => join(home, name));
const LARGEST_PROJECT = 50_000;
const RIVAL_SECONDS = 600;

const node = (args, cwd) => measureOnce(process.execPath, args, { cwd, output, env: { PHPLIFT_CACHE_DIR: cache } });

async function phplift(cwd, { paths = ["."], isCold = false } = {}) {
  if (isCold) rmSync(cache, { recursive: true, force: true });
  const run = await node([here("../bin/phplift.js"), ...paths, "--php", "8.5", "--dry-run"], cwd);
  if (run.code !== 0 && run.code !== 1) throw new Error(`phplift failed:\n${run.stderr}`);
  return { ...run, stdout: "", changed: run.stdout.match(/^--- .*\n\+\+\+ /gm)?.length ?? 0 };
}

const cold = async (cwd, count = runs) => (await mediansOf(count, () => phplift(cwd, { isCold: true })))[0];

function table(title) {
  console.log(
    `\n${title}\n\n| Run | Seconds | Peak MB | Files changed | Time ratio |\n| --- | ---: | ---: | ---: | --- |`,
  );
}

function row(label, { seconds, memory, changed = "" }, ...others) {
  const ratios = others.map(([name, other]) => `${(seconds / other.seconds).toFixed(2)}x ${name}`).join(", ");
  console.log(
    `| ${label} | ${seconds.toFixed(seconds < 1 ? 3 : 2)} | ${memory ? Math.round(memory / 1e6) : ""} | ${changed} | ${ratios} |`,
  );
}

/** As on a commit: five files from across the project, each edited since the cache saw it. */
async function idleAndFiveFiles(folder, files) {
  const paths = [1, 3, 5, 7, 9].map((tenth) => files[Math.floor((files.length * tenth) / 10)]);
  const texts = paths.map((path) => readFileSync(join(folder, path), "latin1"));
  const save = (edit) =>
    paths.forEach((path, index) => writeFileSync(join(folder, path), edit(texts[index]), "latin1"));
  try {
    return await mediansOf(
      runs * 5,
      () => node(["-e", "0"]),
      (run) => {
        save((text) => text.replace("<?php", `<?php /* edit ${run} */`));
        return phplift(folder, { paths });
      },
    );
  } finally {
    save((text) => text);
  }
}

async function rival(tool, coldRun) {
  const { problem, folder, version, args } = install(tool, home);
  if (problem) return console.log(`| ${tool.name} could not be installed: ${problem} | | | | |`);
  const env = { BENCH_FILES: fileList };
  const run = await measureOnce("php", args, { cwd: folder, output, env, limit: RIVAL_SECONDS });
  if (run.isStopped) return console.log(`| ${tool.name} ${version} stopped after ${RIVAL_SECONDS} s | | | | |`);
  const report = /^\{[^]*/m.exec(run.stdout)?.[0];
  if (!report) return console.log(`| ${tool.name} ${version} failed with exit ${run.code} | | | | |`);
  row(`${tool.name} ${version}`, { ...run, changed: tool.changed(JSON.parse(report)) }, ["cold", coldRun]);
}

async function compare({ name, folder }) {
  const files = phpFilesIn(folder);
  const paths = files.map((path) => join(folder, path));
  writeFileSync(fileList, JSON.stringify(paths));
  table(
    `${name}: ${files.length} files, ${(paths.reduce((sum, path) => sum + statSync(path).size, 0) / 1e6).toFixed(1)} MB outside vendor/`,
  );
  // The cache trusts a file's times only once they are two seconds old.
  await setTimeout(2100);
  const [baseline, coldRun] = await mediansOf(
    runs,
    () => node([here("baseline.js"), fileList]),
    () => phplift(folder, { isCold: true }),
  );
  const [warm] = await mediansOf(runs, () => phplift(folder));
  const [idle, five] = await idleAndFiveFiles(folder, files);
  row("baseline", baseline);
  row("phplift, cold", coldRun, ["baseline", baseline]);
  row("phplift, warm", warm, ["cold", coldRun]);
  row("node -e 0", idle);
  row("phplift, five edited files", five, ["node -e 0", idle]);
  for (const tool of flags["no-rivals"] ? [] : RIVALS) await rival(tool, coldRun);
}

async function scale({ name, folder }) {
  table(`Scale, cold, on namespaced copies of ${name}`);
  const [files, scratch] = [phpFilesIn(folder), join(home, "copies")];
  const once = await cold(namespacedCopies(folder, files, 1, scratch));
  row(`${files.length} files`, once);
  for (const copies of new Set([10, Math.ceil(LARGEST_PROJECT / files.length)])) {
    row(
      `${copies} copies, ${copies * files.length} files`,
      await cold(namespacedCopies(folder, files, copies, scratch), 1),
      ["one copy", once],
    );
  }
  const long = (methods, edited) => {
    rmSync(scratch, { recursive: true, force: true });
    mkdirSync(scratch);
    writeFileSync(join(scratch, "long.php"), longFile(methods, edited));
    return cold(scratch);
  };
  const [short, longer] = [await long(2000, 2000), await long(20_000, 2000)];
  const busier = await long(20_000, 20_000);
  row("one file, 2,000 methods, all edited", short);
  row("20,000 methods, 2,000 edited", longer, ["the short file", short]);
  row("20,000 methods, all edited", busier, ["the short file", short], ["a tenth of the edits", longer]);
}

mkdirSync(home, { recursive: true });
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
const given = positionals[0] && copiedCodebase(resolve(process.env.INIT_CWD ?? ".", positionals[0]), home);
const codebases = given ? [given] : ["wordpress", "mediawiki"].map((name) => debianCodebase(name, home));
for (const codebase of codebases) await compare(codebase);
if (!flags["no-scale"]) await scale(codebases.at(-1));
