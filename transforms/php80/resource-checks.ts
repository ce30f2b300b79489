import {
  defineTransform,
  enclosing,
  enclosingClass,
  findAll,
  isInside,
  isSameCode,
  isThis,
  localAccessOf,
  nextStatement,
  php,
  positionalArguments,
  reachingWrites,
  writtenValue,
  type Call,
  type Expression,
  type Node,
  type PhpVersion,
  type TransformFile,
} from "phplift/transform";

/** The classes that took the place of resources, and when. */
const SUCCESSORS: [RegExp, PhpVersion][] = [
  [
    /^(Curl(Multi|Share)?Handle|GdImage|OpenSSL\w+|Socket|XML(Parser|Writer)|Shmop|Sysv\w+|\w+flateContext|Enchant\w+)$/,
    "8.0",
  ],
  [/^(finfo|(FTP|IMAP|LDAP|PgSql|PSpell)\\\w+)$/, "8.1"],
  [/^(Dba|Odbc)\\\w+$/, "8.4"],
];
const CLOSES = /(close|destroy|free|unbind|quit)(_\w+)?$/;
const ADVICE = "`is_resource` is false for what is now an object, so test it with `instanceof` or against `false`.";

export default defineTransform({
  id: "resource-checks",
  since: "8.0",
  summary: "Test with `instanceof` what was a resource and is now an object, such as a cURL handle or a GD image.",
  description: `
    Where the value may also come from elsewhere, \`is_resource\` stays beside the new test. A closed handle was no
    resource, so one that may be tested after it is closed is set to null there.`,
  example: {
    before: "$curl = curl_init(); if (!is_resource($curl)) fail();",
    after: "$curl = curl_init(); if (!$curl instanceof CurlHandle) fail();",
  },
  holdsBack: [
    "the handle may have been closed, and other code could tell null from a closed handle",
    "the code already runs on a version that has the object, so that the test is false now",
  ],
  fixes: { changed: "8.0", advice: ADVICE },
  calls: {
    is_resource(call, file) {
      const [subject] = positionalArguments(call) ?? [];
      if (!subject) return;
      const region = subject.kind === "variable" ? file.scopeOf(call).owner : enclosingClass(call);
      const values = region ? valuesOf(subject, region, file) : [];
      const classes = new Set(values.map((value) => classReturnedBy(value, file)));
      const [className = ""] = [...classes].filter((name) => name !== undefined);
      const changed = SUCCESSORS.find(([pattern]) => pattern.test(className))?.[1];
      if (!region || !changed || changed > file.target || alsoAcceptsObjects(call, subject, file)) return;
      if (file.from && file.from >= changed) return file.report(call, ADVICE, { changed });
      const closes = findAll(region, "call").filter((other) => leavesClosed(other, call, subject, file));
      if (closes.length > 0 && !canForget(subject, closes, region, file))
        return file.report(call, `${ADVICE} Not fixed: the handle may have been closed.`, { changed });
      for (const { parent } of closes) file.insertAfter(parent!, php`${subject} = null;`);
      const test = php`${subject} instanceof ${file.spellClass(className, call)}`;
      file.replace(call, classes.size === 1 && isSealed(subject, file) ? test : php`${call} || ${test}`);
    },
  },
});

/** What is stored in a variable or in a property of `$this`, null and false apart; undefined for what is unknown. */
function valuesOf(subject: Expression, region: Node, file: TransformFile): (Expression | undefined)[] {
  const writes =
    subject.kind === "variable"
      ? reachingWrites(file, subject)
      : subject.kind === "property" && isThis(subject.object)
        ? findAll(region, "property").filter((use) => localAccessOf(use) === "assign" && isSameCode(use, subject))
        : [];
  return writes
    .map((write) => (write.parent?.kind === "parameter" ? undefined : writtenValue(write)))
    .filter((value) => value?.kind !== "null" && value?.kind !== "boolean");
}

function classReturnedBy(value: Expression | undefined, file: TransformFile): string | undefined {
  if (value?.kind === "unary" && value.operator === "@") return classReturnedBy(value.operand, file);
  return value && file.builtinName(value) ? file.typeOf(value).classes?.[0] : undefined;
}

function isSealed(subject: Expression, file: TransformFile): boolean {
  if (subject.kind === "property") return file.propertyOf(subject)?.info.visibility === "private";
  return !file.typeOf(subject).mayBe("resource");
}

/** Whether the condition was written for both versions. */
function alsoAcceptsObjects(call: Call, subject: Expression, file: TransformFile): boolean {
  let condition: Node = call;
  while (["binary", "unary", "ternary"].includes(condition.parent!.kind)) condition = condition.parent!;
  const tested = [
    ...findAll(condition, "instanceof").map(({ operand }) => operand),
    ...findAll(condition, "call").map((test) => file.builtinName(test) === "is_object" && test.args[0]?.value),
  ];
  return tested.some((other) => other && isSameCode(other, subject));
}

function leavesClosed(close: Call, test: Call, subject: Expression, file: TransformFile): boolean {
  const handle = close.args[0]?.value;
  if (!handle || !CLOSES.test(file.builtinName(close) ?? "") || !isSameCode(handle, subject)) return false;
  const next = close.parent?.kind === "expressionStatement" ? nextStatement(close.parent) : undefined;
  const step = next?.kind === "expressionStatement" ? next.expression : undefined;
  const forgotten = next?.kind === "unset" ? next.operands : step?.kind === "assign" ? [step.target] : [];
  if (forgotten.some((other) => isSameCode(other, subject))) return false;
  if (subject.kind !== "variable") return enclosing(close, "method")?.name.name !== "__destruct";
  const opened = reachingWrites(file, subject).at(-1)!;
  return close.start > opened.start && (close.start < test.start || repeatsWithout(opened, test, close));
}

/** Whether a loop runs the test again after the handle is closed, without opening another. */
function repeatsWithout(opened: Node, test: Node, close: Node): boolean {
  for (let above = test.parent; above && !isInside(opened, above); above = above.parent) {
    if (["while", "doWhile", "for", "foreach"].includes(above.kind) && isInside(close, above)) return true;
  }
  return false;
}

/** Whether null can stand for the closed handle: nothing but its own extension and `is_resource` sees it. */
function canForget(subject: Expression, closes: Call[], region: Node, file: TransformFile): boolean {
  const isShared = subject.kind === "variable" ? file.scopeOf(subject).exposesVariables : !isSealed(subject, file);
  if (isShared || closes.some(({ parent }) => parent?.kind !== "expressionStatement")) return false;
  return findAll(region, subject.kind).every((use) => {
    if (!isSameCode(use, subject) || localAccessOf(use) === "assign") return true;
    const name = use.parent?.kind === "argument" ? file.builtinName(use.parent.parent) : undefined;
    const extension = name && file.project.builtins.function(name)?.extension;
    return name === "is_resource" || (extension !== undefined && extension !== "standard" && extension !== "core");
  });
}
