import type { PhpVersion } from "../analysis/versions.js";

const HEADERS = ["why", "php", "only", "args", "finding", "skipped", "saved", "deprecations", "after"] as const;
type Header = (typeof HEADERS)[number];

const CHOICES: Partial<Record<Header, string[]>> = {
  saved: ["latin1", "crlf", "bom"],
  deprecations: ["remain"],
  after: ["fails", "differs"],
};

const SAVED_AS: Record<string, (text: string) => Buffer> = {
  utf8: (text) => Buffer.from(text),
  latin1: (text) => Buffer.from(text, "latin1"),
  crlf: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  bom: (text) => Buffer.from(`\uFEFF${text}`),
};

export type Files = Map<string, Buffer>;

/** One case: header lines, each input after `--- path`, and each file that changes again after `+++ path`. */
export class Fixture {
  readonly input: Files = new Map();
  readonly expected: Files;
  readonly oldPhp: PhpVersion;
  readonly target: PhpVersion;
  private readonly headers: [Header, string][];

  constructor(private readonly text: string) {
    const [head = "", ...sections] = text.split(/^(---|\+\+\+) (\S.*)\n/m);
    this.headers = head.split("\n").filter(Boolean).map(parseHeader);
    const versions = /^(\d\.\d) -> (\d\.\d)$/.exec(this.values("php")[0] ?? "7.4 -> 8.5");
    if (!versions) throw new Error('the php header must read like "7.4 -> 8.5"');
    [this.oldPhp, this.target] = [versions[1] as PhpVersion, versions[2] as PhpVersion];
    const changed: Files = new Map();
    for (let at = 0; at < sections.length; at += 3) {
      const bytes = SAVED_AS[this.values("saved")[0] ?? "utf8"]!(sections[at + 2]!);
      (sections[at] === "---" ? this.input : changed).set(sections[at + 1]!, bytes);
    }
    if (!this.input.has("main.php")) throw new Error('a fixture needs a "--- main.php" section');
    this.expected = new Map([...this.input, ...changed]);
  }

  values(header: Header): string[] {
    return this.headers.flatMap(([name, value]) => (name === header ? value : []));
  }

  /** The fixture's text with these files as what it expects. */
  expecting(files: Files): string {
    const encoding = this.values("saved")[0] === "latin1" ? "latin1" : "utf8";
    const sections = [...files]
      .filter(([path, bytes]) => !this.input.get(path)?.equals(bytes))
      .map(([path, bytes]) => `+++ ${path}\n${bytes.toString(encoding).replace(/^\uFEFF|\r(?=\n)/g, "")}`);
    return this.text.split(/^\+\+\+ \S.*\n/m)[0] + sections.join("");
  }
}

function parseHeader(line: string): [Header, string] {
  const [, name, value] = /^(\w+): (.+)$/.exec(line) ?? [];
  const header = HEADERS.find((known) => known === name);
  if (!header || CHOICES[header]?.includes(value!) === false) throw new Error(`"${line}" is no fixture header`);
  return [header, value!];
}
