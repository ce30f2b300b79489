import {
  contains,
  defineTransform,
  enclosing,
  enclosingClass,
  findAll,
  isInside,
  isSameCode,
  isThis,
  localAccessOf,
  memberName,
  php,
  previousStatement,
  reachingWrites,
  writtenValue,
  type Assign,
  type Expression,
  type Method,
  type Property,
  type Statement,
  type StaticProperty,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { mayHaveDeclaredType } from "../shared/declared-types.js";

export default defineTransform({
  id: "false-to-array",
  since: "8.1",
  runsFrom: "5.4",
  summary: "Make an array of a variable or property that may be false before an element is written to it.",
  description: "Other code may test for the false, so it is replaced just before the write and not where it was set.",
  example: {
    before: `
      $errors = false;
      foreach ($failures as $failure) {
          $errors[] = $failure;
      }`,
    after: `
      $errors = false;
      foreach ($failures as $failure) {
          if ($errors === false) {
              $errors = [];
          }
          $errors[] = $failure;
      }`,
  },
  holdsBack: [
    "the write is part of a larger expression",
    "the key or the value may read the false, or may throw to code that does",
  ],
  fixes: { deprecated: "8.1", advice: "This can be false, so make it an empty array before writing an element." },
  visit: {
    assign(write, file) {
      let array = write.target;
      while (array.kind === "offset") array = array.base;
      if (array === write.target || !mayBeFalse(array, file)) return;
      const statement = write.parent;
      if (statement?.kind !== "expressionStatement")
        return file.skip(write, "the write is part of a larger expression");
      const previous = previousStatement(statement);
      if (mayNoticeEarlyArray(write, array, file)) return file.skip(write, "the key or the value may see the false");
      const initial = falseAssignedBy(previous, array);
      if (initial) return file.replace(initial, "[]");
      file.insertBefore(statement, php`if (${array} === false) {\n    ${array} = [];\n}`);
    },
  },
});

function mayBeFalse(array: Expression, file: TransformFile): boolean {
  if (array.kind === "property") return isThis(array.object) && startsAsFalse(array);
  if (array.kind === "staticProperty") return /^(self|static)$/i.test(file.text(array.class)) && startsAsFalse(array);
  if (array.kind !== "variable") return false;
  const writes = reachingWrites(file, array);
  const [latest] = writes;
  if (latest?.parent?.kind === "staticVariable") {
    const earlier = file
      .scopeOf(array)
      .occurrences(array.name)
      .filter(({ start }) => start > latest.start && start < array.start);
    return isLiteralFalse(latest.parent.default) && !earlier.some((use) => mayHaveFilled(use, array));
  }
  if (!writes.some((write) => storesFalse(write, file))) return false;
  const type = file.typeOf(array);
  if (type.isKnown || !type.mayBe("false")) return type.mayBe("false");
  const uses = file.scopeOf(array).occurrences(array.name);
  return (
    writes.length === 1 &&
    !type.mayBeUndefined &&
    !uses.some((use) => use.start > writes[0]!.start && fillsBefore(use, array))
  );
}

/** The false with which a builtin reports an error does not count. */
function storesFalse(write: Variable, file: TransformFile): boolean {
  const isFalse = (value: Expression | null | undefined): boolean => {
    if (value?.kind === "binary") return value.operator === "??" && isFalse(value.right);
    if (value?.kind === "boolean") return !value.value;
    if (value?.kind === "assign") return value.operator === "=" && isFalse(value.value);
    const isCall =
      value?.kind === "methodCall" ||
      value?.kind === "staticCall" ||
      (value?.kind === "call" && !file.builtinName(value));
    return isCall && mayHaveDeclaredType(value, file) && /\b(false|bool)\b/.test(file.calleeOf(value)?.returns ?? "");
  };
  const declared = write.parent?.kind === "parameter" ? file.parameterTypeText(write.parent) : undefined;
  return /\b(false|bool)\b/.test(declared ?? "") || isFalse(writtenValue(write));
}

function isLiteralFalse(value: Expression | null | undefined): boolean {
  return value?.kind === "boolean" && !value.value;
}

/** Whether the property starts as false, and neither this method so far nor the constructor has looked at it. */
function startsAsFalse(property: Property | StaticProperty): boolean {
  const members = enclosingClass(property)?.members ?? [];
  const name = memberName(property);
  const isDeclaredFalse = members.some(
    (member) =>
      member.kind === "propertyDeclaration" &&
      member.items.some((item) => item.name.name === name && isLiteralFalse(item.default)),
  );
  const constructor = members.find(
    (member): member is Method => member.kind === "method" && member.name.name === "__construct",
  );
  if (!isDeclaredFalse && !constructor?.body?.body.some((step) => falseAssignedBy(step, property))) return false;
  const method = enclosing(property, "method");
  const earlier = [
    ...(method ? findAll(method, property.kind).filter(({ start }) => start < property.start) : []),
    ...(constructor && constructor !== method ? findAll(constructor, property.kind) : []),
  ];
  return !earlier.some((use) => isSameCode(use, property) && mayHaveFilled(use, property));
}

function mayHaveFilled(use: Expression, later: Expression): boolean {
  return use.parent?.kind === "offset" ? fillsBefore(use, later) : !isLiteralFalse(writtenValue(use));
}

/** Whether the use writes an element on every way to the later one. */
function fillsBefore(use: Expression, later: Expression): boolean {
  if (use.start >= later.start || localAccessOf(use) !== "modify") return false;
  const statement = enclosing(use, "expressionStatement");
  return statement !== undefined && isInside(later, statement.parent!);
}

function mayNoticeEarlyArray(write: Assign, array: Expression, file: TransformFile): boolean {
  if (contains(write, (node) => node !== array && isSameCode(node, array))) return true;
  const isVisibleElsewhere =
    array.kind !== "variable" || isStatic(array, file) || enclosing(write, "try") !== undefined;
  const operands = [write.value, ...findAll(write.target, "offset").flatMap(({ index }) => index ?? [])];
  return isVisibleElsewhere && operands.some((operand) => file.effectsOf(operand) === "some");
}

function isStatic(variable: Variable, file: TransformFile): boolean {
  return reachingWrites(file, variable)[0]?.parent?.kind === "staticVariable";
}

function falseAssignedBy(statement: Statement | undefined, array: Expression): Expression | undefined {
  const step = statement?.kind === "expressionStatement" ? statement.expression : undefined;
  const isInitial = step?.kind === "assign" && step.operator === "=" && isLiteralFalse(step.value);
  return isInitial && isSameCode(step.target, array) ? step.value : undefined;
}
