import { existsSync } from "node:fs";
import { join } from "node:path";
import type { PhpVersion } from "../analysis/versions.js";
import { objectAt, type Composer } from "../project/composer.js";
import { InstalledPackages } from "../project/installed-packages.js";
import type { JsonFile } from "../project/json-file.js";
import { allowsVersion } from "../project/php-constraint.js";
import { applyEdits, type Edit } from "../rewrite/edits.js";
import { History } from "../rewrite/history.js";
import { makePatch } from "../rewrite/patch.js";
import { indentationAt, lineBreakAt, LineMap, startsLine, toBytes } from "../syntax/index.js";
import type { Job } from "./job.js";
import type { BeforeAndAfter, FileResult, FindingRecord, Place } from "./results.js";
import { hashOf } from "./sources.js";

export const REQUIREMENT_ID = "composer-requirement";
export const PACKAGES_ID = "composer-packages";

/** What composer.json has to do with the target: a raised requirement, packages that refuse it, and notices. */
export function checkComposer(job: Job): { result?: FileResult; notices: string[] } {
  const { composer } = job;
  if (!composer) return { notices: job.updateComposer ? ["There is no composer.json to update."] : [] };
  const { target } = job.profiles[0]!;
  const { file, lowestPhp, phpConstraint } = composer;
  const allowsOlder = lowestPhp === undefined || lowestPhp < target;
  const edit = job.updateComposer && allowsOlder ? requirementEdit(composer, target) : undefined;
  const notices = edit ? noticesOnRaising(job.root, file, target) : [];
  if (!edit && allowsOlder && phpConstraint !== undefined) {
    notices.push(
      `${file.name} requires PHP "${phpConstraint}", which allows versions below ${target}. --update-composer raises it.`,
    );
  }
  const before = toBytes(file.text);
  const history = new History();
  if (edit) history.add([edit]);
  const after = edit ? applyEdits(before, [edit]) : before;
  const placesAt = (offset: number): BeforeAndAfter<Place> => [
    placeAt(before, offset),
    placeAt(after, history.finalOffset({ round: 0, offset })),
  ];
  const findings = job.coversFolders ? packageFindings(composer, target, placesAt) : [];
  if (!edit)
    return {
      result: findings.length > 0 ? { path: "composer.json", changes: [], skips: [], findings } : undefined,
      notices,
    };
  const patch = {
    hunks: makePatch(before, after, history.regions()),
    hashes: [hashOf(before), hashOf(after)] as BeforeAndAfter<string>,
  };
  const { line } = placeAt(before, edit.start);
  const change = {
    id: REQUIREMENT_ID,
    tier: "opt-in" as const,
    round: 0,
    lines: [line, line] as BeforeAndAfter<number>,
  };
  return { result: { path: "composer.json", patch, changes: [change], skips: [], findings }, notices };
}

function byteOffset(file: JsonFile, offset: number): number {
  return Buffer.byteLength(file.text.slice(0, offset));
}

function placeAt(text: string, offset: number): Place {
  const map = new LineMap(text);
  return {
    line: map.lineOf(offset),
    column: map.columnOf(offset),
    code: text.split("\n")[map.lineOf(offset) - 1]!.trim().slice(0, 240),
  };
}

function requirementEdit({ file, phpConstraint }: Composer, target: PhpVersion): Edit {
  const { text } = file;
  const edit = (start: number, end: number, inserted: string): Edit => ({
    start: byteOffset(file, start),
    end: byteOffset(file, end),
    text: inserted,
  });
  const isOpenEnded = phpConstraint !== undefined && /^\s*>=?\s*[\d.]+\s*$/.test(phpConstraint);
  const value = JSON.stringify(`${isOpenEnded ? ">=" : "^"}${target}`);
  const existing = file.nodeAt(["require", "php"]) ?? file.nodeAt(["require", "php-64bit"]);
  if (existing) return edit(existing.offset, existing.offset + existing.length, value);
  const requires = file.nodeAt(["require"]);
  const [parent, entry] = requires
    ? [requires, `"php": ${value}`]
    : [file.nodeAt([])!, `"require": { "php": ${value} }`];
  const neighbour = parent.type === "object" ? parent.children?.at(requires ? 0 : -1) : undefined;
  if (!neighbour) return edit(parent.offset, parent.offset + parent.length, `{ ${entry} }`);
  const gap = startsLine(text, neighbour.offset)
    ? lineBreakAt(text, neighbour.offset) + indentationAt(text, neighbour.offset)
    : " ";
  const at = neighbour.offset + (requires ? 0 : neighbour.length);
  return edit(at, at, requires ? `${entry},${gap}` : `,${gap}${entry}`);
}

function noticesOnRaising(root: string, file: JsonFile, target: PhpVersion): string[] {
  const platform = objectAt(objectAt(file.value, "config"), "platform").php;
  return [
    ...(typeof platform === "string" && platform < target
      ? [`${file.name} still sets config.platform.php to ${platform}; raise that too.`]
      : []),
    ...(existsSync(join(root, "composer.lock"))
      ? ['Run "composer update --lock" to bring composer.lock in line with the new requirement.']
      : []),
  ];
}

function packageFindings(
  { file, vendorFolder }: Composer,
  target: PhpVersion,
  placesAt: (offset: number) => BeforeAndAfter<Place>,
): FindingRecord[] {
  return new InstalledPackages([vendorFolder]).packages.flatMap(({ name, phpConstraint }) => {
    if (phpConstraint === undefined || allowsVersion(phpConstraint, target) !== false) return [];
    const entry = file.nodeAt(["require", name]) ?? file.nodeAt(["require-dev", name]) ?? file.nodeAt(["require"]);
    return {
      id: PACKAGES_ID,
      message: `The installed ${name} requires PHP "${phpConstraint}", which excludes ${target}. Update or replace the package.`,
      severity: "fatal",
      php: target,
      places: placesAt(byteOffset(file, entry?.parent?.offset ?? 0)),
    };
  });
}
