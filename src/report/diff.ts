import { toBytes } from "../syntax/index.js";
import type { Palette } from "./colours.js";

/** As git writes a name: quoted if it must be, and with a tab after it if it holds a space. */
function headerName(name: string): string {
  const escape = (character: string): string =>
    `\\${/["\\]/.test(character) ? character : character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escaped = name.replace(/[^ !#-[\]-~\x80-\xff]/g, escape);
  return escaped !== name ? `"${escaped}"` : name.includes(" ") ? `${name}\t` : name;
}

/** One file's unified diff, one character a byte. */
export function fileDiff({ path, hunks }: { path: string; hunks: string }): string {
  return `--- ${headerName(`a/${toBytes(path)}`)}\n+++ ${headerName(`b/${toBytes(path)}`)}\n${hunks}`;
}

export function colouredDiff(diff: string, palette: Palette): string {
  if (!palette.isOn) return diff;
  const paints: Record<string, (text: string) => string> = { "@": palette.cyan, "-": palette.red, "+": palette.green };
  const lines = diff.split("\n").map((line, index) => (index < 2 ? palette.bold : paints[line[0]!])?.(line) ?? line);
  return lines.join("\n");
}
