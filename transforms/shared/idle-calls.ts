import {
  contains,
  enclosing,
  endsLine,
  everySource,
  excerpt,
  isInside,
  isSameCode,
  memberName,
  nextStatement,
  php,
  statementListOf,
  statementsOf,
  type Call,
  type Expression,
  type Foreach,
  type MethodCall,
  type Node,
  type Statement,
  type StaticCall,
  type TransformFile,
  type Try,
  type Variable,
} from "phplift/transform";

const ASKS_ONLY = /^(function_exists|method_exists|version_compare|is_(resource|object|null))$/;
const ASKS_VISIBILITY = /^is(public|protected|private|static)$/i;

/** Takes out a call that does nothing but give `result`, and keeps whatever its operands do. */
export function dropIdleCall(call: Call | MethodCall | StaticCall, result: string, file: TransformFile): void {
  if (file.isDeadOnTarget(call)) return;
  const operands = [...(call.kind === "methodCall" ? [call.object] : []), ...call.args.map(({ value }) => value)];
  const [busy, ...moreBusy] = operands.filter((operand) => !isIdle(operand, file));
  const whole = call.parent?.kind === "unary" && call.parent.operator === "@" ? call.parent : call;
  const { parent } = whole;
  if (busy) {
    if (parent?.kind !== "expressionStatement" || moreBusy.length > 0 || busy !== operands[0])
      return file.skip(call, "its operands do work of their own");
    return file.replace(call, busy);
  }
  if (parent?.kind === "expressionStatement") return removeStatement(parent, file);
  const isFallbackIdle =
    parent?.kind === "binary" && parent.left === whole && /^(\|\||or)$/.test(parent.operator) && result === "true";
  if (isFallbackIdle && parent.parent?.kind === "expressionStatement") return removeStatement(parent.parent, file);
  const isGuarded = parent?.kind === "binary" && /^(&&|\|\||and|or)$/.test(parent.operator) && parent.right === whole;
  if (!isGuarded || parent.parent?.kind !== "expressionStatement") return file.replace(whole, php`${result}`);
  if (isIdleTest(parent.left, call, file)) removeStatement(parent.parent, file);
  else file.replace(parent, parent.left);

  /** An `if`, a `foreach` or a `finally` that held nothing else goes with it. */
  function removeStatement(statement: Statement, { tree }: TransformFile): void {
    const body = statement.parent?.kind === "block" ? statement.parent : statement;
    const owner = body.parent;
    const isAlone = owner && statementsOf(body).length === 1 && tree.commentsIn(owner).length === 0;
    if (isAlone && owner.kind === "if" && !owner.else && statementListOf(owner) && isIdleTest(owner.test, call, file))
      return removeStatement(owner, file);
    if (isAlone && owner.kind === "foreach" && statementListOf(owner) && isIdleLoop(owner, file))
      return removeStatement(owner, file);
    const isOnlyCleanUp = owner?.kind === "try" && owner.finally === body && statementsOf(body).length === 1;
    if (!isOnlyCleanUp || !dropFinally(owner, file)) file.remove(statement);
  }
}

function isIdleLoop(loop: Foreach, file: TransformFile): boolean {
  const scope = file.scopeOf(loop);
  const isOwn = (target: Expression | null): boolean =>
    !target ||
    (target.kind === "variable" &&
      !scope.compacted.has(target.name) &&
      scope.occurrences(target.name).every((use) => isInside(use, loop) || isRebound(use)));
  if (loop.byRef || scope.exposesVariables || !isOwn(loop.key) || !isOwn(loop.value) || !isIdle(loop.subject, file))
    return false;
  return everySource(file, loop.subject, (node, depth) => (depth === 0 && file.typeOf(node).is("array")) || undefined);
}

/** Whether another `foreach` gives the variable the value that this use sees. */
function isRebound(use: Variable): boolean {
  const loop = enclosing(use, "foreach");
  return (
    loop !== undefined &&
    !isInside(use, loop.subject) &&
    [loop.key, loop.value].some((target) => target && isSameCode(target, use))
  );
}

/** With no `catch`, the `try` goes too. Neither goes if a comment stands in the way. */
function dropFinally(attempt: Try, file: TransformFile): boolean {
  const { tree } = file;
  const clause = { start: (attempt.catches.at(-1) ?? attempt.body).end, end: attempt.end };
  if (tree.commentsIn(clause).length > 0) return false;
  if (attempt.catches.length > 0) {
    file.replaceText(clause, "");
    return true;
  }
  const statements = attempt.body.body;
  if (
    statements.length === 0 ||
    !statementListOf(attempt) ||
    tree.source.slice(attempt.start, attempt.end).includes("?>")
  )
    return false;
  const parts = [...statements, ...tree.commentsIn(attempt.body)];
  const kept = { start: Math.min(...parts.map(({ start }) => start)), end: Math.max(...parts.map(({ end }) => end)) };
  if (tree.commentsIn(attempt).length > tree.commentsIn(kept).length) return false;
  if (kept.end > statements.at(-1)!.end && !endsLine(tree.source, attempt.end)) return false;
  file.replaceRange(attempt, excerpt(kept));
  return true;
}

/** Whether the statement after a call that closes a handle overwrites or unsets that handle. */
export function isForgottenAfter({ parent, args }: Call): boolean {
  const next = parent?.kind === "expressionStatement" ? nextStatement(parent) : undefined;
  const step = next?.kind === "expressionStatement" ? next.expression : undefined;
  const forgotten = next?.kind === "unset" ? next.operands : step?.kind === "assign" ? [step.target] : [];
  return forgotten.some((other) => isSameCode(other, args[0]!.value));
}

/** Whether evaluating it is just a look-up, with no getter that the project knows of. */
function isIdle(node: Expression, file: TransformFile): boolean {
  const effects = file.effectsOf(node);
  return effects === "none" || (effects === "magic" && !contains(node, (part) => runsGetter(part, file)));
}

function runsGetter(node: Node, file: TransformFile): boolean {
  if (node.kind !== "offset" && (node.kind !== "property" || file.propertyOf(node))) return false;
  const [holder, getter] = node.kind === "offset" ? [node.base, "offsetGet"] : [node.object, "__get"];
  return file.typeOf(holder).classes?.some((name) => file.project.memberOf(name, "method", getter)) === true;
}

function isIdleTest(test: Expression, call: Call | MethodCall | StaticCall, file: TransformFile): boolean {
  if (test.kind === "unary" && test.operator === "!") return isIdleTest(test.operand, call, file);
  if (test.kind === "binary" && /^(&&|\|\||and|or)$/.test(test.operator))
    return isIdleTest(test.left, call, file) && isIdleTest(test.right, call, file);
  if (test.kind === "instanceof" && test.class.kind === "name") return isIdle(test.operand, file);
  if (test.kind === "call" && ASKS_ONLY.test(file.builtinName(test) ?? ""))
    return test.args.every(({ value }) => isIdle(value, file));
  if (test.kind === "methodCall" && call.kind === "methodCall" && ASKS_VISIBILITY.test(memberName(test) ?? ""))
    return file.text(test.object) === file.text(call.object);
  return isIdle(test, file);
}
