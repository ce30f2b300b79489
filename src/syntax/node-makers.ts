import type { Node } from "./nodes.js";

export type Maker = (fields: object, start: number, end: number, firstChild: Node | null) => Node;

const makers = new Map<string, Maker>();

/**
 * The function that builds nodes of one kind, compiled from the names of their fields. A node that is born whole from
 * one literal is half the size of one that gains its links afterwards, and much quicker to make.
 */
export function makerFor(kind: string, fields: object): Maker {
  let maker = makers.get(kind);
  if (!maker) {
    const own = Object.keys(fields).map((name) => (name === "kind" ? "" : `${name}: fields.${name},`));
    const body = `return { kind: "${kind}", start, end, parent: null, firstChild, nextSibling: null, parens: null, ${own.join("")} };`;
    makers.set(kind, (maker = new Function("fields", "start", "end", "firstChild", body) as Maker));
  }
  return maker;
}
