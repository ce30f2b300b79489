import {
  argumentFor,
  contains,
  defineTransform,
  everySource,
  isPattern,
  isRead,
  localAccessOf,
  memberName,
  php,
  someSource,
  type ArrayLiteral,
  type Call,
  type Expression,
  type Node,
  type Offset,
  type TransformFile,
} from "phplift/transform";
import { mayBeNullKey } from "./null-array-key/nullable-keys.js";

export default defineTransform({
  id: "null-array-key",
  since: "8.5",
  runsFrom: "7.0",
  summary: "Write the empty string that null stands for as an array key.",
  description: `
    A key counts as nullable where the code says so: by a literal, a default of null, a nullable type or \`@param\` tag
    of the project's own, a \`return null\` in sight, a property that only a setter fills, or, under \`isset\` and \`??\`, a
    part of a URL or an array's first or last key. Offsets, array literals and \`array_key_exists\` are covered.`,
  example: {
    before: "function label(array $labels, ?string $code) { return $labels[$code]; }",
    after: "function label(array $labels, ?string $code) { return $labels[$code ?? '']; }",
  },
  holdsBack: [
    "the container may be an `ArrayAccess` object or a string, to which null and the empty string differ",
    "the value that is assigned changes the key's variable, which PHP reads last",
    "the offset stands unbraced inside a string",
  ],
  assumes: "A property or variable that is given an array somewhere never holds an `ArrayAccess` object.",
  fixes: { deprecated: "8.5", advice: "This array key can be null; write `?? ''` after it, or rule null out first." },
  visit: {
    offset(offset, file) {
      const { base, index } = offset;
      if (!index || !mayBeNullKey(index, file) || offset.parent?.kind === "unset") return;
      const container = file.typeOf(base);
      if (!container.mayBe("array") && !container.is("null")) return;
      if (!everySource(file, base, (node, depth) => judgeContainer(node, depth, file))) {
        if (followsLookup(offset, file)) return;
        const isArraySomewhere = someSource(file, base, (node, depth) =>
          depth === 0 ? file.typeOf(node).is("array") || undefined : node.kind === "array" || undefined,
        );
        if (!isArraySomewhere) return file.skip(index, "the container may be an ArrayAccess object");
        file.assume("a container that is given an array never holds an ArrayAccess object");
      }
      if (isChangedBeforeUse(offset)) return file.skip(index, "the assigned value changes the key");
      coalesce(index, file);
    },
    arrayItem({ key, parent }, file) {
      if (key && mayBeNullKey(key, file) && !isPattern(parent as ArrayLiteral)) coalesce(key, file);
    },
  },
  calls: { array_key_exists: fixKeyArgument, key_exists: fixKeyArgument },
});

function fixKeyArgument(call: Call, file: TransformFile): void {
  const key = argumentFor(call, 0, "key")?.value;
  if (key && mayBeNullKey(key, file)) coalesce(key, file);
}

function coalesce(key: Expression, file: TransformFile): void {
  if (key.kind === "binary") return coalesce(key.right, file);
  file.replace(key, key.kind === "null" ? php`''` : php`${key} ?? ''`);
}

function judgeContainer(node: Expression, depth: number, file: TransformFile): true | undefined {
  if (node.kind === "null") return true;
  if (node.kind === "classConstant" && depth === 0) {
    const constant = file.project.memberOf(file.resolveClass(node.class), "classConstant", memberName(node));
    return constant?.info.valueType === "array" || undefined;
  }
  const type = depth === 0 ? file.typeOf(node) : undefined;
  return type && !type.mayBe("object", "string") ? true : undefined;
}

/** Whether the function has tested for this very element, which then is the place to report. */
function followsLookup(offset: Offset, file: TransformFile): boolean {
  const { index } = offset;
  const uses = index?.kind === "variable" ? file.scopeOf(index).occurrences(index.name) : [];
  const isLookup = ({ parent }: Node): boolean =>
    parent?.kind === "offset" &&
    parent.start < offset.start &&
    localAccessOf(parent) === "isset" &&
    file.text(parent) === file.text(offset);
  return !file.settings.unsafe && uses.some(isLookup);
}

/** In `$list[$key] = $key = 1`, PHP looks at the plain variable only after the right side has run. */
function isChangedBeforeUse(offset: Offset): boolean {
  const { index } = offset;
  if (index?.kind !== "variable") return false;
  let whole: Node = offset;
  while (whole.parent?.kind === "offset" || whole.parent?.kind === "property") whole = whole.parent;
  if (whole.parent?.kind === "assign" && whole.parent.target === whole) whole = whole.parent;
  return contains(whole, (node) => {
    const access = node.kind === "variable" && node.name === index.name ? localAccessOf(node) : "read";
    return !isRead(access) && access !== "maybePassed";
  });
}
