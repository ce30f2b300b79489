// Bundles src/ and transforms/ into dist/.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

function filesIn(folder) {
  const paths = readdirSync(join(root, folder), { recursive: true }).map(
    (path) => `${folder}/${path.replaceAll("\\", "/")}`,
  );
  return paths.filter((path) => /\.\w+$/.test(path)).sort();
}

const hash = createHash("sha1");
for (const path of ["src", "transforms", "data"].flatMap(filesIn))
  hash.update(path).update(readFileSync(join(root, path)));

// Each file right inside a version's folder is a transform; what they share lies deeper, or in transforms/shared.
const transforms = filesIn("transforms").filter((path) => /^transforms\/php\d+\/[^/]+\.ts$/.test(path));
const catalogue = `${transforms.map((path, index) => `import transform${index} from "./${path}";`).join("\n")}
  export default [${transforms.map((_, index) => `transform${index}`)}];`;

async function forBrowser(path) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [path],
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

const page = {
  markup: readFileSync(join(root, "src/report/html/page.html"), "utf8"),
  script: await forBrowser("src/report/html/page.ts"),
  style: await forBrowser("src/report/html/page.css"),
};

// src/build-modules.d.ts declares these.
const modules = {
  "phplift:transforms": { contents: catalogue, resolveDir: root },
  "phplift:page": { contents: JSON.stringify(page), loader: "json" },
};
const buildModules = {
  name: "build-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^phplift:/ }, ({ path }) => ({ path, namespace: "built" }));
    bundler.onLoad({ filter: /./, namespace: "built" }, ({ path }) => modules[path]);
  },
};

const dist = join(root, "dist");
for (const name of existsSync(dist) ? readdirSync(dist) : [])
  if (name !== "types") rmSync(join(dist, name), { recursive: true });

const define = { PHPLIFT_VERSION: JSON.stringify(manifest.version), PHPLIFT_BUILD: JSON.stringify(hash.digest("hex")) };
const forNode = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["yargs", "prettier", "@prettier/plugin-php", "@php-wasm/*"],
  define,
  plugins: [buildModules],
  logLevel: "warning",
};

// These share their chunks, so that a plugin gets the very classes that the worker has.
await build({
  ...forNode,
  entryPoints: {
    worker: "src/run/worker.ts",
    index: "src/index.ts",
    transform: "src/transform.ts",
    testing: "src/testing/index.ts",
    reference: "src/report/reference.ts",
  },
  outdir: "dist",
  splitting: true,
  format: "esm",
});

// The command line is one script, which is what V8 can cache the compiled code of: see src/cli/launch.ts.
const forScript = { ...forNode, format: "cjs", define: { ...define, "import.meta.url": "moduleUrl" } };
await build({
  ...forScript,
  entryPoints: ["src/cli/launch.ts"],
  outfile: "dist/launch.cjs",
  banner: { js: 'const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
const { outputFiles } = await build({
  ...forScript,
  entryPoints: ["src/cli/main.ts"],
  write: false,
});
// A cached script cannot import, so the launcher lends it a function that does.
const body = outputFiles[0].text.replaceAll(/\bimport\(/g, "importModule(");
writeFileSync(
  join(dist, "cli.cjs"),
  `(function (require, moduleUrl, importModule) { "use strict"; const module = {};\n${body}\nreturn module.exports; })`,
);
