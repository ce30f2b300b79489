import {
  contains,
  defineTransform,
  enclosingFunction,
  indentationAt,
  isRead,
  isSameCode,
  isThis,
  join,
  memberName,
  nextStatement,
  php,
  quoteString,
  Type,
  type ClassInfo,
  type Expression,
  type Node,
  type Statement,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { assignmentIn } from "../shared/conditionals.js";

const LONGEST_LINE = 100;

interface Update {
  name: string;
  value: Expression;
}

export default defineTransform({
  id: "clone-with",
  since: "8.5",
  summary: "Write a wither as `clone($this, [...])`.",
  example: {
    before: `
      final class Page {
          private int $size = 20;
          public function withSize(int $size): self {
              $copy = clone $this;
              $copy->size = $size;
              return $copy;
          }
      }`,
    after: `
      final class Page {
          private int $size = 20;
          public function withSize(int $size): self {
              return clone($this, ['size' => $size]);
          }
      }`,
  },
  holdsBack: [
    "the copy is used for anything else, or a value reads it",
    "a property is undeclared or readonly, has hooks, is set twice or is bound by reference",
    "a value writes something, or reads what `__clone` may change: values are now evaluated before the copy is made",
  ],
  assumes: `
    The calls in a value do not change the object. Under \`strict_types\`, a value has the property's type: \`clone\`
    converts a scalar that an assignment refused.`,
  visit: {
    clone(clone, file) {
      const statement = clone.parent?.parent;
      const copy = assignmentIn(statement ?? undefined)?.target;
      if (!isThis(clone.operand) || statement?.kind !== "expressionStatement" || copy?.kind !== "variable") return;
      const { updates, after } = updatesAfter(statement, copy);
      if (updates.length === 0 || after?.kind !== "return" || !after.value || !isSameCode(after.value, copy)) return;
      const owner = file.classAround(clone);
      if (!owner || enclosingFunction(clone)?.byRef) return;

      const scope = file.scopeOf(copy);
      const isOnlyCopy = scope.occurrences(copy.name).length === updates.length + 2;
      if (!isOnlyCopy || scope.exposesVariables || scope.compacted.has(copy.name)) {
        return file.skip(clone, "the copy is used for something else");
      }
      if (new Set(updates.map(({ name }) => name)).size < updates.length)
        return file.skip(clone, "a property is set twice");
      const obstacle = updates.map((update) => obstacleTo(update, owner, file)).find(Boolean);
      if (obstacle) return file.skip(clone, obstacle);

      const range = { start: statement.start, end: after.end };
      const items = updates.map(({ name, value }) => php`${quoteString(name)} => ${value}`);
      const inline = php`return clone($this, [${join(items, ", ")}]);`;
      const text = indentationAt(file.tree.source, range.start) + file.preview(inline, range);
      const fits = text.length <= LONGEST_LINE && !text.includes("\n");
      file.replaceRange(range, fits ? inline : php`return clone($this, [\n    ${join(items, ",\n")},\n]);`);
    },
  },
});

/** The run of `$copy->name = value;` after a statement, and the statement after that. */
function updatesAfter(statement: Statement, copy: Variable): { updates: Update[]; after: Statement | undefined } {
  const updates: Update[] = [];
  for (let after = nextStatement(statement); ; after = nextStatement(after!)) {
    const assignment = assignmentIn(after);
    const target = assignment?.target;
    const name = target?.kind === "property" && isSameCode(target.object, copy) ? memberName(target) : undefined;
    if (name === undefined) return { updates, after };
    updates.push({ name, value: assignment!.value });
  }
}

function obstacleTo({ name, value }: Update, owner: ClassInfo, file: TransformFile): string | undefined {
  const { project } = file;
  const property = project.memberOf(owner.name, "property", name)?.info;
  if (!property || property.hasHooks || property.isStatic) return "a property is undeclared or has hooks";
  if (property.isReadonly || owner.isReadonly) return "a property is readonly, so the assignment throws";

  const effects = value.kind === "closure" || value.kind === "arrowFunction" ? "none" : file.effectsOf(value);
  const readsState =
    effects === "some" || contains(value, ({ kind }) => kind === "property" || kind === "staticProperty");
  const family = [owner, ...project.descendantsOf(owner).classes];
  if (readsState && family.some((info) => project.findMember(info, "method", "__clone") !== "absent")) {
    return "`__clone` may change what a value reads";
  }
  if (effects === "some" && contains(value, (node) => writes(node, file))) return "a value writes something";
  if (effects === "some") file.assume("the calls in a value do not change the object");

  const declared = Type.declared(property.type);
  const isConverted = declared.isKnown && declared.mayBe("bool", "int", "float", "string");
  if (isConverted && file.hasStrictTypes && !file.typeOf(value).is(...declared.kinds, "null", "array")) {
    file.assume("each value has its property's type");
  }
  return undefined;
}

function writes(node: Node, file: TransformFile): boolean {
  if (node.kind === "yield" || node.kind === "yieldFrom") return true;
  const access = node.kind === "property" || node.kind === "staticProperty" ? file.accessOf(node) : "read";
  return !isRead(access) && access !== "maybePassed";
}
