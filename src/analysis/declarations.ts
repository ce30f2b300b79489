import type { PhpVersion } from "./versions.js";

/**
 * A declared type with its names resolved: a union of intersections such as `A&B|null`. Built-in types are in lower
 * case, `?T` is `T|null`, and `self`, `static` and `parent` stay as they are.
 */
export type TypeText = string;

/** Set on PHP's own declarations only. */
export interface Lifetime {
  extension?: string;
  /** Missing if PHP 7.4 has it already. */
  since?: PhpVersion;
  deprecated?: PhpVersion;
  removed?: PhpVersion;
  /** PHP's own words on the deprecation. */
  advice?: string;
}

interface MemberInfo extends Lifetime {
  name: string;
  /** Missing means public. */
  visibility?: "protected" | "private";
  isStatic?: true;
  isAbstract?: true;
  isFinal?: true;
  /** Resolved class names. */
  attributes?: string[];
}

export interface ParameterInfo {
  name: string;
  /** Takes in the null that a default of null implies. */
  type?: TypeText;
  byRef?: true;
  variadic?: true;
  optional?: true;
  /** The default's source text, for PHP's own functions. */
  default?: string;
}

/** A function or a method. */
export interface FunctionInfo extends MemberInfo {
  parameters: ParameterInfo[];
  returns?: TypeText;
  /** A builtin method's return type that overrides may still ignore. */
  isTentative?: true;
  byRef?: true;
}

export interface PropertyInfo extends MemberInfo {
  type?: TypeText;
  isReadonly?: true;
  hasDefault?: true;
  isPromoted?: true;
  hasHooks?: true;
  setVisibility?: string;
}

/** A class constant, an enum case or a global constant. */
export interface ConstantInfo extends MemberInfo {
  type?: TypeText;
  /** The value's type, where the value is a literal or PHP's own. */
  valueType?: TypeText;
  /** The value, where it is a short literal. */
  value?: string | number | boolean;
  isCase?: true;
}

export interface TraitRuleInfo {
  trait?: string;
  method: string;
  insteadOf: string[];
  alias?: string;
  visibility?: string;
}

export interface ClassHeader extends Lifetime {
  /** An anonymous class gets a name that no code can spell. */
  name: string;
  type: "class" | "interface" | "trait" | "enum";
  /** Tells apart the classes of one name in one file. */
  ordinal?: number;
  isFinal?: true;
  isAbstract?: true;
  isReadonly?: true;
  isAnonymous?: true;
  /** It is declared only if no class of its name exists, so another may be the one that runs. */
  isStandIn?: true;
  parent?: string;
  interfaces?: string[];
  traits?: string[];
  traitRules?: TraitRuleInfo[];
  /** The source text of the argument of its `#[Attribute(...)]`: where it may stand, and whether it repeats. */
  attributeFlags?: string;
  attributes?: string[];
}

export interface MemberInfos {
  method: FunctionInfo;
  property: PropertyInfo;
  classConstant: ConstantInfo;
}
export type MemberKind = keyof MemberInfos;

/** Its keys are the members of one kind that a class declares, in order; methods in lower case. */
export type MemberNames = Readonly<Record<string, 1>>;

/** Where declarations are looked up: the project's summaries, a vendor file's, or the table of builtins. */
export interface MemberSource {
  member(key: string): unknown;
  memberNames(kind: MemberKind, classKey: string): MemberNames;
}
