export {
  callableLiteralOf,
  literalNameOf,
  pairOf,
  splitAtColons,
  type CallableLiteral,
} from "../analysis/callable-literals.js";
export {
  alternativesOf,
  builtinCalling,
  CALLBACK_FUNCTIONS,
  callbacksOf,
  hasThis,
  isCalled,
  readsOf,
  usesOfValue,
} from "../analysis/callbacks.js";
export {
  classReferenceOf,
  isIdentifier,
  isQualifiedName,
  relativeClassIn,
  relativeReference,
  type ClassReference,
  type RelativeClass,
} from "../analysis/class-references.js";
export { typeOfConstantExpression } from "../analysis/constant-types.js";
export { mayBindLate } from "../analysis/late-binding.js";
export { stringPartsOf, type StringPart } from "../analysis/string-parts.js";
export { isMeantAsArray } from "../analysis/documented-arrays.js";
export { callsInFileTo } from "../analysis/local-calls.js";
