import {
  defineTransform,
  isSameCode,
  isWritable,
  join,
  outerRange,
  php,
  startsLine,
  statementListOf,
  type Assign,
  type If,
  type Piece,
  type TransformFile,
} from "phplift/transform";
import { assignmentIn, isWholeStatement, soleStatement } from "../shared/conditionals.js";
import { nullTestOf } from "../shared/conditions.js";
import { checkCoalesced } from "../shared/evaluation.js";

export default defineTransform({
  id: "null-coalescing-assignment",
  since: "7.4",
  summary: "Write `??=` for an assignment that fills in a missing value.",
  example: {
    before: `
      function open(array $options) {
          if (!isset($options['mode'])) {
              $options['mode'] = 'r';
          }
      }`,
    after: `
      function open(array $options) {
          $options['mode'] ??= 'r';
      }`,
  },
  holdsBack: [
    "the target may have side effects, which would happen once and not twice",
    "a property is read through `__get`",
    "the `if` has an `else`, or a comment after the assignment",
  ],
  assumes: `
    A value of unknown type acts as a plain array or object. It does not if its \`offsetExists\` or \`__isset\` is true
    for a null, or if its \`offsetSet\` or \`__set\` does more than store.`,
  visit: {
    assign(node, file) {
      const { target, value, operator } = node;
      if (value.kind !== "binary" || value.operator !== "??" || operator !== "=") return;
      if (!isWritable(target) || !isSameCode(target, value.left) || !checkCoalesced(value.left, node, file)) return;
      if (value.parens) return file.replace(node, php`${target} ??= ${value.right}`);
      file.replaceText({ start: outerRange(target).end, end: outerRange(value.right).start }, " ??= ");
    },
    if(node, file) {
      const assignment = node.else || !isWholeStatement(node) ? undefined : assignmentIn(soleStatement(node.then));
      const test = assignment && nullTestOf(node.test, file);
      if (!assignment || !test?.isNull) return;
      const { target, value } = assignment;
      if (!isWritable(target) || !isSameCode(target, test.subject)) return;
      if (!checkCoalesced(test.subject, node, file)) return;
      file.replace(node, withComments(php`${target} ??= ${value};`, node, assignment, file));
    },
  },
});

/** The comments that lead the block go above the new statement. */
function withComments(statement: Piece, node: If, assignment: Assign, file: TransformFile): Piece {
  const { source } = file.tree;
  if (!statementListOf(node) || !startsLine(source, node.start)) return statement;
  const above = file.tree.commentsIn({ start: node.then.start, end: assignment.start });
  return join([...above, statement], "\n");
}
