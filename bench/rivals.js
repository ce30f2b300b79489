// Rector and PHP-CS-Fixer, installed with Composer in the benchmark's own folder. Both run in parallel, without cache.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

// Left to itself, PHP-CS-Fixer keeps a core free, and so runs one process on two cores.
const CORES = availableParallelism();
const FILES = "json_decode(file_get_contents(getenv('BENCH_FILES')))";

export const RIVALS = [
  {
    name: "Rector",
    package: "rector/rector",
    config: `<?php return Rector\\Config\\RectorConfig::configure()
      ->withPaths(${FILES})
      ->withPhpSets(php85: true)
      ->withPhpVersion(80500)
      ->withParallel(3600, ${CORES})
      ->withCache(__DIR__ . '/cache');`,
    args: [
      "vendor/bin/rector",
      "process",
      "--dry-run",
      "--clear-cache",
      "--no-progress-bar",
      "--memory-limit=-1",
      "--output-format=json",
    ],
    changed: (report) => report.totals.changed_files,
  },
  {
    name: "PHP-CS-Fixer",
    package: "php-cs-fixer/shim",
    config: `<?php return (new PhpCsFixer\\Config())
      ->setFinder(array_map(fn ($path) => new SplFileInfo($path), ${FILES}))
      ->setRules(['@PHP8x5Migration' => true, '@PHP8x5Migration:risky' => true])
      ->setRiskyAllowed(true)
      ->setUsingCache(false)
      ->setParallelConfig(new PhpCsFixer\\Runner\\Parallel\\ParallelConfig(${CORES}, processTimeout: 3600));`,
    args: ["vendor/bin/php-cs-fixer", "fix", "--dry-run", "--diff", "--format=json", "--no-interaction"],
    changed: (report) => report.files.length,
  },
];

/** Its folder, version and arguments for php; or why it cannot be installed. */
export function install(rival, home) {
  const folder = join(home, rival.name);
  const metadata = join(folder, "vendor", "composer", "installed.json");
  if (!existsSync(metadata)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "composer.json"), JSON.stringify({ require: { [rival.package]: "*" } }));
    const env = { ...process.env, COMPOSER_ALLOW_SUPERUSER: "1" };
    const { error, status, stderr } = spawnSync("composer", ["update", "--no-interaction"], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    if (status !== 0) return { problem: error?.message ?? stderr.trim().split("\n").at(-1) };
  }
  writeFileSync(join(folder, "config.php"), rival.config);
  const { version } = JSON.parse(readFileSync(metadata, "utf8")).packages.find(({ name }) => name === rival.package);
  return { folder, version, args: ["-d", "memory_limit=-1", ...rival.args, "--config=config.php"] };
}
