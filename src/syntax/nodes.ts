/** Byte offsets into the source; `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

export interface Comment extends Range {
  kind: "comment";
  style: "line" | "block" | "doc";
  text: string;
}

export interface NodeLinks extends Range {
  parent: Node | null;
  firstChild: Node | null;
  nextSibling: Node | null;
  /** The outermost parentheses around an expression. They lie outside its own range. */
  parens: Range | null;
}

interface Base<Kind extends string> extends NodeLinks {
  kind: Kind;
}

/** A class, function or constant name as written: `Foo`, `Foo\Bar`, `\Foo`, `self`. */
export interface Name extends Base<"name"> {
  text: string;
}
/** The name of a declaration, member, label or named argument. A property's is without its `$`. */
export interface Identifier extends Base<"identifier"> {
  name: string;
}
export interface Variable extends Base<"variable"> {
  name: string;
}
/** `$$a` and `${expression}`. */
export interface VariableVariable extends Base<"variableVariable"> {
  name: Expression;
}
export interface Constant extends Base<"constant"> {
  name: Name;
}
export interface MagicConstant extends Base<"magicConstant"> {
  /** In upper case: `__DIR__`. */
  name: string;
}
export type NullLiteral = Base<"null">;
export interface BooleanLiteral extends Base<"boolean"> {
  value: boolean;
}
export interface IntegerLiteral extends Base<"integer"> {
  /** Exact up to 2^53. */
  value: number;
}
export interface FloatLiteral extends Base<"float"> {
  value: number;
}
/** A string with nothing interpolated. `stringValue` gives its bytes. */
export interface StringLiteral extends Base<"string"> {
  /** `bare` is the key in `"$list[key]"`. */
  quote: "single" | "double" | "heredoc" | "nowdoc" | "bare";
  /** The text between the delimiters, escapes and indentation untouched. */
  raw: string;
  /** How far a heredoc's closing label is indented. */
  indentation: number;
}
export interface Template extends Base<"template"> {
  quote: "double" | "heredoc";
  parts: TemplatePart[];
}
/** Backticks. */
export interface Shell extends Base<"shell"> {
  parts: TemplatePart[];
}
export interface TemplateText extends Base<"templateText"> {
  raw: string;
}
export interface Interpolation extends Base<"interpolation"> {
  /** `$a`, `{$a}` or `${a}`. In `${a}` the variable's range has no `$`. */
  syntax: "simple" | "braces" | "dollarBraces";
  expression: Expression;
}
export type TemplatePart = TemplateText | Interpolation;

/** An array, or a destructuring pattern. */
export interface ArrayLiteral extends Base<"array"> {
  syntax: "long" | "short" | "list";
  /** Null stands for a gap in a pattern. */
  items: (ArrayItem | null)[];
}
export interface ArrayItem extends Base<"arrayItem"> {
  key: Expression | null;
  value: Expression;
  byRef: boolean;
  spread: boolean;
}
export interface Offset extends Base<"offset"> {
  base: Expression;
  index: Expression | null;
  curly: boolean;
}
export interface Property extends Base<"property"> {
  object: Expression;
  name: Identifier | Expression;
  nullsafe: boolean;
}
export interface StaticProperty extends Base<"staticProperty"> {
  class: Name | Expression;
  name: Identifier | Expression;
}
/** Also `Foo::class`. */
export interface ClassConstant extends Base<"classConstant"> {
  class: Name | Expression;
  name: Identifier | Expression;
}
export interface Argument extends Base<"argument"> {
  name: Identifier | null;
  value: Expression;
  spread: boolean;
}
export interface Arguments {
  args: Argument[];
  /** From `(` to `)`; null where they are left out, as in `new Foo`. */
  argumentList: Range | null;
  /** `f(...)`, which calls nothing. */
  makesClosure: boolean;
}
export interface Call extends Base<"call">, Arguments {
  callee: Name | Expression;
}
export interface MethodCall extends Base<"methodCall">, Arguments {
  object: Expression;
  name: Identifier | Expression;
  nullsafe: boolean;
}
export interface StaticCall extends Base<"staticCall">, Arguments {
  class: Name | Expression;
  name: Identifier | Expression;
}
export interface New extends Base<"new">, Arguments {
  class: Name | Expression | ClassDeclaration;
}
export interface Assign extends Base<"assign"> {
  /** `=`, `+=`, `??=` and so on. */
  operator: string;
  target: Expression;
  value: Expression;
  byRef: boolean;
}
export interface Binary extends Base<"binary"> {
  /** In lower case, with `<>` as `!=`. */
  operator: string;
  left: Expression;
  right: Expression;
}
export interface Unary extends Base<"unary"> {
  operator: "!" | "-" | "+" | "~" | "@";
  operand: Expression;
}
export interface Update extends Base<"update"> {
  operator: "++" | "--";
  prefix: boolean;
  operand: Expression;
}
export type CastType = "int" | "float" | "string" | "bool" | "array" | "object" | "unset" | "void";
export interface Cast extends Base<"cast"> {
  type: CastType;
  /** The word as it is written between the parentheses. */
  spelling: string;
  operand: Expression;
}
export interface Ternary extends Base<"ternary"> {
  test: Expression;
  /** Null in `$a ?: $b`. */
  then: Expression | null;
  else: Expression;
}
export interface InstanceOf extends Base<"instanceof"> {
  operand: Expression;
  class: Name | Expression;
}
export interface Isset extends Base<"isset"> {
  operands: Expression[];
}
export interface Empty extends Base<"empty"> {
  operand: Expression;
}
export interface Eval extends Base<"eval"> {
  operand: Expression;
}
export interface Include extends Base<"include"> {
  /** `include`, `require_once` and so on, in lower case. */
  keyword: string;
  operand: Expression;
}
/** `exit` and `die`. */
export interface Exit extends Base<"exit">, Arguments {}
export interface Print extends Base<"print"> {
  operand: Expression;
}
/** `clone $a` and `clone($a)`. With any other argument list, `clone` is a call. */
export interface Clone extends Base<"clone"> {
  operand: Expression;
}
export interface Throw extends Base<"throw"> {
  operand: Expression;
}
export interface Yield extends Base<"yield"> {
  key: Expression | null;
  value: Expression | null;
}
export interface YieldFrom extends Base<"yieldFrom"> {
  operand: Expression;
}
export interface Match extends Base<"match"> {
  subject: Expression;
  arms: MatchArm[];
}
export interface MatchArm extends Base<"matchArm"> {
  /** Null for `default`. */
  conditions: Expression[] | null;
  value: Expression;
}

export interface NamedType extends Base<"namedType"> {
  text: string;
}
export interface NullableType extends Base<"nullableType"> {
  type: NamedType;
}
export interface UnionType extends Base<"unionType"> {
  types: (NamedType | IntersectionType)[];
}
export interface IntersectionType extends Base<"intersectionType"> {
  types: NamedType[];
}
export type TypeNode = NamedType | NullableType | UnionType | IntersectionType;

export interface Modifier extends Base<"modifier"> {
  /** In lower case: `public`, `var`, `private(set)`. */
  name: string;
}
export interface AttributeGroup extends Base<"attributeGroup"> {
  attributes: Attribute[];
}
export interface Attribute extends Base<"attribute">, Arguments {
  name: Name;
}
/** A declaration's range takes in its attributes and modifiers, and leaves out a docblock before them. */
export interface Prelude {
  doc: Comment | null;
  attributeGroups: AttributeGroup[];
  modifiers: Modifier[];
}
export interface Parameter extends Base<"parameter">, Prelude {
  type: TypeNode | null;
  byRef: boolean;
  variadic: boolean;
  variable: Variable;
  default: Expression | null;
  hooks: PropertyHook[] | null;
}
export interface Signature extends Prelude {
  byRef: boolean;
  parameters: Parameter[];
  /** From `(` to `)`. */
  parameterList: Range;
  returnType: TypeNode | null;
}
export interface FunctionDeclaration extends Base<"function">, Signature {
  name: Identifier;
  body: Block;
}
export interface Method extends Base<"method">, Signature {
  name: Identifier;
  body: Block | null;
}
export interface Closure extends Base<"closure">, Signature {
  uses: ClosureUse[];
  /** Just after the `)` of the parameters or of `use (...)`, where a return type goes. */
  headEnd: number;
  body: Block;
}
export interface ClosureUse extends Base<"closureUse"> {
  variable: Variable;
  byRef: boolean;
}
export interface ArrowFunction extends Base<"arrowFunction">, Signature {
  body: Expression;
}
export interface PropertyHook extends Base<"propertyHook">, Prelude {
  name: Identifier;
  byRef: boolean;
  parameters: Parameter[];
  body: Block | Expression | null;
}
export interface ClassDeclaration extends Base<"class">, Prelude {
  type: "class" | "interface" | "trait" | "enum";
  /** Null for an anonymous class. */
  name: Identifier | null;
  /** Where the word `class`, `interface`, `trait` or `enum` starts. */
  keywordStart: number;
  extends: Name | null;
  /** What a class implements, or an interface extends. */
  interfaces: Name[];
  backingType: TypeNode | null;
  /** Where the `{` is. */
  bodyStart: number;
  members: Member[];
}
export interface PropertyDeclaration extends Base<"propertyDeclaration">, Prelude {
  type: TypeNode | null;
  items: PropertyItem[];
  hooks: PropertyHook[] | null;
}
export interface PropertyItem extends Base<"propertyItem"> {
  name: Identifier;
  default: Expression | null;
}
/** `const`, in a class or outside one. */
export interface ConstantDeclaration extends Base<"constantDeclaration">, Prelude {
  type: TypeNode | null;
  items: ConstantItem[];
}
export interface ConstantItem extends Base<"constantItem"> {
  name: Identifier;
  value: Expression;
}
export interface EnumCase extends Base<"enumCase">, Prelude {
  name: Identifier;
  value: Expression | null;
}
export interface TraitUse extends Base<"traitUse"> {
  traits: Name[];
  rules: TraitRule[];
}
export interface TraitRule extends Base<"traitRule"> {
  trait: Name | null;
  method: Identifier;
  insteadOf: Name[];
  visibility: Modifier | null;
  alias: Identifier | null;
}
export type Member = Method | PropertyDeclaration | ConstantDeclaration | EnumCase | TraitUse;

export interface Program extends Base<"program"> {
  body: Statement[];
}
export interface Block extends Base<"block"> {
  body: Statement[];
  /** False for the `: ... endif` syntax. */
  braces: boolean;
}
export type InlineHtml = Base<"inlineHtml">;
export type Noop = Base<"noop">;
export type HaltCompiler = Base<"haltCompiler">;
/** Like every simple statement, its range takes in a closing `;` but not a closing `?>`. */
export interface ExpressionStatement extends Base<"expressionStatement"> {
  expression: Expression;
}
export interface Echo extends Base<"echo"> {
  values: Expression[];
  /** `<?= ...` */
  short: boolean;
}
export interface If extends Base<"if"> {
  test: Expression;
  then: Statement;
  /** An `elseif` is an `if` here. */
  else: Statement | null;
  isElseIf: boolean;
}
export interface While extends Base<"while"> {
  test: Expression;
  body: Statement;
}
export interface DoWhile extends Base<"doWhile"> {
  body: Statement;
  test: Expression;
}
export interface For extends Base<"for"> {
  init: Expression[];
  test: Expression[];
  step: Expression[];
  body: Statement;
}
export interface Foreach extends Base<"foreach"> {
  subject: Expression;
  key: Expression | null;
  value: Expression;
  byRef: boolean;
  body: Statement;
}
export interface Switch extends Base<"switch"> {
  subject: Expression;
  cases: Case[];
}
export interface Case extends Base<"case"> {
  /** Null for `default`. */
  test: Expression | null;
  /** Where the `:`, `;` or `?>` after the label starts. */
  separatorStart: number;
  body: Statement[];
}
export interface Break extends Base<"break"> {
  levels: Expression | null;
}
export interface Continue extends Base<"continue"> {
  levels: Expression | null;
}
export interface Return extends Base<"return"> {
  value: Expression | null;
}
export interface Try extends Base<"try"> {
  body: Block;
  catches: Catch[];
  finally: Block | null;
}
export interface Catch extends Base<"catch"> {
  types: Name[];
  variable: Variable | null;
  body: Block;
}
export interface Global extends Base<"global"> {
  variables: Expression[];
}
export interface StaticVariables extends Base<"staticVariables"> {
  items: StaticVariable[];
}
export interface StaticVariable extends Base<"staticVariable"> {
  variable: Variable;
  default: Expression | null;
}
export interface Unset extends Base<"unset"> {
  operands: Expression[];
}
export interface Declare extends Base<"declare"> {
  directives: ConstantItem[];
  body: Statement | null;
}
export interface Goto extends Base<"goto"> {
  label: Identifier;
}
export interface Label extends Base<"label"> {
  name: Identifier;
}
/** With or without braces, a namespace holds the statements that it governs. */
export interface Namespace extends Base<"namespace"> {
  name: Name | null;
  body: Statement[];
}
export interface Use extends Base<"use"> {
  items: UseItem[];
}
export interface UseItem extends Base<"useItem"> {
  type: "class" | "function" | "constant";
  /** The whole name, a group's prefix included, with no leading backslash. */
  fullName: string;
  alias: Identifier | null;
}

// prettier-ignore
export type Expression =
  | Variable | VariableVariable | Constant | MagicConstant | NullLiteral | BooleanLiteral | IntegerLiteral
  | FloatLiteral | StringLiteral | Template | Shell | ArrayLiteral | Offset | Property | StaticProperty
  | ClassConstant | Call | MethodCall | StaticCall | New | Assign | Binary | Unary | Update | Cast | Ternary
  | InstanceOf | Isset | Empty | Eval | Include | Exit | Print | Clone | Throw | Yield | YieldFrom | Match
  | Closure | ArrowFunction;

// prettier-ignore
export type Statement =
  | Block | InlineHtml | Noop | HaltCompiler | ExpressionStatement | Echo | If | While | DoWhile | For | Foreach
  | Switch | Break | Continue | Return | Try | Global | StaticVariables | Unset | Declare | Goto | Label
  | Namespace | Use | ConstantDeclaration | FunctionDeclaration | ClassDeclaration;

// prettier-ignore
export type Node =
  | Expression | Statement | Member | TypeNode | TemplatePart | Program | Name | Identifier | ArrayItem | Argument
  | MatchArm | Modifier | AttributeGroup | Attribute | Parameter | ClosureUse | PropertyHook | PropertyItem
  | ConstantItem | TraitRule | Case | Catch | StaticVariable | UseItem;

export type NodeKind = Node["kind"];
export type NodeOf<Kind extends NodeKind> = Extract<Node, { kind: Kind }>;
export type FunctionLike = FunctionDeclaration | Method | Closure | ArrowFunction | PropertyHook;
export type CallLike = Call | MethodCall | StaticCall | New;
export type Declaration = Extract<Node, Prelude>;
