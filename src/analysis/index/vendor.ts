import { parse, PhpSyntaxError } from "../../syntax/index.js";
import { SourceFile } from "../source-file.js";
import { summarise } from "./summarise.js";

/** Says where installed packages keep their code. */
export interface VendorLocator {
  /** The files that may declare a class. */
  filesOfClass(name: string): string[];
  /** The files that are loaded at start-up, which is where packages declare functions and constants. */
  startupFiles(): string[];
  read(path: string): string | undefined;
}

export interface VendorFile {
  path: string;
  /** The first value under each key of the summary, and undefined where the key has two. */
  values: Map<string, unknown>;
}

/** Summarises installed packages file by file, as their declarations are asked for. */
export class Vendor {
  private readonly files = new Map<string, VendorFile>();
  private readonly answers = new Map<string, VendorFile | undefined>();

  constructor(private readonly locator: VendorLocator) {}

  /** The file whose summary has the key: a class's own file if `className` is given, else a start-up file. */
  fileWith(key: string, className?: string): VendorFile | undefined {
    if (!this.answers.has(key)) {
      const paths = className ? this.locator.filesOfClass(className) : this.locator.startupFiles();
      const path = paths.find((candidate) => this.load(candidate).values.has(key));
      this.answers.set(key, path === undefined ? undefined : this.load(path));
    }
    return this.answers.get(key);
  }

  private load(path: string): VendorFile {
    let file = this.files.get(path);
    if (file) return file;
    this.files.set(path, (file = { path, values: new Map() }));
    for (const line of this.summaryOf(path).split("\n").slice(0, -1)) {
      const key = line.slice(0, line.indexOf("\t"));
      file.values.set(key, file.values.has(key) ? undefined : JSON.parse(line.slice(key.length + 1)));
    }
    return file;
  }

  private summaryOf(path: string): string {
    try {
      return summarise(new SourceFile(path, parse(this.locator.read(path) ?? "")), []);
    } catch (error) {
      if (error instanceof PhpSyntaxError) return "";
      throw error;
    }
  }
}
