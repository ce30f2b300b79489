import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  getNodeValue,
  type Node,
  type ParseError,
} from "jsonc-parser";
import { causeOf, UsageError } from "./errors.js";

export type JsonObject = Record<string, unknown>;
export type JsonPath = (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A JSON file that holds an object. A byte-order mark, comments and trailing commas are allowed. */
export class JsonFile {
  readonly text: string;
  readonly value: JsonObject;
  private readonly tree: Node;

  /** `name` is what messages call it. */
  constructor(
    readonly path: string,
    readonly name: string,
  ) {
    let bytes: Buffer;
    try {
      bytes = readFileSync(path);
    } catch (error) {
      throw new UsageError(`${name}: cannot be read: ${causeOf(error)}`);
    }
    this.text = bytes.toString();
    if (this.text.includes("\0")) throw new UsageError(`${name}: it is saved as UTF-16; save it as UTF-8`);
    // A path in another encoding would match no file, and so exclude none.
    if (!isUtf8(bytes))
      throw new UsageError(`${name}:${this.lineAt(this.text.indexOf("\uFFFD"))}: this is not UTF-8; save it as UTF-8`);
    const errors: ParseError[] = [];
    const tree = parseTree(this.text.replace(/^\uFEFF/, " "), errors, { allowTrailingComma: true });
    if (errors[0]) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/(?<=.)[A-Z]/g, " $&")
        .toLowerCase();
      throw new UsageError(`${name}:${this.lineAt(errors[0].offset)}: not valid JSON: ${cause}`);
    }
    if (tree?.type !== "object") throw new UsageError(`${name}: it must hold a JSON object`);
    this.tree = tree;
    this.value = getNodeValue(tree) as JsonObject;
  }

  nodeAt(path: JsonPath): Node | undefined {
    return findNodeAtLocation(this.tree, path);
  }

  lineOf(path: JsonPath): number | undefined {
    const node = this.nodeAt(path);
    return node && this.lineAt(node.offset);
  }

  private lineAt(offset: number): number {
    return this.text.slice(0, offset).split("\n").length;
  }
}
