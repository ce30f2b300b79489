// "phplift/transform": all that a transform may import, built in or a user's own.
export type * from "./syntax/nodes.js";
export {
  childrenOf,
  contains,
  enclosing,
  enclosingClass,
  enclosingFunction,
  endsLine,
  findAll,
  hasModifier,
  indentationAt,
  isCallLike,
  isExpression,
  isFunctionLike,
  isInside,
  isSameCode,
  isStatement,
  isThis,
  lineStart,
  memberName,
  needsParentheses,
  nextStatement,
  outerRange,
  parseFragment,
  previousStatement,
  quoteString,
  startsLine,
  statementListOf,
  statementsOf,
  stringValue,
  unescapeText,
  visibilityOf,
  walk,
  walkOwnCode,
  type Tree,
} from "./syntax/index.js";

export { isPattern, isRead, isWritable, localAccessOf, type Access } from "./analysis/access.js";
export type { AnalysedFile } from "./analysis/analysed-file.js";
export { argumentFor, positionalArguments } from "./analysis/arguments.js";
export type * from "./analysis/declarations.js";
export type { Effects } from "./analysis/effects.js";
export { groupBy } from "./analysis/group-by.js";
export type { ClassInfo } from "./analysis/index/class-info.js";
export type { FoundMember, MemberLookup, Project, Relatives } from "./analysis/index/project.js";
export { defineFact, type Fact } from "./analysis/index/summarise.js";
export { isNumericString, literalInteger, literalString, literalValue } from "./analysis/literals.js";
export { foldCase, isSameName, relativeClassName, shortName } from "./analysis/names.js";
export { calledName, SUPERGLOBALS, type Scope } from "./analysis/scope.js";
export { remember, scratchMap } from "./analysis/scratch.js";
export type { SourceFile } from "./analysis/source-file.js";
export { bindTypeText, isSubtype } from "./analysis/types/type-text.js";
export { Type, type Kind } from "./analysis/types/type.js";
export type { PhpVersion } from "./analysis/versions.js";

export { excerpt, join, php, verbatim, type Code, type Piece } from "./rewrite/printing/code.js";
export type { TransformFile } from "./rewrite/transform-file.js";
export { defineTransform, type Deprecation, type Tier, type Transform, type Visitor } from "./rewrite/transform.js";

export * from "./toolkit/callables.js";
export * from "./toolkit/members.js";
export * from "./toolkit/properties.js";
export * from "./toolkit/signatures.js";
export * from "./toolkit/values.js";
export * from "./toolkit/versions.js";
