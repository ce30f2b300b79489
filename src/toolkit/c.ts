export { boundsOf, type Bounds } from "../analysis/integer-bounds.js";
export { isReflector } from "../analysis/reflectors.js";
export { everySource, someSource, type SourceJudge } from "../analysis/value-sources.js";
export {
  DYNAMIC_PROPERTY_FACTS,
  dynamicNamesOf,
  isAskedByName,
  isDynamicOn,
} from "../analysis/dynamic-properties/dynamic-names.js";
