import {
  contains,
  defineFact,
  defineTransform,
  foldCase,
  isSameName,
  join,
  memberName,
  parseDocblock,
  php,
  quoteString,
  shortName,
  withoutTags,
  wordsOf,
  type ConstantDeclaration,
  type EnumCase,
  type FunctionDeclaration,
  type Method,
  type MethodCall,
  type Node,
  type StaticCall,
  type TransformFile,
} from "phplift/transform";

type Deprecatable = FunctionDeclaration | Method | ConstantDeclaration | EnumCase;

const VERSION =
  /^(?:(?:since|as of|from|in):? (?:version )?((?:[\w/-]+ )?v?\d+(?:\.[\dx]+)*(?:-\w+)?)|(v?\d+(?:\.[\dx]+)+(?:-\w+)?))(?![\w/-])[\s.,:;-]*/i;
const NOTICE = /^(trigger_deprecation|_deprecated_function|wfDeprecated(Msg)?|E_USER_DEPRECATED)$/;

/** The lower-case names of the functions, methods and constants that have the attribute. */
const deprecatedNames = defineFact<1>({
  name: "deprecatedNames",
  collect(file, emit) {
    for (const attribute of file.tree.all("attribute")) {
      if (!isSameName(file.resolveName(attribute.name), "Deprecated")) continue;
      const declaration = attribute.parent!.parent as Deprecatable;
      const named = declaration.kind === "constantDeclaration" ? declaration.items : [declaration];
      for (const { name } of named) if (name) emit(foldCase(name.name), 1);
    }
  },
});

export default defineTransform({
  id: "deprecated-attribute",
  since: "8.4",
  tier: "opt-in",
  summary: "Turn `@deprecated` into `#[\\Deprecated]`, with its message and version.",
  description: `
    It covers functions, methods, class constants and enum cases. PHP then raises a deprecation at each use, so the
    uses that are known in the project become findings. A tag of several paragraphs stays beside the attribute.`,
  example: {
    before: `
      /** @deprecated since 2.1, use total() instead */
      function sum() {}`,
    after: `
      #[\\Deprecated(message: 'use total() instead', since: '2.1')]
      function sum() {}`,
  },
  holdsBack: [
    "the body raises a deprecation of its own, which would then be reported twice",
    "PHP calls the method by itself, as it does a destructor",
    "a parent or an interface has the method and does not deprecate it, so that callers cannot avoid it",
  ],
  facts: [deprecatedNames],
  visit: {
    function: convert,
    method: convert,
    enumCase: convert,
    constantDeclaration(declaration, file) {
      if (declaration.parent?.kind === "class") convert(declaration, file);
    },
    call(call, file) {
      if (call.callee.kind === "name" && isListed(shortName(call.callee.text), file))
        reportUse(call, file.functionOf(call)?.info, file);
    },
    methodCall: reportCall,
    staticCall: reportCall,
    classConstant(access, file) {
      const name = memberName(access);
      if (isListed(name, file))
        reportUse(access, file.project.memberOf(file.resolveClass(access.class), "classConstant", name)?.info, file);
    },
  },
});

function convert(declaration: Deprecatable, file: TransformFile): void {
  const { doc } = declaration;
  if (!doc?.text.includes("@deprecated")) return;
  const docblock = parseDocblock(doc);
  const [tag, ...others] = docblock.tags.filter(({ name }) => name === "deprecated");
  const attributes = declaration.attributeGroups.flatMap((group) => group.attributes);
  if (!tag || attributes.some(({ name }) => isSameName(shortName(file.resolveName(name)), "Deprecated"))) return;
  if (others.length > 0) return file.skip(declaration, "there are several @deprecated tags");
  if (contains(declaration, raisesNotice)) return file.skip(declaration, "the body raises its own deprecation");
  if (declaration.kind === "method" && isUnavoidable(declaration, file))
    return file.skip(declaration, "PHP calls the method, or an ancestor may have it without deprecating it");

  const [paragraph, ...more] = tag.body.split(/\n\s*\n/);
  const list = argumentsFor(wordsOf(paragraph!));
  const name = file.spellAttribute("Deprecated", declaration);
  file.addAttribute(declaration, list.length > 0 ? php`${name}(${join(list, ", ")})` : name);
  if (more.length === 0) file.rewriteComment(doc, withoutTags(docblock, [tag]));
}

function argumentsFor(words: string): string[] {
  const version = VERSION.exec(words);
  const since = version?.[1] ?? version?.[2];
  const message = words.slice(version?.[0].length).replace(/\{@(?:see|link) ([^}]*)\}/g, "$1");
  return [message && `message: ${quoteString(message)}`, since ? `since: ${quoteString(since)}` : ""].filter(Boolean);
}

function raisesNotice(node: Node): boolean {
  return node.kind === "name" && NOTICE.test(shortName(node.text));
}

function isUnavoidable(method: Method, file: TransformFile): boolean {
  const { name } = method.name;
  if (name.startsWith("__")) return !isSameName(name, "__construct") && !isSameName(name, "__invoke");
  const { classes, isComplete } = file.project.ancestorsOf(file.classAround(method)!);
  const above = classes.flatMap((info) => info.own("method", name) ?? []);
  return !isComplete || above.some((info) => info.visibility !== "private" && !isDeprecated(info));
}

function isDeprecated(info: { attributes?: string[] } | undefined): boolean {
  return info?.attributes?.some((name) => isSameName(name, "Deprecated")) ?? false;
}

function isListed(name: string | undefined, { project }: TransformFile): boolean {
  return name !== undefined && project.facts(deprecatedNames, foldCase(name)).length > 0;
}

function reportCall(call: MethodCall | StaticCall, file: TransformFile): void {
  if (isListed(memberName(call), file)) reportUse(call, file.methodOf(call)?.info, file);
}

function reportUse(use: Node, info: { name: string; attributes?: string[] } | undefined, file: TransformFile): void {
  if (info && isDeprecated(info))
    file.report(use, `${info.name} is marked #[\\Deprecated], so PHP raises a deprecation here. Use its replacement.`);
}
