export { argumentPassing } from "../analysis/access.js";
export { exposureOf, exposures, type Exposure, type Way } from "../analysis/members/exposure.js";
export { relativesOf } from "../analysis/members/family.js";
export { calledMethods, namesInStrings } from "../analysis/members/mentions.js";
export { methodCallsByName } from "../analysis/properties/calls.js";
