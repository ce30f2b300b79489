export {
  classUses,
  reconstructsUnknownObjects,
  usesOfClass,
  type ClassUse,
} from "../analysis/properties/class-uses.js";
export { declaredProperties, isConstructorMethod, type DeclaredProperty } from "../analysis/properties/declared.js";
export { familyOf, mayBeInstanceOf, traitsOf } from "../analysis/properties/family.js";
export { ANY_ARGUMENT, namingOfConstructorArgument, namedArguments } from "../analysis/properties/named-arguments.js";
export { mayRunTwice } from "../analysis/properties/once.js";
export {
  propertyWrites,
  unseenWriterOf,
  WRITE_FACTS,
  writesTo,
  type FoundWrite,
} from "../analysis/properties/project-writes.js";
export { localClassesOf } from "../analysis/properties/receivers.js";
export {
  ANY_PROPERTY,
  propertyNameOf,
  propertyWritesIn,
  type LocalWrite,
  type PropertyWrite,
} from "../analysis/properties/writes.js";
export { attributeReaders, instantiatesEveryAttribute } from "../analysis/properties/attribute-readers.js";
export {
  ConstructionReach,
  constructionUses,
  hasDescendantThatSkipsConstructor,
  isTestedForBeingSet,
  propertyTests,
} from "../analysis/properties/construction.js";
export { mayGainProperties, writtenNames } from "../analysis/properties/dynamic-writes.js";
