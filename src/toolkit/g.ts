export { parseDocType, type DocType } from "../analysis/phpdoc/doc-type.js";
export { parseDocblock, withoutTags, wordsOf, type Docblock, type DocTag } from "../analysis/phpdoc/docblock.js";
export { readTypedTag, type TypedTag } from "../analysis/phpdoc/typed-tags.js";
