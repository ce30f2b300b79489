import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp() {
  process.env.PHPLIFT_TEST_DIR = realpathSync(mkdtempSync(join(tmpdir(), "phplift-tests-")));
  process.env.PHPLIFT_CACHE_DIR = join(process.env.PHPLIFT_TEST_DIR, "cache");
}
