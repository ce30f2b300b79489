import {
  defineTransform,
  enclosingFunction,
  isResolvedLast,
  isSameName,
  looseEqualityOf,
  memberName,
  type Expression,
  type TransformFile,
} from "phplift/transform";
import { RETURNS_A_REFERENCE, TOO_LONG } from "../shared/collapse-conditional.js";
import { checkRepeated } from "../shared/evaluation.js";
import { branchesOfChain, branchesOfSwitch, type Branching } from "./match-expressions/branches.js";
import { layOut } from "./match-expressions/layout.js";
import { selectionOf } from "./match-expressions/selection.js";

export default defineTransform({
  id: "match-expressions",
  since: "8.0",
  summary: "Write `match` for a `switch`, or a chain of `if` on one subject, that only picks a value.",
  description: `
    Every branch must return, echo, assign to one target, or throw. The default can also be the \`return\` or \`throw\`
    that follows, or a literal or constant that is assigned just before. None is needed where the labels are all the
    cases of an enum. Comments move with their branches.`,
  example: {
    before: `
      function label(int $code) {
          switch ($code) {
              case 200:
              case 201:
                  return 'ok';
              default:
                  return 'failed';
          }
      }`,
    after: `
      function label(int $code) {
          return match ($code) {
              200, 201 => 'ok',
              default => 'failed',
          };
      }`,
  },
  holdsBack: [
    "the types show that `==` and `===` can differ, as with numeric strings, or null against 0 or `''`",
    "there is no default, where `match` would throw",
    "the subject of an `if` chain may have side effects, which would happen once and not for each test",
    "the assignment's target would be evaluated before a subject that may have side effects",
    "the function returns by reference",
    "a comment stands between the labels of one branch",
    "the result would be too long to read well",
  ],
  assumes: "A subject of unknown type has the type of the labels, so that `==` and `===` agree.",
  visit: {
    switch: (node, file) => convert(branchesOfSwitch(node), file),
    if: (node, file) => convert(branchesOfChain(node), file),
  },
});

function convert(branching: Branching | undefined, file: TransformFile): void {
  const selection = branching && selectionOf(branching, file);
  if (!branching || !selection) return;
  const { node, subject, looseLabels } = branching;
  const { arms, sink } = selection;
  const labels = arms.flatMap((arm) => arm.labels);
  if (!arms.some(({ isDefault }) => isDefault) && !coversEnum(subject, labels, file)) {
    return file.skip(node, "there is no default, where match would throw");
  }
  if (sink.kind === "return" && enclosingFunction(node)?.byRef) return file.skip(node, RETURNS_A_REFERENCE);
  const tested = [subject, ...labels];
  // The targets of a destructuring are evaluated after its value.
  if (
    sink.kind === "assign" &&
    sink.target.kind !== "array" &&
    !isResolvedLast(sink.target) &&
    ![sink.target, ...tested].every((part) => file.isPure(part))
  ) {
    return file.skip(node, "the assignment's target would be evaluated before the subject");
  }
  if (!checkEquality(subject, looseLabels, file))
    return file.skip(node, "the comparison is loose, and match is strict");
  if (node.kind === "if" && !checkRepeated([subject], node, file)) return;
  const code = layOut(subject, selection, file);
  if (code === "commented") return file.skip(node, "a comment stands between the labels of one branch");
  if (code === "long") return file.skip(node, TOO_LONG);
  file.replaceRange(selection, code);
}

function coversEnum(subject: Expression, labels: Expression[], file: TransformFile): boolean {
  if (!labels.every((label) => label.kind === "classConstant")) return false;
  const type = file.typeOf(subject);
  const info = type.is("object") && type.classes?.length === 1 ? file.project.findClass(type.classes[0]!) : undefined;
  // A library's enum may gain a case in its next release.
  if (info?.type !== "enum" || info.origin !== "project") return false;
  const covered = labels.filter((label) => isSameName(file.resolveClass(label.class) ?? "", info.name)).map(memberName);
  return info.allOwn("classConstant").every(({ name, isCase }) => !isCase || covered.includes(name));
}

function checkEquality(subject: Expression, labels: Expression[], file: TransformFile): boolean {
  if (labels.length === 0) return true;
  const type = file.typeOf(subject);
  // Two strings are compared loosely only if both are numeric, and no class has such a name.
  if (type.is("string", "null") && labels.every(isClassName)) return true;
  const types = labels.map((label) => file.typeOf(label));
  const isEnum = (name: string): boolean => file.project.findClass(name)?.type === "enum";
  if ([type.without("null"), ...types].every((one) => one.is("object") && one.classes?.every(isEnum))) return true;
  const verdicts = types.map((label) => looseEqualityOf(type, label, file.from));
  if (verdicts.every((verdict) => verdict === "strict")) return true;
  const isMixed = types.some((label) => label.is("int")) && types.some((label) => label.is("string"));
  if (verdicts.includes("loose") || isMixed || type.is("bool")) return false;
  file.assume("the subject has the type of the labels");
  return true;
}

function isClassName(label: Expression): boolean {
  return label.kind === "classConstant" && isSameName(memberName(label) ?? "", "class");
}
