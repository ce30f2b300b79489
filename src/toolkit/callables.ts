// Callables in strings and arrays, and what calls them.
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
export { callsInFileTo } from "../analysis/local-calls.js";
