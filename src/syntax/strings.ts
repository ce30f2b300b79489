import { isUtf8 } from "node:buffer";
import type { StringLiteral } from "./nodes.js";

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u\{([\da-fA-F]+)\}|([^]))/g;
const CONTROL: Record<string, string> = { n: "\n", t: "\t", r: "\r", v: "\v", e: "\x1b", f: "\f", "\\": "\\", $: "$" };

/** Resolves the escapes of text that interpolates. `quote` is its delimiter, or empty in a heredoc. */
export function unescapeText(raw: string, quote: string): string {
  return raw.replace(ESCAPE, (whole: string, octal?: string, hex?: string, point?: string, other?: string): string => {
    if (octal) return String.fromCharCode(parseInt(octal, 8) & 255);
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    if (point) return toBytes(String.fromCodePoint(Math.min(parseInt(point, 16), 0x10ffff)));
    return other === quote ? quote : (CONTROL[other!] ?? whole);
  });
}

/** The string's value, one character a byte. */
export function stringValue({ raw, quote, indentation }: StringLiteral): string {
  const text = indentation > 0 ? raw.replace(new RegExp(`^[ \\t]{0,${indentation}}`, "gm"), "") : raw;
  if (quote === "nowdoc" || !text.includes("\\")) return text;
  if (quote === "single") return text.replace(/\\([\\'])/g, "$1");
  return unescapeText(text, quote === "double" ? '"' : "");
}

/** PHP source for a string with these bytes. */
export function quoteString(value: string): string {
  const hasControl = [...value].some((character) => character < " ");
  if (!hasControl) return `'${value.replace(/'|\\(?=['\\]|$)/g, "\\$&")}'`;
  const escapes = new Map(Object.entries(CONTROL).map(([letter, character]) => [character, `\\${letter}`]));
  const escape = (character: string): string =>
    escapes.get(character) ??
    (character === '"' ? '\\"' : character < " " ? `\\x${Buffer.from(character).toString("hex")}` : character);
  return `"${[...value].map(escape).join("")}"`;
}

/** The UTF-8 bytes of a text, one character a byte. */
export function toBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

/** Source bytes as text for people: UTF-8 where they are valid as that, else Latin-1. */
export function fromBytes(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes) || /[\u0100-\uffff]/.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, "latin1");
  return isUtf8(buffer) ? buffer.toString() : bytes;
}
