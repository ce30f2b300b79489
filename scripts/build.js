// Bundles src/ and transforms/ into dist/.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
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
const catalogue = {
  name: "catalogue",
  setup(bundler) {
    bundler.onResolve({ filter: /^phplift:transforms$/ }, () => ({ path: "transforms", namespace: "phplift" }));
    bundler.onLoad({ filter: /./, namespace: "phplift" }, () => ({
      resolveDir: root,
      contents: `${transforms.map((path, index) => `import transform${index} from "./${path}";`).join("\n")}
        export default [${transforms.map((_, index) => `transform${index}`)}];`,
    }));
  },
};

const dist = join(root, "dist");
for (const name of existsSync(dist) ? readdirSync(dist) : [])
  if (name !== "types") rmSync(join(dist, name), { recursive: true });

await build({
  absWorkingDir: root,
  entryPoints: {
    cli: "src/cli/main.ts",
    worker: "src/run/worker.ts",
    index: "src/index.ts",
    transform: "src/transform.ts",
    testing: "src/testing/index.ts",
    reference: "src/report/reference.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["yargs", "prettier", "@prettier/plugin-php", "@php-wasm/*"],
  define: { PHPLIFT_VERSION: JSON.stringify(manifest.version), PHPLIFT_BUILD: JSON.stringify(hash.digest("hex")) },
  plugins: [catalogue],
  logLevel: "warning",
});
