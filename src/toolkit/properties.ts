// How properties are declared, written and gained, across the project.
export {
  DYNAMIC_PROPERTY_FACTS,
  dynamicNamesOf,
  isAskedByName,
  isDynamicOn,
  mayGainProperties,
} from "../analysis/dynamic-properties/dynamic-names.js";
export { readingOf } from "../analysis/dynamic-properties/facts.js";
export { attributeReaders, instantiatesEveryAttribute } from "../analysis/properties/attribute-readers.js";
export { methodCallsByName } from "../analysis/properties/calls.js";
export {
  classUses,
  reconstructsUnknownObjects,
  usesOfClass,
  type ClassUse,
} from "../analysis/properties/class-uses.js";
export {
  ConstructionReach,
  constructionUses,
  hasDescendantThatSkipsConstructor,
  isTestedForBeingSet,
  propertyTests,
} from "../analysis/properties/construction.js";
export { declaredProperties, isConstructorMethod, type DeclaredProperty } from "../analysis/properties/declared.js";
export { familyOf, mayBeInstanceOf, traitsOf } from "../analysis/properties/family.js";
export { isGivenToHelper } from "../analysis/properties/helpers.js";
export { namingOfConstructorArgument, namedArguments } from "../analysis/properties/named-arguments.js";
export { mayRunTwice } from "../analysis/properties/once.js";
export { unseenWriterOf, WRITE_FACTS, writesTo, type FoundWrite } from "../analysis/properties/project-writes.js";
export { ANY_PROPERTY, propertyWritesIn, type LocalWrite, type PropertyWrite } from "../analysis/properties/writes.js";
