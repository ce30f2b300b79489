// Where a value comes from, and what moving or comparing it does.
export { typeOfConstantExpression } from "../analysis/constant-types.js";
export { boundsOf, type Bounds } from "../analysis/integer-bounds.js";
export { looseEqualityOf } from "../analysis/loose-equality.js";
export { isAssignmentUnseen, isResolvedLast, mentions } from "../analysis/moved-assignments.js";
export { reachingWrites, writtenValue } from "../analysis/reaching-writes.js";
export { stringPartsOf, type StringPart } from "../analysis/string-parts.js";
export { everySource, someSource, type SourceJudge } from "../analysis/value-sources.js";
