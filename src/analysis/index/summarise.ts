import type { SourceFile } from "../source-file.js";
import { foldCase } from "../names.js";
import { safeKey } from "./segment.js";
import { summariseDeclarations } from "./summarise-declarations.js";
import { summariseGlobals } from "./summarise-globals.js";

/** Something that transforms need to know about other files, gathered from each file into the project index. */
export interface Fact<Value = unknown> {
  readonly name: string;
  /** Collect it only on runs with `--unsafe`; read it only under `file.settings.unsafe`. */
  readonly isUnsafeOnly?: true;
  /**
   * Sees one file and nothing of the project. Values must be plain JSON and hold no offsets, or each edit would make
   * every file that asked run again. Equal pairs of key and value count once a file.
   */
  collect(file: SourceFile, emit: (key: string, value: Value) => void): void;
}

/** Emitted by every file that casts doubt on names. */
export const DOUBTS_KEY = "doubts";

export type Emit = (key: string, value: unknown) => void;

export function defineFact<Value>(fact: Fact<Value>): Fact<Value> {
  return fact;
}

function gather(collect: (emit: Emit) => void): string {
  const lines = new Set<string>();
  collect((key, value) => lines.add(`${safeKey(key)}\t${JSON.stringify(value)}\n`));
  return [...lines].join("");
}

/** A file's summary: lines of a key, a tab and a JSON value. */
export function summarise(file: SourceFile, facts: readonly Fact[]): string {
  return gather((emit) => {
    summariseDeclarations(file, emit);
    summariseGlobals(file, emit);
    for (const fact of facts) fact.collect(file, (key, value) => emit(`${fact.name}:${key}`, value));
  });
}

/** The summary of a file that cannot be parsed: doubt on each name in it, and on what it seems to declare. */
export function summariseDoubt(source: string): string {
  return gather((emit) => {
    const folded = foldCase(source);
    emit(DOUBTS_KEY, 1);
    for (const word of new Set(folded.match(/[a-z_\x80-\xff][\w\x80-\xff]*/g))) emit(`doubt:${word}`, 1);
    for (const [, word] of folded.matchAll(/\b(?:class|interface|trait|enum|function|const)[\s&]+([\w\x80-\xff]+)/g)) {
      emit(`doubtedDeclaration:${word}`, 1);
    }
  });
}
