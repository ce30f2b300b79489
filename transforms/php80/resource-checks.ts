import {
  defineTransform,
  enclosing,
  findAll,
  isInside,
  isSameCode,
  literalString,
  localAccessOf,
  nextStatement,
  php,
  reachingWrites,
  type Binary,
  type Call,
  type Code,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { handleGivenTo, typeTestAround, type TypeTest } from "./resource-checks/handles.js";

const CLOSES = /(close|destroy|free|unbind|quit)(_\w+)?$/;
const ADVICE = "`is_resource` is false for what is now an object, so test it with `instanceof` or against `false`.";

export default defineTransform({
  id: "resource-checks",
  since: "8.0",
  summary: "Test with `instanceof` what was a resource and is now an object, such as a cURL handle or a GD image.",
  description: `
    A handle is known by the function that made it, or by one that it is passed to. Where the value may also come from
    elsewhere, \`is_resource\` stays beside the new test. A closed handle was no resource, so one that may be tested
    after it is closed is set to null there. Comparisons of \`get_resource_type\` become \`instanceof\` too.`,
  example: {
    before: "$curl = curl_init(); if (!is_resource($curl)) fail();",
    after: "$curl = curl_init(); if (!$curl instanceof CurlHandle) fail();",
  },
  holdsBack: [
    "the handle may have been closed, and other code could tell null from a closed handle",
    "`get_resource_type` is asked about it afterwards, other than in a comparison",
    "the code already runs on a version that has the object, so that the test is false now",
  ],
  fixes: { changed: "8.0", advice: ADVICE },
  calls: { is_resource: fixResourceTest, get_resource_type: fixTypeTest, gettype: reportTypeName },
});

function fixResourceTest(call: Call, file: TransformFile): void {
  const handle = handleGivenTo(call, file);
  if (!handle || alsoAcceptsObjects(call, handle.subject, file)) return;
  const { subject, region, className, changed } = handle;
  if (file.from && file.from >= changed) return file.report(call, ADVICE, { changed });
  const closes = findAll(region, "call").filter((other) => leavesClosed(other, call, subject, file));
  if (closes.length > 0 && !canForget(subject, closes, region, file))
    return file.report(call, `${ADVICE} Not fixed: the handle may have been closed.`, { changed });
  const asksForType = (other: Call): boolean =>
    other.start > call.start && isCallOn(subject, "get_resource_type", other, file) && !typeTestAround(other);
  const pair = pairWithTypeTest(call, file);
  if (!pair && findAll(region, "call").some(asksForType))
    return file.report(call, `${ADVICE} Not fixed: \`get_resource_type\` would be given the object.`, { changed });
  for (const { parent } of closes) file.insertAfter(parent!, php`${subject} = null;`);
  if (pair && pair.whole.left === pair.first) return file.replace(pair.whole, instanceTest(subject, pair.test, file));
  if (pair)
    return file.replaceRange({ start: pair.first.start, end: pair.whole.end }, instanceTest(subject, pair.test, file));
  const test = php`${subject} instanceof ${file.spellClass(className, call)}`;
  file.replace(call, handle.isOnlyClass && isSealed(subject, file) ? test : php`${call} || ${test}`);
}

/** `get_resource_type` throws when it is given an object. */
function fixTypeTest(call: Call, file: TransformFile): void {
  const handle = handleGivenTo(call, file);
  if (!handle || alsoAcceptsObjects(call, handle.subject, file)) return;
  const { subject, region, changed } = handle;
  const test = typeTestAround(call);
  const guards = findAll(region, "call").filter((other) => isCallOn(subject, "is_resource", other, file));
  if (test && guards.some((guard) => pairWithTypeTest(guard, file)?.test.comparison === test.comparison)) return;
  const isOpen = !findAll(region, "call").some((other) => leavesClosed(other, call, subject, file));
  if (test && isOpen && !(file.from && file.from >= changed))
    return file.replace(test.comparison, instanceTest(subject, test, file));
  if (test || (handle.isOnlyClass && isSealed(subject, file)))
    file.report(call, "`get_resource_type` refuses what is now an object, so use `instanceof`.", { removed: changed });
}

function reportTypeName(call: Call, file: TransformFile): void {
  const { parent } = call;
  if (parent?.kind !== "binary" || ![parent.left, parent.right].some((side) => literalString(side) === "resource"))
    return;
  const handle = handleGivenTo(call, file);
  if (handle && !alsoAcceptsObjects(call, handle.subject, file))
    file.report(call, '`gettype` gives "object" for this handle now, so use `instanceof`.', {
      changed: handle.changed,
    });
}

function isCallOn(subject: Expression, name: string, call: Call, file: TransformFile): boolean {
  return file.builtinName(call) === name && call.args.length === 1 && isSameCode(call.args[0]!.value, subject);
}

/** `is_resource($a) && get_resource_type($a) === 'gd'`, or its negation. */
function pairWithTypeTest(call: Call, file: TransformFile): { first: Node; whole: Binary; test: TypeTest } | undefined {
  const isNegated = call.parent?.kind === "unary" && call.parent.operator === "!";
  const first = isNegated ? call.parent! : call;
  const inner = first.parent;
  if (inner?.kind !== "binary") return undefined;
  // In `$a && is_resource($a) && ...` the pair is the end of one node and the right side of the next.
  const whole = inner.left === first ? inner : inner.parent;
  if (whole?.kind !== "binary" || whole.operator !== inner.operator || whole.right.kind !== "binary") return undefined;
  if (whole !== inner && (whole.left !== inner || inner.parens || inner.right.parens || whole.right.parens))
    return undefined;
  const asked = [whole.right.left, whole.right.right].find((side) => file.builtinName(side) === "get_resource_type");
  const test =
    asked?.kind === "call" &&
    asked.args[0] &&
    isCallOn(asked.args[0].value, "is_resource", call, file) &&
    typeTestAround(asked);
  const fits = (isNegated ? /^(\|\||or)$/ : /^(&&|and)$/).test(whole.operator);
  return test && fits && test.isNegated === isNegated ? { first, whole, test } : undefined;
}

function instanceTest(subject: Expression, { className, isNegated }: TypeTest, file: TransformFile): Code {
  const test = php`${subject} instanceof ${file.spellClass(className, subject)}`;
  return isNegated ? php`!${test}` : test;
}

function isSealed(subject: Expression, file: TransformFile): boolean {
  if (subject.kind === "property" || subject.kind === "staticProperty")
    return file.propertyOf(subject)?.info.visibility === "private";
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
  const opened = reachingWrites(file, subject).at(-1) ?? file.scopeOf(subject).owner;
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
