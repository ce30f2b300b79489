// Who can reach a member, and what an override must look like.
export { argumentPassing } from "../analysis/access.js";
export { builtinDispatchOf, tracedReceiverOf } from "../analysis/builtin-dispatch.js";
export { mayBindLate } from "../analysis/late-binding.js";
export { exposureOf, exposures, type Exposure, type Way } from "../analysis/members/exposure.js";
export { relativesOf } from "../analysis/members/family.js";
export { calledMethods, namesInStrings } from "../analysis/members/mentions.js";
export { isOverloaded, overloadsIn } from "../analysis/overloaded-fetches.js";
export { firstVersionToRefuse, overrideFault } from "../analysis/override-rules.js";
export { isReflector } from "../analysis/reflectors.js";
