import type {
  CallLike,
  ClassDeclaration,
  Expression,
  FunctionLike,
  Node,
  NodeKind,
  NodeOf,
  Prelude,
  Range,
  Statement,
} from "./nodes.js";
import { firstIndexWhere } from "./search.js";

const EXPRESSIONS = new Set(
  `variable variableVariable constant magicConstant null boolean integer float string template shell array offset
  property staticProperty classConstant call methodCall staticCall new assign binary unary update cast ternary
  instanceof isset empty eval include exit print clone throw yield yieldFrom match closure arrowFunction`.split(/\s+/),
);
const STATEMENTS = new Set(
  `block inlineHtml noop haltCompiler expressionStatement echo if while doWhile for foreach switch break continue
  return try global staticVariables unset declare goto label namespace use constantDeclaration function class`.split(
    /\s+/,
  ),
);

export function isExpression(node: Node): node is Expression {
  return EXPRESSIONS.has(node.kind);
}

export function isStatement(node: Node): node is Statement {
  return STATEMENTS.has(node.kind) && node.parent?.kind !== "new" && node.parent?.kind !== "class";
}

export function isFunctionLike(node: Node): node is FunctionLike {
  return isFunctionKind(node.kind);
}

function isFunctionKind(kind: NodeKind): boolean {
  return (
    kind === "method" ||
    kind === "function" ||
    kind === "closure" ||
    kind === "arrowFunction" ||
    kind === "propertyHook"
  );
}

export function isCallLike(node: Node): node is CallLike {
  const { kind } = node;
  return kind === "call" || kind === "methodCall" || kind === "staticCall" || kind === "new";
}

export function isThis(node: Node): boolean {
  return node.kind === "variable" && node.name === "this";
}

/** Visits a node and all below it in source order. Returning false passes over a node's children. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  for (let node: Node | null = root; node;) node = (visit(node) !== false && node.firstChild) || nodeAfter(node, root);
}

/** Where a walk goes on once it is done with a node and all below it. */
function nodeAfter(done: Node, root: Node): Node | null {
  for (let node = done; node !== root; node = node.parent!) {
    const { nextSibling } = node;
    if (nextSibling) return nextSibling;
  }
  return null;
}

/** Like `walk`, but visits the functions and classes below the root without entering them. */
export function walkOwnCode(root: Node, visit: (node: Node) => boolean | void): void {
  for (let node: Node | null = root; node;) {
    const { kind }: Node = node;
    const enters: boolean = visit(node) !== false && (node === root || !(kind === "class" || isFunctionKind(kind)));
    node = (enters && node.firstChild) || nodeAfter(node, root);
  }
}

/** Whether the node, or any below it, passes the test. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)));
  return found;
}

export function findAll<Kind extends NodeKind>(root: Node, kind: Kind): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  walk(root, (node) => void (node.kind === kind && found.push(node as NodeOf<Kind>)));
  return found;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** The nearest node of that kind above this one. */
export function enclosing<Kind extends NodeKind>(node: Node, kind: Kind): NodeOf<Kind> | undefined {
  let above = node.parent;
  while (above && above.kind !== kind) above = above.parent;
  return (above ?? undefined) as NodeOf<Kind> | undefined;
}

export function enclosingFunction(node: Node): FunctionLike | undefined {
  let above = node.parent;
  while (above && !isFunctionKind(above.kind)) above = above.parent;
  return (above ?? undefined) as FunctionLike | undefined;
}

/** The class that `self` names here. A named function inside a method is outside it. */
export function enclosingClass(node: Node): ClassDeclaration | undefined {
  let above = node.parent;
  while (above && above.kind !== "class" && above.kind !== "function") above = above.parent;
  return above?.kind === "class" ? above : undefined;
}

export function isInside(inner: Range, outer: Range): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}

/** A node's range with the parentheses around it. */
export function outerRange(node: Node): Range {
  return node.parens ?? node;
}

/** The statements of a body, with or without braces. */
export function statementsOf(body: Statement): Statement[] {
  return body.kind === "block" ? body.body : [body];
}

/** The list that a statement stands in, or undefined where it is the bare body of an `if` or a loop. */
export function statementListOf(statement: Node): Statement[] | undefined {
  const { parent } = statement;
  switch (parent?.kind) {
    case "block":
    case "program":
    case "namespace":
    case "case":
      return parent.body;
    default:
      return undefined;
  }
}

export function nextStatement(statement: Statement): Statement | undefined {
  return statementListOf(statement) && ((statement.nextSibling as Statement | null) ?? undefined);
}

export function previousStatement(statement: Statement): Statement | undefined {
  const list = statementListOf(statement);
  return list?.[firstIndexWhere(list, (other) => other.start >= statement.start) - 1];
}

export function hasModifier(declaration: Prelude, name: string): boolean {
  return declaration.modifiers.some((modifier) => modifier.name === name);
}

export function visibilityOf(declaration: Prelude): "public" | "protected" | "private" {
  if (hasModifier(declaration, "private")) return "private";
  return hasModifier(declaration, "protected") ? "protected" : "public";
}

/** The name in `$a->name`, `A::name()` and the like; undefined where it is computed. */
export function memberName(access: { name: Node }): string | undefined {
  return access.name.kind === "identifier" ? access.name.name : undefined;
}
