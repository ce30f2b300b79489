import { diffArrays } from "diff";
import { element, type Child } from "./dom.js";

const KEYWORDS = new Set(
  `abstract array as break case catch class clone const continue default do echo else elseif enum extends false final
  finally fn for foreach function if implements instanceof interface isset list match namespace new null private
  protected public readonly return static switch throw trait true try use var while yield`.split(/\s+/),
);
// A line is read alone, so a string or comment that spans lines is coloured only where its line shows it.
const STRETCHES =
  /(^\s*\*.*|\/\*.*?(?:\*\/|$)|\/\/.*|#(?!\[).*)|('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|[^\s\w$]|[\w$]+|\s+/gu;
const LONGEST_LINE = 2000;

interface Word {
  text: string;
  style: string;
  isChanged: boolean;
}

export interface Row {
  sign: string;
  text: string;
  oldLine?: number;
  newLine?: number;
}

export function hunksIn(patch: string): Row[][] {
  const hunks: Row[][] = [];
  let [oldLine, newLine] = [0, 0];
  for (const line of patch.split("\n")) {
    const head = /^@@ -(\d+),\d+ \+(\d+)/.exec(line);
    const sign = line[0] ?? "\\";
    if (head) {
      [oldLine, newLine] = [Number(head[1]), Number(head[2])];
      hunks.push([]);
    } else if (sign !== "\\") {
      hunks.at(-1)!.push({
        sign,
        text: line.slice(1),
        oldLine: sign === "+" ? undefined : oldLine++,
        newLine: sign === "-" ? undefined : newLine++,
      });
    }
  }
  return hunks;
}

function wordsIn(line: string): Word[] {
  const shown = line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line.replace(/\r$/, "");
  return [...shown.matchAll(STRETCHES)].flatMap(([stretch, comment, string]) => {
    const style = comment ? "comment" : string ? "string" : KEYWORDS.has(stretch) ? "keyword" : "";
    const texts = comment || string ? stretch.match(/\w+|\s+|[^]/gu)! : [stretch];
    return texts.map((text) => ({ text, style, isChanged: false }));
  });
}

function markChangedWords(removed: Word[][], added: Word[][]): void {
  const [before, after] = [removed, added].map((lines) => lines.flat().filter(({ text }) => text.trim())) as [
    Word[],
    Word[],
  ];
  const parts = diffArrays(before, after, { comparator: (a, b) => a.text === b.text, maxEditLength: 300 }) ?? [];
  for (const part of parts) if (part.added || part.removed) for (const word of part.value) word.isChanged = true;
  for (const words of [...removed, ...added]) {
    words.forEach(
      (word, at) =>
        (word.isChanged ||= !word.text.trim() && Boolean(words[at - 1]?.isChanged && words[at + 1]?.isChanged)),
    );
  }
}

function rowView({ sign, oldLine, newLine }: Row, words: readonly Word[]): HTMLElement {
  const code = element("code");
  let mark: HTMLElement | undefined;
  for (const { text, style, isChanged } of words) {
    const piece: Child = style ? element("span", style, text) : text;
    mark = isChanged ? (mark ?? code.appendChild(element(sign === "+" ? "ins" : "del"))) : undefined;
    (mark ?? code).append(piece);
  }
  code.normalize();
  const numbers = [oldLine, newLine].map((line) => element("span", "number", String(line ?? "")));
  return element(
    "div",
    `row ${sign === "+" ? "added" : sign === "-" ? "removed" : ""}`,
    ...numbers,
    element("span", "sign", sign),
    code,
  );
}

export function rowViews(rows: readonly Row[]): HTMLElement[] {
  const words = rows.map(({ text }) => wordsIn(text));
  for (let start = 0, end = 0; start < rows.length; start = ++end) {
    while (rows[end] && rows[end]!.sign !== " ") end++;
    const side = (sign: string): Word[][] => words.slice(start, end).filter((_, at) => rows[start + at]!.sign === sign);
    if (side("-").length > 0 && side("+").length > 0) markChangedWords(side("-"), side("+"));
  }
  return rows.map((row, at) => rowView(row, words[at]!));
}
