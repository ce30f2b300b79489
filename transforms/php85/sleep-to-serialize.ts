import {
  contains,
  defineTransform,
  isSameName,
  isThis,
  join,
  literalString,
  memberName,
  php,
  quoteString,
  walkOwnCode,
  type ArrayLiteral,
  type ClassDeclaration,
  type ClassInfo,
  type Method,
  type PropertyInfo,
  type Return,
  type TransformFile,
} from "phplift/transform";
import { directHookCalls } from "../shared/direct-hook-calls.js";

export default defineTransform({
  id: "sleep-to-serialize",
  since: "8.5",
  runsFrom: "7.4",
  tier: "opt-in",
  summary: "Replace `__sleep` and `__wakeup` with `__serialize` and `__unserialize`.",
  description: `
    PHP 8.5 discourages the old pair but raises no deprecation. The new methods write the same bytes as the old, with
    the marks that PHP puts before the names of private and protected properties, so stored payloads still load.`,
  example: {
    before: `
      class Link {
          public $url;
          public function __sleep() { return ['url']; }
      }`,
    after: `
      class Link {
          public $url;
          public function __serialize(): array { return ['url' => $this->url]; }
      }`,
  },
  holdsBack: [
    "the class has a parent, a trait or a subclass, whose private properties the new methods could not reach",
    "the class has `__serialize`, `__unserialize` or `__set`, or is `Serializable`",
    "the project calls the old methods itself",
    "`__sleep` returns anything but a literal list of declared properties that are always initialised",
    "`__wakeup` returns a value",
  ],
  facts: [directHookCalls],
  visit: {
    class(declaration, file) {
      const [sleep, wakeup] = ["__sleep", "__wakeup"].map((name) => methodNamed(declaration, name));
      const first = sleep ?? wakeup;
      if (!first || declaration.type !== "class") return;
      const info = file.classInfoOf(declaration);
      const obstacle = obstacleIn(info, file);
      if (obstacle) return file.skip(first, obstacle);
      if (wakeup && returnsOf(wakeup).some(({ value }) => value)) return file.skip(wakeup, "__wakeup returns a value");
      for (const { value } of sleep ? returnsOf(sleep) : []) {
        if (value?.kind !== "array" || !writeValues(value, declaration, file))
          return file.skip(first, "__sleep gives no literal list of initialised properties");
      }
      if (sleep) {
        file.replaceText(sleep.name, "__serialize");
        file.setReturnType(sleep, "array");
      }
      if (wakeup) convertWakeup(wakeup, file);
    },
  },
});

function methodNamed({ members }: ClassDeclaration, name: string): Method | undefined {
  return members.find(
    (member): member is Method =>
      member.kind === "method" &&
      member.name.name[0] === "_" &&
      member.body !== null &&
      isSameName(member.name.name, name),
  );
}

function obstacleIn(info: ClassInfo, { project }: TransformFile): string | undefined {
  const subclasses = project.descendantsOf(info);
  if (info.parent || info.traits || subclasses.classes.length > 0 || !subclasses.isComplete)
    return "the class has a parent, a trait or a subclass";
  if (
    ["__serialize", "__unserialize", "__set"].some((name) => info.own("method", name)) ||
    project.isA(info.name, "Serializable") !== false
  )
    return "the class has other magic that takes part";
  const isCalled = (name: string): boolean =>
    project.facts(directHookCalls, name).length > 0 && !!info.own("method", name);
  return isCalled("__sleep") || isCalled("__wakeup") ? "the project calls the old methods itself" : undefined;
}

function returnsOf(method: Method): Return[] {
  const returns: Return[] = [];
  walkOwnCode(method, (node) => void (node.kind === "return" && returns.push(node)));
  return returns;
}

/** Turns each name of the list into a key and its value. False if one cannot be. */
function writeValues({ items }: ArrayLiteral, owner: ClassDeclaration, file: TransformFile): boolean {
  return items.every((item) => {
    const name = item && !item.key ? literalString(item.value) : undefined;
    const property = name === undefined ? undefined : file.classInfoOf(owner).own("property", name);
    if (!item || !property || property.isStatic || property.hasHooks || !isInitialised(property, owner)) return false;
    file.replaceText(item, `${storedName(property)} => $this->${property.name}`);
    return true;
  });
}

function storedName({ name, visibility }: PropertyInfo): string {
  if (!visibility) return quoteString(name);
  return visibility === "protected" ? `"\\0*\\0${name}"` : `"\\0" . self::class . "\\0${name}"`;
}

function isInitialised({ name, type, hasDefault, isPromoted }: PropertyInfo, owner: ClassDeclaration): boolean {
  if (!type || hasDefault || isPromoted) return true;
  return (methodNamed(owner, "__construct")?.body?.body ?? []).some((statement) => {
    const assign = statement.kind === "expressionStatement" ? statement.expression : undefined;
    const target = assign?.kind === "assign" ? assign.target : undefined;
    return target?.kind === "property" && isThis(target.object) && memberName(target) === name;
  });
}

function convertWakeup(wakeup: Method, file: TransformFile): void {
  const scope = file.scopeOfFunction(wakeup);
  const [data, key, value] = ["data", "key", "value"].map((name) => `$${scope.freshName(name)}`) as [
    string,
    string,
    string,
  ];
  const body = wakeup.body!;
  const [first] = body.body;
  const head = { start: wakeup.name.start, end: (wakeup.returnType ?? wakeup.parameterList).end };
  file.replaceText(head, `__unserialize(array ${data}): void`);
  const onlyRefuses =
    first?.kind === "expressionStatement" && first.expression.kind === "throw" && !contains(first, isThis);
  if (onlyRefuses) return;
  const restore = php`
    foreach (${data} as ${key} => ${value}) {
        $this->{${file.spellBuiltin("preg_replace", wakeup)!}('/^\\0.+\\0/', '', (string) ${key})} = ${value};
    }`;
  if (first) file.insertBefore(first, restore);
  else file.replaceRange(body, php`{\n    ${join([restore, ...file.tree.commentsIn(body)], "\n")}\n}`);
}
