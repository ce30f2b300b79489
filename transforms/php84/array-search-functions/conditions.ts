// What a loop's condition must be like to move into an arrow function.
import {
  contains,
  findAll,
  isRead,
  join,
  localAccessOf,
  php,
  SUPERGLOBALS,
  type Expression,
  type Foreach,
  type Node,
  type Piece,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { connectiveOf, operandsOf } from "../../shared/conditions.js";

const REFUSES_NULL = /^is_(array|bool|float|int|iterable|numeric|object|scalar|string)$/;
const EQUALITIES = new Map(Object.entries({ "===": "!==", "!==": "===", "==": "!=", "!=": "==" }));
const ORDERINGS = new Map(Object.entries({ "<": ">=", ">=": "<", ">": "<=", "<=": ">" }));

/** Why the condition would do something else in an arrow function, if it would. Records what it assumes. */
export function obstacleToMoving(test: Expression, loop: Foreach, file: TransformFile): string | undefined {
  const scope = file.scopeOf(loop);
  const isBound = ({ name }: Variable): boolean =>
    [loop.key, loop.value].some((bound) => bound?.kind === "variable" && bound.name === name);
  if (contains(test, ({ kind }) => kind === "yield" || kind === "yieldFrom")) return "the condition yields";
  if (contains(test, namesItsFunction)) return "the condition names the function that it stands in";
  if (scope.compacted.size > 0 && /compact/i.test(file.text(test))) return "the condition reads variables by name";
  for (const variable of findAll(test, "variable")) {
    if (variable.name === "this" || SUPERGLOBALS.has(variable.name)) continue;
    const uses = scope.occurrences(variable.name);
    const access = file.accessOf(variable);
    if (access === "maybePassed") file.assume("a function that cannot be found takes no argument by reference");
    else if (!isRead(access) && !isScratch(variable, uses, file)) return "the condition writes a variable";
    const isShared = !isBound(variable) && uses.some((use) => localAccessOf(use) === "reference");
    if (isShared && !file.isPure(test)) return "the condition reads a variable that is bound by reference";
  }
  return undefined;
}

function namesItsFunction(node: Node): boolean {
  return node.kind === "magicConstant" && /^__(FUNCTION|METHOD|PROPERTY)__$/i.test(node.name);
}

/** The `$matches` of a `preg_match` that nothing reads. */
function isScratch({ parent }: Variable, uses: readonly Variable[], file: TransformFile): boolean {
  return uses.length === 1 && file.builtinName(parent?.parent) === "preg_match";
}

/** Why a test that ran for every element cannot stop at the first match, if it cannot. Records what it assumes. */
export function obstacleToStopping(test: Expression, file: TransformFile): string | undefined {
  if (file.isPure(test)) return undefined;
  const acts = (node: Node): boolean =>
    ["print", "exit", "throw", "include", "eval", "shell", "assign", "update"].includes(node.kind) ||
    (node.kind === "variable" && file.accessOf(node) === "passed");
  if (contains(test, acts)) return "the test has side effects for the later elements";
  file.assume("the test has no side effects for the later elements");
  return undefined;
}

/** Whether the condition can only hold if the variable is not null. */
export function rulesOutNull(test: Expression, variable: Variable, file: TransformFile): boolean {
  const isVariable = (node: Node): boolean => node.kind === "variable" && node.name === variable.name;
  const [first, ...others] = operandsOf(test, "&&");
  const demandsValue = (operand: Expression): boolean =>
    isVariable(operand) ||
    (operand.kind === "instanceof" && isVariable(operand.operand)) ||
    (operand.kind === "call" &&
      REFUSES_NULL.test(file.builtinName(operand) ?? "") &&
      operand.args.some(({ value }) => isVariable(value)));
  // What is evaluated first is always evaluated, and on null these warn or throw.
  let leftmost: Node = first!;
  while (leftmost.firstChild && !isVariable(leftmost)) leftmost = leftmost.firstChild;
  const access = leftmost.parent!;
  const isDereferenced =
    isVariable(leftmost) &&
    ["offset", "property", "methodCall"].includes(access.kind) &&
    localAccessOf(leftmost) !== "isset" &&
    !/@|\?->/.test(file.text(first!));
  return isDereferenced || [first!, ...others].some(demandsValue);
}

/** The opposite condition, or undefined where it would not read well. */
export function negationOf(test: Expression, file: TransformFile): Piece | undefined {
  if (test.kind === "unary" && test.operator === "!") return test.operand;
  if (test.kind !== "binary") return php`!${test}`;
  const connective = connectiveOf(test);
  if (connective) {
    const operands = operandsOf(test, connective);
    const isNegative = (operand: Expression): boolean =>
      (operand.kind === "unary" || operand.kind === "binary") && operand.operator[0] === "!";
    if (!operands.every(isNegative)) return undefined;
    return join(
      operands.map((operand) => negationOf(operand, file)!),
      connective === "&&" ? " || " : " && ",
    );
  }
  // With NAN, arrays and objects, `$a < $b` and `$a >= $b` can both be false.
  const isOrdered = [test.left, test.right].every((side) => file.typeOf(side).is("int", "string"));
  const opposite = EQUALITIES.get(test.operator) ?? (isOrdered ? ORDERINGS.get(test.operator) : undefined);
  return opposite ? php`${test.left} ${opposite} ${test.right}` : php`!${test}`;
}
