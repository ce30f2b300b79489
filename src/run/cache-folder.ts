import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  read,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { hashOf } from "./sources.js";

const MOST_BYTES = 512_000_000;
const MOST_ENTRIES = 200;
const ENTRY_NAME = /^[\w-]{27}\.(index|plan|code)(\.\d+\.tmp)?$/;
const HASH_LENGTH = 27;
const PREAMBLE_LENGTH = HASH_LENGTH + 12;

export function cacheFolder(): string {
  const { PHPLIFT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (PHPLIFT_CACHE_DIR) return resolve(PHPLIFT_CACHE_DIR);
  const usual =
    process.platform === "darwin" ? join(homedir(), "Library", "Caches") : (LOCALAPPDATA ?? join(homedir(), ".cache"));
  return join(XDG_CACHE_HOME || usual, "phplift");
}

export interface CacheEntry<Header, Block = SharedArrayBuffer> {
  header: Header;
  blocks: Block[];
}

interface Contents<Header> {
  header: Header;
  blocks: { length: number; hash: string }[];
}

/**
 * An entry is a hash, a length, that much JSON, then blocks of memory. One that fails a check is as good as missing.
 * The blocks are read off this thread, and are under way when it returns.
 */
export async function readEntry<Header>(name: string): Promise<CacheEntry<Header> | undefined> {
  let file: number | undefined;
  try {
    const path = join(cacheFolder(), name);
    file = openSync(path, "r");
    const { size, mtimeMs } = fstatSync(file);
    const preamble = Buffer.alloc(PREAMBLE_LENGTH);
    readSync(file, preamble);
    const json = Buffer.alloc(Math.min(Number(preamble.toString("latin1", HASH_LENGTH)), size));
    readSync(file, json);
    if (hashOf(json) !== preamble.toString("latin1", 0, HASH_LENGTH)) return undefined;
    const { header, blocks } = JSON.parse(json.toString()) as Contents<Header>;
    let position = PREAMBLE_LENGTH + json.length;
    const views = await Promise.all(
      blocks.map(({ length }) => readBlock(file!, (position += length) - length, length)),
    );
    if (views.some((view, index) => hashOf(view) !== blocks[index]!.hash)) return undefined;
    if (Date.now() - mtimeMs > 3_600_000) ignoringFailure(() => utimesSync(path, new Date(), new Date()));
    return { header, blocks: views.map(({ buffer }) => buffer) };
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A read that fails or falls short shows in the block's hash. */
function readBlock(file: number, position: number, length: number): Promise<Buffer<SharedArrayBuffer>> {
  const view = Buffer.from(new SharedArrayBuffer(length));
  return new Promise((done) => read(file, view, 0, length, position, () => done(view)));
}

/** Does nothing if the cache cannot be written. */
export function writeEntry<Header>(
  name: string,
  { header, blocks }: CacheEntry<Header, SharedArrayBuffer | Buffer>,
): void {
  const folder = cacheFolder();
  const temporary = join(folder, `${name}.${process.pid}.tmp`);
  ignoringFailure(() => {
    const views = blocks.map((block) => (Buffer.isBuffer(block) ? block : Buffer.from(block)));
    const contents: Contents<Header> = {
      header,
      blocks: views.map((view) => ({ length: view.length, hash: hashOf(view) })),
    };
    const json = Buffer.from(JSON.stringify(contents));
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(temporary, hashOf(json) + String(json.length).padStart(PREAMBLE_LENGTH - HASH_LENGTH), {
      mode: 0o600,
    });
    for (const part of [json, ...views]) writeFileSync(temporary, part, { flag: "a" });
    renameSync(temporary, join(folder, name));
    prune(folder);
  });
  ignoringFailure(() => rmSync(temporary, { force: true }));
}

/** Drops the entries that were used longest ago. */
function prune(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => ENTRY_NAME.test(name))
    .flatMap((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      return stats ? { path: join(folder, name), size: stats.size, used: stats.mtimeMs } : [];
    })
    .sort((a, b) => b.used - a.used);
  let total = 0;
  entries.forEach(({ path, size }, index) => {
    total += size;
    if (total > MOST_BYTES || index >= MOST_ENTRIES) rmSync(path, { force: true });
  });
}

function ignoringFailure(work: () => void): void {
  try {
    work();
  } catch {
    // The cache is disposable.
  }
}
