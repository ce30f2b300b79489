// Docblocks, and the evidence for and against a native type.
export { isMeantAsArray } from "../analysis/documented-arrays.js";
export { type DocType } from "../analysis/phpdoc/doc-type.js";
export { parseDocblock, withoutTags, wordsOf, type Docblock, type DocTag } from "../analysis/phpdoc/docblock.js";
export {
  documentedParameter,
  documentedProperty,
  documentedReturn,
  type Documented,
} from "../analysis/phpdoc/documented-type.js";
export { readTypedTag, type TypedTag } from "../analysis/phpdoc/typed-tags.js";
export { passedValues, yieldedValues, yieldKey } from "../analysis/signatures/clue-facts.js";
export { boundHere } from "../analysis/signatures/clues.js";
export {
  callsOf,
  describeType,
  judgeValues,
  suspectedContentOf,
  suspectedTypeOf,
  typeOfClues,
} from "../analysis/signatures/evidence.js";
export { exitsOf, type NamedFunction } from "../analysis/signatures/exits.js";
export {
  isOpenToOverrides,
  methodsAbove,
  methodsBelow,
  tentativeTypesOf,
  type FoundMethod,
} from "../analysis/signatures/family.js";
export { generatedMethods, isGeneratedMethod } from "../analysis/signatures/generated-methods.js";
export { constructorHabits, isAssignedBeforeUse } from "../analysis/signatures/initialisation.js";
export {
  namesRealClasses,
  nativeTypeOn,
  spellType,
  tidyType,
  unionOf,
  type TypePosition,
} from "../analysis/signatures/native-type.js";
export { distrustOf, isCalledInBody } from "../analysis/signatures/parameter-tests.js";
export {
  isTestedForNull,
  provedContentOf,
  valuesOfProperty,
  type PropertyValues,
} from "../analysis/signatures/property-values.js";
export { isOfCalledClass, mayFallOffEnd, provedReturnType } from "../analysis/signatures/proved-type.js";
export { forcedStaticWrites } from "../analysis/signatures/static-writes.js";
export { linksAsSubtype, type TypeIn } from "../analysis/signatures/variance.js";
