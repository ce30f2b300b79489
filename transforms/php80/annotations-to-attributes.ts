import {
  defineFact,
  defineTransform,
  methodCallsByName,
  parseDocblock,
  withoutTags,
  type ClassDeclaration,
  type Comment,
  type Declaration,
  type TransformFile,
} from "phplift/transform";
import { classNamed, faultIn, isAttribute, mayStandOn } from "./annotations-to-attributes/check.js";
import { parseAnnotation, type Annotation, type Entry, type Value } from "./annotations-to-attributes/parse.js";

const LONGEST_LINE = 100;
const READS_ANNOTATIONS = /^get(doccomment|(class|method|property|function)annotations?)$/;

/** The files that read metadata themselves, under "annotations" or "attributes". */
const metadataReaders = defineFact<1>({
  name: "metadataReaders",
  collect(file, emit) {
    for (const name of methodCallsByName(file.tree).keys()) {
      if (name === "getattributes") emit("attributes", 1);
      else if (READS_ANNOTATIONS.test(name)) emit("annotations", 1);
    }
  },
});

export default defineTransform({
  id: "annotations-to-attributes",
  since: "8.0",
  tier: "opt-in",
  summary: "Turn a Doctrine-style annotation into an attribute, where its class is an `#[Attribute]`.",
  description: `
    A class's annotations change together, since a reader looks for one form or the other. Switch whatever reads them,
    such as Doctrine's mapping driver, to attributes in the same commit.`,
  example: {
    before: `
      #[Attribute]
      class Route { public function __construct(string $path, array $methods = []) {} }
      /** @Route("/users", methods={"GET"}) */
      class UserList {}`,
    after: `
      #[Attribute]
      class Route { public function __construct(string $path, array $methods = []) {} }
      #[Route('/users', methods: ['GET'])]
      class UserList {}`,
  },
  holdsBack: [
    "the arguments do not fit the constructor by name, number and type, as when it takes them all as one array",
    "the attribute may not stand there, or not that often",
    "an annotation is nested and the target is PHP 8.0, which has no `new` in an attribute",
    "Doctrine's `@Table` or `@JoinTable` nests its indexes or columns, which the attribute driver may not read",
    "another annotation from the same namespace in that class has no attribute",
  ],
  assumes: "The project's own code that reads docblocks, where none reads attributes, does not look for these.",
  facts: [metadataReaders],
  visit: {
    class: (owner, file) => convert(declarationsOf(owner), file),
    function: (declaration, file) => convert([declaration], file),
  },
});

/** An annotation whose class is known. `parsed` is undefined if it is malformed. */
interface Found {
  declaration: Declaration;
  doc: Comment;
  className: string;
  isConvertible: boolean;
  parsed: Annotation | undefined;
}

function declarationsOf(owner: ClassDeclaration): Declaration[] {
  return [owner, ...owner.members.filter((member) => member.kind !== "traitUse" && member.kind !== "enumCase")];
}

function convert(declarations: Declaration[], file: TransformFile): void {
  const all = declarations.flatMap((declaration) => annotationsOn(declaration, file));
  const chosen = all.filter(({ isConvertible }) => isConvertible);
  if (chosen.length === 0) return;
  const namespaces = new Set(chosen.map(({ className }) => namespaceOf(className)));
  for (const found of all) {
    const isLeftBehind = !found.isConvertible && namespaces.has(namespaceOf(found.className));
    const fault = isLeftBehind
      ? "a related annotation has no attribute"
      : found.isConvertible && faultOf(found, chosen, file);
    if (fault) return file.skip(found.doc, fault);
  }
  const isRead = (form: string): boolean => file.project.facts(metadataReaders, form).length > 0;
  if (isRead("annotations") && !isRead("attributes")) file.assume("the project's docblock readers do not need these");
  for (const declaration of declarations) {
    const { doc } = declaration;
    const annotations = chosen.flatMap((found) => (found.declaration === declaration ? found.parsed! : []));
    if (!doc || annotations.length === 0) continue;
    const ranges = annotations.map(({ start, end }) => ({ start: doc.start + start, end: doc.start + end }));
    file.rewriteComment(doc, withoutTags(parseDocblock(doc), ranges));
    for (const annotation of annotations) file.addAttribute(declaration, attributeFor(annotation));
  }
}

function annotationsOn(declaration: Declaration, file: TransformFile): Found[] {
  const { doc } = declaration;
  if (!doc || !/@[\\A-Z]/.test(doc.text)) return [];
  const { content } = parseDocblock(doc);
  const found: Found[] = [];
  let done = 0;
  for (const { 1: name, index } of content.matchAll(/(?<=\s)@([\\A-Z][\w\\]*)/g)) {
    const before = content.slice(Math.max(done, content.lastIndexOf("\n", index)), index);
    if (index < done || before.trim() !== "") continue;
    const info = classNamed(name!, doc, file);
    const parsed = parseAnnotation(content, index);
    done = parsed?.end ?? done;
    const className = info?.name ?? file.names.at(doc).resolveClass(name!, doc.start);
    if (info ?? name!.includes("\\"))
      found.push({ declaration, doc, className, isConvertible: isAttribute(info), parsed });
  }
  return found;
}

function faultOf(
  { declaration, doc, className, parsed }: Found,
  chosen: Found[],
  file: TransformFile,
): string | undefined {
  if (!parsed) return "the annotation cannot be read";
  const present = declaration.attributeGroups.flatMap(({ attributes }) => attributes);
  if (present.some(({ name }) => file.resolveName(name) === className)) return "the attribute is there already";
  const times = chosen.filter((other) => other.declaration === declaration && other.className === className).length;
  if (!mayStandOn(declaration, times, file.project.findClass(className)!))
    return "the attribute may not stand there, or not that often";
  return faultIn(parsed, doc, file);
}

function namespaceOf(name: string): string {
  return name.slice(0, name.lastIndexOf("\\") + 1);
}

function attributeFor({ name, args }: Annotation): string {
  return args.length === 0 ? name : name + listOf(args, "(", ": ", ")", name.length);
}

function codeOf(value: Value): string {
  if (value.kind === "scalar") return value.code;
  if (value.kind === "list") return listOf(value.entries, "[", " => ", "]", 0);
  return `new ${value.name}${listOf(value.args, "(", ": ", ")", value.name.length)}`;
}

/** On one line if it is short, else with a line for each entry. */
function listOf(entries: Entry[], open: string, arrow: string, close: string, lead: number): string {
  const items = entries.map(({ key, value }) => (key === undefined ? "" : key + arrow) + codeOf(value));
  const line = items.join(", ");
  if (lead + line.length <= LONGEST_LINE && !line.includes("\n")) return open + line + close;
  return `${open}${items.map((item) => `\n${item},`.replaceAll("\n", "\n    ")).join("")}\n${close}`;
}
