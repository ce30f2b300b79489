// Which PHP the code was written for, and the precautions that it takes.
export { conditionsOf, dependsOnVersion, isAttempted, isProbedFor, isSilenced } from "../analysis/precautions.js";
export { isBareNestedTernary, isWrittenForPhp7 } from "../analysis/source-version.js";
