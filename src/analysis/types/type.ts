import type { TypeText } from "../declarations.js";
import { isSameName } from "../names.js";
import { remember, scratchMap } from "../scratch.js";
import { BUILTIN_TYPES } from "./type-text.js";

const BITS = {
  null: 1,
  true: 2,
  false: 4,
  bool: 6,
  int: 8,
  float: 16,
  string: 32,
  array: 64,
  object: 128,
  resource: 256,
} as const;
const EVERY_KIND = 511;
/** Set while nothing positive is known, even after some kinds were ruled out. */
const UNKNOWN = 512;
const UNDEFINED = 1024;

export type Kind = keyof typeof BITS;

function maskOf(kinds: readonly Kind[]): number {
  let mask = 0;
  for (const kind of kinds) mask |= BITS[kind];
  return mask;
}

interface Details {
  classes?: readonly string[];
  isExact?: boolean;
  value?: string | number;
  element?: Type;
}

/** The values that an expression can have. It rests on native types and on the code, never on a docblock. */
export class Type {
  /** By mask, the types that say nothing more. */
  private static readonly plain = new Array<Type | undefined>(2 * UNDEFINED).fill(undefined);
  static readonly UNKNOWN: Type = Type.ofMask(EVERY_KIND | UNKNOWN);
  /** Of an expression that never yields a value. */
  static readonly NEVER: Type = Type.ofMask(0);
  /** Of a variable that was never assigned. */
  static readonly UNDEFINED: Type = Type.ofMask(BITS.null | UNDEFINED);

  /** An object is an instance of one of these. Undefined if its class is unknown. */
  readonly classes: readonly string[] | undefined;
  /** Whether an object is of just that class and no subclass, as after `new`. */
  readonly isExact: boolean;
  /** The one string or number that it is, if known. */
  readonly value: string | number | undefined;
  /** The type of an array's values, if known. */
  readonly element: Type | undefined;

  private constructor(
    private readonly mask: number,
    details: Details = {},
  ) {
    this.classes = mask & BITS.object ? details.classes : undefined;
    this.isExact = this.classes !== undefined && details.isExact === true;
    this.value = mask === BITS.string || mask === BITS.int || mask === BITS.float ? details.value : undefined;
    this.element = mask & BITS.array ? details.element : undefined;
  }

  static of(...kinds: Kind[]): Type {
    return Type.ofMask(maskOf(kinds));
  }

  private static ofMask(mask: number): Type {
    return (Type.plain[mask] ??= new Type(mask));
  }

  static literal(kind: "string" | "int" | "float", value: string | number | undefined): Type {
    return new Type(BITS[kind], { value });
  }

  static instance(className: string | undefined, isExact: boolean = false): Type {
    return new Type(BITS.object, { classes: className === undefined ? undefined : [className], isExact });
  }

  static arrayOf(element: Type): Type {
    return element.isKnown || element.isNever ? new Type(BITS.array, { element }) : Type.of("array");
  }

  /** From a declared type. `self`, `static` and `parent` are objects of unknown class unless bound before. */
  static declared(text: TypeText | undefined): Type {
    return text === undefined ? Type.UNKNOWN : remember(declaredTypes, text, readDeclared);
  }

  static union(types: readonly Type[]): Type {
    return types.reduce((all, type) => all.or(type), Type.NEVER);
  }

  /** False if nothing positive is known, as of an untyped or `mixed` parameter. */
  get isKnown(): boolean {
    return (this.mask & UNKNOWN) === 0 && this.mask !== 0;
  }

  get isNever(): boolean {
    return this.mask === 0;
  }

  /** Whether a variable of this type may not be set. */
  get mayBeUndefined(): boolean {
    return (this.mask & UNDEFINED) !== 0;
  }

  /** The kinds that it may be, with `bool` for both `true` and `false`. */
  get kinds(): Kind[] {
    const isBool = (this.mask & BITS.bool) === BITS.bool;
    const hidden: Kind[] = isBool ? ["true", "false"] : ["bool"];
    return (Object.keys(BITS) as Kind[]).filter((kind) => this.mask & BITS[kind] && !hidden.includes(kind));
  }

  /** Whether every value is of one of these kinds. */
  is(...kinds: Kind[]): boolean {
    return this.mask !== 0 && (this.mask & EVERY_KIND & ~maskOf(kinds)) === 0;
  }

  mayBe(...kinds: Kind[]): boolean {
    return (this.mask & maskOf(kinds)) !== 0;
  }

  /** Just the values of these kinds. */
  only(...kinds: Kind[]): Type {
    const mask = maskOf(kinds);
    return this.withMask(this.mask & (mask & BITS.null ? mask | UNDEFINED : mask));
  }

  without(...kinds: Kind[]): Type {
    const mask = maskOf(kinds);
    return this.withMask(this.mask & ~(mask & BITS.null ? mask | UNDEFINED : mask));
  }

  /** The same values in a variable that is set. */
  defined(): Type {
    return this.withMask(this.mask & ~UNDEFINED);
  }

  or(other: Type): Type {
    if (this === other || other.mask === 0) return this;
    if (this.mask === 0) return other;
    if (this.isPlain && other.isPlain) return Type.ofMask(this.mask | other.mask);
    const objects = [this, other].filter((type) => type.mask & BITS.object);
    const arrays = [this, other].filter((type) => type.mask & BITS.array);
    const classes = objects.every((type) => type.classes) ? objects.flatMap((type) => type.classes!) : undefined;
    const joined = new Type(this.mask | other.mask, {
      classes: classes?.filter((name, at) => classes.findIndex((first) => isSameName(first, name)) === at),
      isExact: objects.every((type) => type.isExact),
      value: this.value === other.value ? this.value : undefined,
      element: arrays.every((type) => type.element) ? Type.union(arrays.map((type) => type.element!)) : undefined,
    });
    return joined.equals(this) ? this : joined;
  }

  equals(other: Type): boolean {
    if (this === other) return true;
    return (
      this.mask === other.mask &&
      this.value === other.value &&
      this.isExact === other.isExact &&
      this.classes?.join() === other.classes?.join() &&
      (this.element && other.element ? this.element.equals(other.element) : this.element === other.element)
    );
  }

  private get isPlain(): boolean {
    return this.classes === undefined && this.value === undefined && this.element === undefined;
  }

  private withMask(mask: number): Type {
    return mask === this.mask ? this : this.isPlain ? Type.ofMask(mask) : new Type(mask, this);
  }
}

const declaredTypes = scratchMap<TypeText, Type>();

function readDeclared(text: TypeText): Type {
  return text.includes("|") ? Type.union(text.split("|").map(declaredMember)) : declaredMember(text);
}

function declaredMember(member: string): Type {
  switch (member) {
    case "mixed":
      return Type.UNKNOWN;
    case "never":
      return Type.NEVER;
    case "void":
      return Type.of("null");
    case "iterable":
      return Type.of("array").or(Type.instance("Traversable"));
    case "callable":
      return Type.of("string", "array", "object");
  }
  if (!BUILTIN_TYPES.has(member)) return Type.instance(member.split("&")[0]);
  return Type.of(Object.hasOwn(BITS, member) ? (member as Kind) : "object");
}
