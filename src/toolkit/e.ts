export { looseEqualityOf } from "../analysis/loose-equality.js";
export { isAssignmentUnseen, isResolvedLast, mentions } from "../analysis/moved-assignments.js";
export { isOverloaded, overloadsIn } from "../analysis/overloaded-fetches.js";
