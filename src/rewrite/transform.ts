import type { Fact } from "../analysis/index/summarise.js";
import type { PhpVersion } from "../analysis/versions.js";
import type { Call, MethodCall, NodeKind, NodeOf, StaticCall } from "../syntax/index.js";
import type { TransformFile } from "./transform-file.js";

export type Tier = "safe" | "unsafe" | "opt-in";

export type Visitor<Subject> = (node: Subject, file: TransformFile) => void;

/** When PHP starts to object to the code that a transform looks for. */
export interface Deprecation {
  deprecated?: PhpVersion;
  /** The version on which the code is an error. */
  removed?: PhpVersion;
  /** The version on which the code silently does something else. */
  changed?: PhpVersion;
}

export type OptionValue = string | number | boolean | readonly string[];

export interface Transform {
  readonly id: string;
  /** The PHP version that the transform is about. It runs on this target and later ones, unless `runsFrom` is set. */
  readonly since: PhpVersion;
  /** The oldest target on which the result is valid, for a fix that can be made before PHP asks for it. */
  readonly runsFrom?: PhpVersion;
  /** Safe by default. A safe transform marks single changes as unsafe with `file.assume`. */
  readonly tier?: Tier;
  /** One sentence. */
  readonly summary: string;
  readonly description?: string;
  /** Without `after`, the transform only reports. */
  readonly example: { before: string; after?: string };
  /** Each way in which the rewrite could change behaviour, as a clause that follows "It holds back when". */
  readonly holdsBack?: readonly string[];
  /** What its unsafe changes rest on. */
  readonly assumes?: string;
  /** Turns each skip into a finding too, which says `advice`, on targets that object to the code. */
  readonly fixes?: Deprecation & { advice: string };
  /** The facts that it reads with `file.project.facts`. */
  readonly facts?: readonly Fact[];
  readonly options?: Readonly<Record<string, { description: string; default: OptionValue }>>;
  /** By node kind. The edits made in one call are one change, which applies whole or waits for the next pass. */
  readonly visit?: { readonly [Kind in NodeKind]?: Visitor<NodeOf<Kind>> };
  /** By the lower-case name of a global function that the project does not define: see `file.builtinName`. */
  readonly calls?: Readonly<Record<string, Visitor<Call>>>;
  /** By lower-case method name, on any receiver. */
  readonly methods?: Readonly<Record<string, Visitor<MethodCall | StaticCall>>>;
}

export function defineTransform(transform: Transform): Transform {
  return transform;
}

export function tierOf(transform: Transform): Tier {
  return transform.tier ?? "safe";
}
