export { builtinDispatchOf } from "../analysis/builtin-dispatch.js";
export { reachingWrites, writtenValue } from "../analysis/reaching-writes.js";
export { isBareNestedTernary, isWrittenForPhp7 } from "../analysis/source-version.js";
