import { quoteString, type Kind } from "phplift/transform";

/** A Doctrine annotation. Its offsets are into the text that it was read from. */
export interface Annotation {
  kind: "annotation";
  name: string;
  args: Entry[];
  start: number;
  end: number;
}

/** `code` is PHP. A constant's type is unknown. */
export type Value = Annotation | { kind: "list"; entries: Entry[] } | { kind: "scalar"; code: string; type?: Kind };

export interface Entry {
  /** An argument's name, or a list's key as PHP. */
  key?: string;
  value: Value;
}

const NAME = /@(\\?[A-Za-z_]\w*(?:\\\w+)*)/y;
const STRING = /"((?:[^"\n]|"")*)"/y;
const NUMBER = /[+-]?(?:0|[1-9]\d{0,17})(?:\.\d+)?(?:e[+-]?\d+)?(?![\w.])/iy;
const WORD = /\\?[A-Za-z_]\w*(?:\\\w+)*(?:::\w+)?/y;
const BLANKS = /\s*/y;

/** Reads the annotation whose `@` is at that offset. Undefined if it is malformed. */
export function parseAnnotation(text: string, offset: number): Annotation | undefined {
  let at = offset;

  function take(pattern: RegExp): RegExpExecArray | undefined {
    BLANKS.lastIndex = at;
    pattern.lastIndex = at + BLANKS.exec(text)![0].length;
    const match = pattern.exec(text) ?? undefined;
    if (match) at = pattern.lastIndex;
    return match;
  }

  function annotation(): Annotation | undefined {
    const head = take(NAME);
    if (!head) return undefined;
    const args = take(/\(/y) ? entries(/\)/y, argumentName) : [];
    return args && { kind: "annotation", name: head[1]!, args, start: head.index, end: at };
  }

  function entries(close: RegExp, readKey: () => string | undefined): Entry[] | undefined {
    const list: Entry[] = [];
    while (!take(close)) {
      if (list.length > 0 && !take(/,/y)) return undefined;
      if (take(close)) break;
      const key = readKey();
      const read = value();
      if (!read) return undefined;
      list.push({ key, value: read });
    }
    return list;
  }

  function argumentName(): string | undefined {
    return take(/([A-Za-z_]\w*)\s*=/y)?.[1];
  }

  /** A bare word is a string here, unless it is a class's constant. */
  function listKey(): string | undefined {
    const start = at;
    const key = scalar();
    if (key && take(/[=:]/y))
      return key.type === undefined && !key.code.includes("::") ? quoteString(key.code) : key.code;
    at = start;
    return undefined;
  }

  function value(): Value | undefined {
    if (!take(/\{/y)) return scalar() ?? annotation();
    const list = entries(/\}/y, listKey);
    return list && { kind: "list", entries: list };
  }

  function scalar(): Extract<Value, { kind: "scalar" }> | undefined {
    const quoted = take(STRING)?.[1];
    if (quoted !== undefined)
      return { kind: "scalar", code: quoteString(quoted.replaceAll('""', '"')), type: "string" };
    const number = take(NUMBER)?.[0];
    if (number) return { kind: "scalar", code: number, type: /[.e]/i.test(number) ? "float" : "int" };
    const word = take(WORD)?.[0];
    if (!word) return undefined;
    const lower = word.toLowerCase();
    if (lower === "true" || lower === "false" || lower === "null") return { kind: "scalar", code: lower, type: lower };
    return { kind: "scalar", code: word, type: lower.endsWith("::class") ? "string" : undefined };
  }

  return annotation();
}
