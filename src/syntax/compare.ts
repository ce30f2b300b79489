import type { Node } from "./nodes.js";
import { stringValue } from "./strings.js";
import { memberName, walk } from "./walk.js";

const LAYOUT = /^(kind|start|end|parent|firstChild|nextSibling|parens|doc|argumentList|curly|isElseIf)$|(Start|End)$/;

/** What tells a node from others of its kind, its children apart. */
function traitsOf(node: Node, source: string): unknown {
  switch (node.kind) {
    case "string":
      return stringValue(node);
    case "inlineHtml":
      return source ? source.slice(node.start, node.end) : node.start;
    case "namedType":
      return node.text.toLowerCase();
    case "array":
      return node.items.flatMap((item, index) => (item ? [] : [index]));
    case "for":
      return [node.init.length, node.test.length];
    case "cast":
      return node.type;
    case "interpolation":
    case "echo":
      return "";
    default:
      return Object.entries(node).flatMap(([key, value]: [string, unknown]) => {
        if (key === "modifiers" && "modifiers" in node) return node.modifiers.map(({ name }) => name).sort();
        return LAYOUT.test(key) || (typeof value === "object" && value !== null) ? [] : [key, String(value)];
      });
  }
}

/**
 * A text that two pieces of code share when they differ in nothing but layout: white space, comments, quoting,
 * optional braces and parentheses. `source` is needed where there is inline HTML.
 */
export function structureOf(root: Node, source: string = ""): string {
  const parts: unknown[] = [];
  const places = new Map<Node | null, string>();
  walk(root, (node) => {
    const { parent } = node;
    const isSecondBody =
      (parent?.kind === "if" && parent.else === node) || (parent?.kind === "try" && parent.finally === node);
    const place = node === root ? "" : `${places.get(parent)}${isSecondBody ? "b" : ""}`;
    places.set(node, node.kind === "block" ? place : String(parts.length));
    const isLayout =
      node.kind === "block" || node.kind === "noop" || (node.kind === "modifier" && parent?.kind !== "traitRule");
    if (!isLayout) parts.push([place, node.kind, traitsOf(node, source)]);
  });
  return JSON.stringify(parts);
}

export function isSameCode(first: Node, second: Node): boolean {
  if (first.kind !== second.kind) return false;
  if (first.kind === "variable" && second.kind === "variable") return first.name === second.name;
  if (first.kind === "string" && second.kind === "string") return stringValue(first) === stringValue(second);
  if (first.kind === "offset" && second.kind === "offset" && first.index && second.index)
    return isSameCode(first.index, second.index) && isSameCode(first.base, second.base);
  return !endDifferently(first, second) && structureOf(first) === structureOf(second);
}

/** A quick way to tell most fetches apart. */
function endDifferently(first: Node, second: Node): boolean {
  return first.kind === "property" && second.kind === "property" && memberName(first) !== memberName(second);
}
