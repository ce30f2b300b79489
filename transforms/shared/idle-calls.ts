import {
  contains,
  isSameCode,
  memberName,
  nextStatement,
  php,
  statementListOf,
  statementsOf,
  type Call,
  type Expression,
  type MethodCall,
  type Node,
  type StaticCall,
  type Statement,
  type TransformFile,
} from "phplift/transform";

const ASKS_ONLY = /^(function_exists|method_exists|version_compare)$/;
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
  const isGuarded = parent?.kind === "binary" && /^(&&|\|\||and|or)$/.test(parent.operator) && parent.right === whole;
  if (!isGuarded || parent.parent?.kind !== "expressionStatement") return file.replace(whole, php`${result}`);
  if (isIdleTest(parent.left, call, file)) removeStatement(parent.parent, file);
  else file.replace(parent, parent.left);

  /** An `if` that held nothing else goes with it. */
  function removeStatement(statement: Statement, { tree }: TransformFile): void {
    const body = statement.parent?.kind === "block" ? statement.parent : statement;
    const owner = body.parent;
    const isAlone = owner && statementsOf(body).length === 1 && tree.commentsIn(owner).length === 0;
    if (isAlone && owner.kind === "if" && !owner.else && statementListOf(owner) && isIdleTest(owner.test, call, file))
      return removeStatement(owner, file);
    file.remove(statement);
  }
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
  if (test.kind === "call" && ASKS_ONLY.test(file.builtinName(test) ?? ""))
    return test.args.every(({ value }) => isIdle(value, file));
  if (test.kind === "methodCall" && call.kind === "methodCall" && ASKS_VISIBILITY.test(memberName(test) ?? ""))
    return file.text(test.object) === file.text(call.object);
  return isIdle(test, file);
}
