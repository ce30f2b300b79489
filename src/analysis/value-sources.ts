import {
  enclosingClass,
  enclosingFunction,
  hasModifier,
  isFunctionLike,
  isInside,
  isThis,
  memberName,
  statementListOf,
  walkOwnCode,
  type ClassDeclaration,
  type Expression,
  type MethodCall,
  type Property,
  type Range,
  type StaticCall,
  type StaticProperty,
  type Tree,
  type Variable,
} from "../syntax/index.js";
import { argumentPassing, localAccessOf } from "./access.js";
import type { AnalysedFile } from "./analysed-file.js";
import { isSameName, relativeClassName } from "./names.js";
import { SUPERGLOBALS } from "./scope.js";
import { scratchMap } from "./scratch.js";

/** The values that lie `depth` levels of array inside an expression. Undefined for values from an unknown place. */
type Source = { node: Expression; depth: number } | undefined;

/** Says whether the values `depth` levels inside the node are the wanted ones, or with undefined asks for their sources. */
export type SourceJudge = (node: Expression, depth: number) => boolean | undefined;

const MOST_SOURCES = 200;
const LOOPS = new Set(["for", "foreach", "while", "doWhile"]);
const PASSES_ELEMENTS_ON = /^array_(filter|values|reverse|slice|merge)$/;
const ONLY_REARRANGES = /^(u?[ak]?r?sort|shuffle|array_(pop|shift)|reset|end|next|prev)$/;

/**
 * Whether the judge accepts everything that can reach the expression. Unlike `typeOf` this ignores conditions,
 * and can follow values through private properties, private methods and the elements of arrays.
 */
export function everySource(file: AnalysedFile, node: Expression, judge: SourceJudge): boolean {
  return !findsVerdict(file, node, judge, false);
}

/** Whether the judge accepts anything that can reach the expression. */
export function someSource(file: AnalysedFile, node: Expression, judge: SourceJudge): boolean {
  return findsVerdict(file, node, judge, true);
}

function findsVerdict(file: AnalysedFile, start: Expression, judge: SourceJudge, wanted: boolean): boolean {
  const pending: Source[] = [{ node: start, depth: 0 }];
  const seen = new Set<string>();
  for (const source of pending) {
    if (pending.length > MOST_SOURCES) return !wanted;
    const key = source ? `${source.node.start} ${source.node.end} ${source.depth}` : "";
    if (seen.has(key)) continue;
    seen.add(key);
    const verdict = source ? judge(source.node, source.depth) : false;
    if (verdict === wanted) return true;
    if (source && verdict === undefined) pending.push(...sourcesOf(file, source.node, source.depth));
  }
  return false;
}

function sourcesOf(file: AnalysedFile, node: Expression, depth: number): Source[] {
  const among = (...nodes: Expression[]): Source[] => nodes.map((one) => ({ node: one, depth }));
  switch (node.kind) {
    case "variable":
      return sourcesOfVariable(file, node, depth);
    case "property":
    case "staticProperty":
      return sourcesOfProperty(file, node, depth);
    case "methodCall":
    case "staticCall":
      return sourcesOfResult(file, node, depth);
    case "offset":
      return [{ node: node.base, depth: depth + 1 }];
    case "array":
      if (depth === 0) return [undefined];
      return node.items.map((item) =>
        item && !item.byRef ? { node: item.value, depth: item.spread ? depth : depth - 1 } : undefined,
      );
    case "ternary":
      return among(node.then ?? node.test, node.else);
    case "binary":
      return node.operator === "??" ? among(node.left, node.right) : [undefined];
    case "assign":
      if (node.operator === "??=") return among(node.target, node.value);
      return node.operator === "=" && !node.byRef ? among(node.value) : [undefined];
    case "call": {
      const name = file.builtinName(node) ?? "";
      if (depth === 0 || !PASSES_ELEMENTS_ON.test(name) || node.args.some(({ name, spread }) => name || spread))
        return [undefined];
      return among(...node.args.slice(0, name === "array_merge" ? undefined : 1).map(({ value }) => value));
    }
    default:
      return [undefined];
  }
}

function sourcesOfVariable(file: AnalysedFile, variable: Variable, depth: number): Source[] {
  const { name, parent } = variable;
  if (parent?.kind === "parameter") return [undefined, parent.default ? { node: parent.default, depth } : undefined];
  const scope = file.scopeOf(variable);
  const { owner } = scope;
  const occurrences = scope.occurrences(name);
  if (name === "this" || SUPERGLOBALS.has(name) || occurrences.length > MOST_SOURCES) return [undefined];
  const isAliased =
    scope.acceptsVariables ||
    occurrences.some((occurrence) => localAccessOf(occurrence) === "reference") ||
    (owner.kind === "program" && file.project.isGlobalShared(name));
  const reach = isAliased || scope.hasGoto ? undefined : stretchBefore(variable, occurrences);
  if (reach) return occurrences.flatMap((one) => (isInside(one, reach) ? writtenBy(file, one, depth) : []));
  const captured = owner.kind === "closure" && owner.uses.find((use) => use.variable.name === name);
  const sources = occurrences.flatMap((occurrence) => writtenBy(file, occurrence, depth));
  if (captured) sources.push(captured.byRef ? undefined : { node: captured.variable, depth });
  const isSetOutside =
    owner.kind === "program" || (owner.kind === "arrowFunction" && occurrences[0]?.parent?.kind !== "parameter");
  return isSetOutside || scope.acceptsVariables || sources.length === 0 ? [...sources, undefined] : sources;
}

/** The code that can run from the last assignment that always comes before the use, up to the use. */
function stretchBefore(use: Variable, occurrences: readonly Variable[]): Range | undefined {
  const start = occurrences.findLast((occurrence) => {
    const governed = codeAfterAssigning(occurrence);
    return governed && isInside(use, governed) && enclosingFunction(occurrence) === enclosingFunction(use);
  });
  if (!start) return undefined;
  let { end } = use;
  for (let above = use.parent; above && !isFunctionLike(above); above = above.parent) {
    const repeatsFrom = above.kind === "for" ? (above.init.at(-1)?.end ?? above.start) : above.start;
    if (LOOPS.has(above.kind) && repeatsFrom > start.start) end = above.end;
  }
  return { start: start.start, end };
}

/** The code that runs only after this mention has given the variable a value. */
function codeAfterAssigning(variable: Variable): Range | undefined {
  const { parent } = variable;
  if (parent?.kind === "foreach") return parent.value === variable ? parent.body : undefined;
  if (parent?.kind !== "assign" || parent.target !== variable || parent.operator !== "=") return undefined;
  const holder = parent.parent;
  if (holder?.kind === "for") return holder.init.includes(parent) ? { start: parent.end, end: holder.end } : undefined;
  const last = holder?.kind === "expressionStatement" ? statementListOf(holder)?.at(-1) : undefined;
  return last && { start: parent.end, end: last.end };
}

/** What one mention of a variable or property puts into it. */
function writtenBy(file: AnalysedFile, place: Expression, depth: number): Source[] {
  const { parent } = place;
  switch (parent?.kind) {
    case "offset":
      // A write to an element leaves the container what it is.
      if (parent.base !== place || depth === 0) return [];
      return writtenBy(file, parent, depth - 1);
    case "parameter":
      return [parent.byRef ? undefined : { node: place, depth }];
    case "staticVariable":
      return parent.default ? [{ node: parent.default, depth }] : [];
    case "update":
      return [{ node: parent, depth }];
    case "assign":
      if (parent.target !== place || parent.byRef) break;
      return [{ node: parent.operator === "=" || parent.operator === "??=" ? parent.value : parent, depth }];
    case "foreach":
      if (parent.value !== place || parent.byRef) break;
      return [{ node: parent.subject, depth: depth + 1 }];
  }
  const access = file.accessOf(place);
  const isRearranged =
    access === "passed" && ONLY_REARRANGES.test(file.builtinName(argumentPassing(place)?.parent) ?? "");
  return access === "read" || access === "isset" || access === "unset" || isRearranged ? [] : [undefined];
}

function ownClassOf(access: Property | StaticProperty | MethodCall | StaticCall): ClassDeclaration | undefined {
  const isOwn =
    "object" in access
      ? isThis(access.object)
      : access.class.kind === "name" && relativeClassName(access.class) === "self";
  const owner = isOwn ? enclosingClass(access) : undefined;
  return owner?.type === "class" ? owner : undefined;
}

function sourcesOfProperty(file: AnalysedFile, access: Property | StaticProperty, depth: number): Source[] {
  const name = memberName(access);
  const owner = ownClassOf(access);
  if (!owner || name === undefined) return [undefined];
  const mentions = propertyMentions(file.tree);
  const named = mentions.get(name) ?? [];
  if (named.length > MOST_SOURCES) return [undefined];
  const writtenHere = (all: readonly Expression[]): Source[] =>
    all.flatMap((mention) => (enclosingClass(mention) === owner ? writtenBy(file, mention, depth) : []));
  const sources = writtenHere(named);
  if (writtenHere(mentions.get(undefined) ?? []).length > 0) sources.push(undefined);
  const declarations = owner.members.filter((member) => member.kind === "propertyDeclaration");
  const declaration = declarations.find(({ items }) => items.some((item) => item.name.name === name));
  const initial = declaration?.items.find((item) => item.name.name === name)?.default;
  if (initial) sources.push({ node: initial, depth });
  const isSealed =
    declaration &&
    hasModifier(declaration, "private") &&
    !declaration.hooks &&
    !owner.members.some(({ kind }) => kind === "traitUse");
  return isSealed && sources.length > 0 ? sources : [...sources, undefined];
}

type Mentions = Map<string | undefined, (Property | StaticProperty)[]>;
const mentionsByTree = scratchMap<Tree, Mentions>();

/** By name, with the computed ones under undefined. */
function propertyMentions(tree: Tree): Mentions {
  let mentions = mentionsByTree.get(tree);
  if (mentions) return mentions;
  mentionsByTree.set(tree, (mentions = new Map() as Mentions));
  for (const access of [...tree.all("property"), ...tree.all("staticProperty")]) {
    const name = memberName(access);
    if (!mentions.get(name)?.push(access)) mentions.set(name, [access]);
  }
  return mentions;
}

function sourcesOfResult(file: AnalysedFile, call: MethodCall | StaticCall, depth: number): Source[] {
  const owner = ownClassOf(call);
  const name = memberName(call) ?? "";
  const method = owner?.members.find((member) => member.kind === "method" && isSameName(member.name.name, name));
  if (!owner || method?.kind !== "method" || !method.body || call.makesClosure) return [undefined];
  const isFixed =
    call.kind === "staticCall" ||
    hasModifier(method, "private") ||
    hasModifier(method, "final") ||
    hasModifier(owner, "final");
  const sources: Source[] = isFixed && !file.scopeOfFunction(method).isGenerator ? [] : [undefined];
  walkOwnCode(method, (node) => {
    if (node.kind === "return" && node.value) sources.push({ node: node.value, depth });
  });
  return sources;
}
