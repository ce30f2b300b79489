export { firstVersionToRefuse, overrideFault } from "../analysis/override-rules.js";
export { conditionsOf, dependsOnVersion, isAttempted, isProbedFor, isSilenced } from "../analysis/precautions.js";
