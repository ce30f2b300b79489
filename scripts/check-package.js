// Installs phplift outside the checkout and runs its main job there: from npm pack's tarball, or with --git from HEAD.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const home = mkdtempSync(join(tmpdir(), "phplift package "));
const env = { ...process.env, PHPLIFT_CACHE_DIR: join(home, "cache") };
const npm = (args, cwd = home) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
const node = (...args) => spawnSync(process.execPath, args, { cwd: home, env, encoding: "utf8" });
const phplift = (...args) => node("node_modules/phplift/bin/phplift.js", ...args);

const CONSUMER = `
import { defineTransform, upgradeSource, type Report } from "phplift";
import { php } from "phplift/transform";
export const rule = defineTransform({
  id: "rule", since: "8.0", summary: "", example: { before: "" },
  visit: { cast: (cast, file) => file.replace(cast, php\`\${cast.operand}\`) },
});
const report: Report = await upgradeSource("<?php (integer) 1;", { php: "8.5" });
console.log(report.files[0]?.changes[0]?.id);
// @ts-expect-error There is no such version.
export const wrong = () => upgradeSource("", { php: "6.0" });
`;

try {
  const source = process.argv.includes("--git")
    ? `git+${pathToFileURL(root)}`
    : // As pre-commit does, this takes all that npm prints for the name.
      join(home, npm(["pack", "--pack-destination", home], root).trim());
  writeFileSync(join(home, "package.json"), '{ "type": "module" }');
  npm(["install", "--no-audit", "--no-fund", source]);

  const shipped = readdirSync(join(home, "node_modules", "phplift"), { recursive: true });
  assert.deepEqual(
    shipped.filter((path) => /^(tests?|test-fixtures|examples|src)\b|\.(fixture|test\.js)$/.test(path)),
    [],
  );
  assert.match(npm(["exec", "--no", "--", "phplift", "--version"]), /^\d+\.\d+\.\d+/);
  assert.match(phplift("--help").stdout, /Examples:/);

  cpSync(join(root, "examples", "shop"), join(home, "shop"), { recursive: true });
  assert.match(phplift("shop", "--php", "8.5", "--dry-run", "--format", "html").stdout, /^<!doctype html>/);
  const upgrade = phplift("shop", "--php", "8.5", "--jobs", "2", "--print", "file");
  assert.equal(upgrade.status, 0, upgrade.stderr);
  assert.match(readFileSync(join(home, "shop", "src", "Money.php"), "utf8"), /final readonly class Money/);
  assert.equal(phplift("shop", "--php", "8.5", "--dry-run").status, 0);

  writeFileSync(join(home, "consumer.ts"), CONSUMER);
  const types = ["--typeRoots", join(root, "node_modules", "@types"), "--types", "node"];
  const compiled = node(
    join(root, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    ...types,
    "consumer.ts",
  );
  assert.equal(compiled.stdout, "");
  assert.equal(node("consumer.js").stdout, "canonical-casts\n");
  console.log("The installed package works.");
} finally {
  rmSync(home, { recursive: true, force: true });
}
