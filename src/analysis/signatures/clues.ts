import {
  contains,
  enclosingClass,
  isFunctionLike,
  isInside,
  isSameCode,
  isStatement,
  memberName,
  previousStatement,
  statementsOf,
  type Expression,
  type Node,
  type Parameter,
  type Statement,
  type Variable,
} from "../../syntax/index.js";
import type { TypeText } from "../declarations.js";
import { documentedParameter } from "../phpdoc/documented-type.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";
import { fixedResultOf } from "../types/operator-types.js";
import { bindTypeText } from "../types/type-text.js";
import { establishedBy } from "./established-types.js";

/**
 * Something that one file says of an expression's values, docblocks included, in a form that a fact can hold. Clues
 * prove nothing and need not cover every value: they serve only to doubt a docblock.
 */
export type Clue =
  | TypeText
  | { instance: string }
  /** The names that PHP tries for a function. */
  | { call: string[] }
  | { member: "method" | "property" | "classConstant"; name: string; of: Clue[] }
  /** Whatever callers pass to a function, or to a method of `owner`. */
  | { passedTo: string; owner?: string; position: number }
  | { operands: Clue[] }
  /** After a test, which is taken to rule out null and false. */
  | { tested: Clue[] };

type Inner = (part: Expression) => Clue[];

export const ANYTHING: Clue = "null|bool|int|float|string|array|object";

const DEEPEST = 4;
const MOST_ASSIGNMENTS = 6;
const FARTHEST_GUARD = 30;

export function cluesOf(file: SourceFile, node: Expression, depth: number = 0): Clue[] {
  if (depth > DEEPEST) return [];
  const inner = (part: Expression): Clue[] => cluesOf(file, part, depth + 1);
  switch (node.kind) {
    case "null":
    case "array":
    case "float":
    case "string":
      return [node.kind];
    case "integer":
      return ["int"];
    case "boolean":
      return [String(node.value)];
    case "template":
      return ["string"];
    case "magicConstant":
      return [node.name === "__LINE__" ? "int" : "string"];
    case "instanceof":
    case "isset":
    case "empty":
      return ["bool"];
    case "closure":
    case "arrowFunction":
      return [{ instance: "Closure" }];
    case "cast":
      return node.type === "unset" ? ["null"] : [node.type];
    case "new": {
      const instance = file.resolveClass(node.class);
      return instance ? [{ instance }] : ["object"];
    }
    case "clone":
      return inner(node.operand);
    case "unary":
      return node.operator === "!" ? ["bool"] : inner(node.operand);
    case "assign":
      return node.operator === "="
        ? inner(node.value)
        : cluesOfOperation(node.operator.slice(0, -1), node.target, node.value, inner);
    case "ternary":
      return [...(node.then ? inner(node.then) : tested(inner(node.test))), ...inner(node.else)];
    case "match":
      return node.arms.flatMap(({ value }) => inner(value));
    case "binary":
      return cluesOfOperation(node.operator, node.left, node.right, inner);
    default: {
      const clues = node.kind === "variable" ? cluesOfVariable(file, node, depth) : cluesOfReference(file, node, inner);
      return clues.some(mayBeNothing) && isGuarded(node) ? tested(clues) : clues;
    }
  }
}

function cluesOfOperation(operator: string, left: Expression, right: Expression, inner: Inner): Clue[] {
  if (operator === "??") return [...tested(inner(left)), ...inner(right)];
  if (operator === "/") return ["int|float"];
  if (/^[&|^%]$/.test(operator)) return ["int"];
  // A sum of integers is a float only when it overflows.
  if (/^[-+*]$/.test(operator)) return [{ operands: [...inner(left), ...inner(right)] }];
  const result = fixedResultOf(operator);
  return result?.isKnown ? result.kinds : [];
}

function mayBeNothing(clue: Clue): boolean {
  return typeof clue === "string" ? /null|false|bool/.test(clue) : !("instance" in clue);
}

function tested(clues: Clue[]): Clue[] {
  return clues.length > 0 ? [{ tested: clues }] : [];
}

/** The object or class on which a member is looked up. */
export function cluesOfReceiver(file: SourceFile, subject: Node, depth: number = 0): Clue[] {
  if (subject.kind !== "name") return cluesOf(file, subject as Expression, depth);
  const name = file.resolveClass(subject);
  return name ? [name] : [];
}

function cluesOfReference(file: SourceFile, node: Expression, inner: Inner): Clue[] {
  if ("makesClosure" in node && node.makesClosure) return [{ instance: "Closure" }];
  // Whoever supplies a callback decides what it returns.
  if (node.kind === "call" && (node.callee.kind === "variable" || /^call_user_func/.test(calledName(node) ?? "")))
    return [ANYTHING];
  if (node.kind === "call" && node.callee.kind === "name")
    return [{ call: file.names.at(node).candidates("function", node.callee.text, node.start) }];
  if (!("object" in node || "class" in node) || !("name" in node)) return [];
  const name = memberName(node);
  if (node.kind === "classConstant" && name === "class") return ["string"];
  const subject = "object" in node ? node.object : node.class;
  const of = subject.kind === "name" ? cluesOfReceiver(file, subject) : inner(subject);
  const member = node.kind === "classConstant" ? node.kind : "args" in node ? "method" : "property";
  const skipped = "nullsafe" in node && node.nullsafe ? ["null"] : [];
  return name && of.length > 0 ? [{ member, name, of }, ...skipped] : skipped;
}

/** From the assignments before it, back to one that always runs or to a test of its type. */
function cluesOfVariable(file: SourceFile, variable: Variable, depth: number): Clue[] {
  if (variable.name === "this") {
    const owner = enclosingClass(variable);
    return owner && owner.type !== "trait" ? [file.classNameOf(owner)] : [];
  }
  const clues: Clue[] = [];
  const scope = file.scopeOf(variable);
  const occurrences = scope.occurrences(variable.name);
  // Only `eval`, `extract` or an included file can have given it a value.
  if (scope.acceptsVariables && occurrences[0] === variable && scope.owner.kind !== "program") return [ANYTHING];
  for (let at = occurrences.lastIndexOf(variable) - 1, left = MOST_ASSIGNMENTS; at >= 0 && left > 0; at--) {
    const earlier = occurrences[at]!;
    const parent = earlier.parent!;
    const established = establishedBy(file, earlier, variable);
    if (established) return [...clues, ...established];
    if (takesShiftedArgument(earlier)) return [ANYTHING];
    if (parent.kind === "parameter") return [...clues, ...cluesOfParameter(file, parent)];
    if (parent.kind === "foreach" && parent.subject !== earlier && isInside(variable, parent)) {
      // An integer key would be converted to a string, but a string key would be refused as an integer.
      return parent.key === earlier ? [...clues, "string"] : clues;
    }
    if (parent.kind === "staticVariable")
      return [...clues, ...(parent.default ? cluesOf(file, parent.default) : ["null"])];
    if (parent.kind !== "assign" || parent.target !== earlier || isInside(variable, parent)) continue;
    clues.push(...cluesOf(file, parent, parent.operator === "=" ? depth : depth + 1));
    left--;
    const statement = parent.parent!;
    const holder = statement.kind === "expressionStatement" ? statement.parent! : undefined;
    if (
      parent.operator === "=" &&
      holder &&
      "body" in holder &&
      Array.isArray(holder.body) &&
      isInside(variable, holder)
    )
      break;
  }
  return clues;
}

/** `[$other, $short] = func_get_args()` serves a second signature, in which the positions mean something else. */
export function takesShiftedArgument({ parent }: Variable): boolean {
  const pattern = parent?.kind === "arrayItem" ? parent.parent : undefined;
  const assignment = pattern?.parent;
  if (assignment?.kind !== "assign" || assignment.target !== pattern) return false;
  return contains(assignment.value, (node) => node.kind === "call" && calledName(node) === "func_get_args");
}

function cluesOfParameter(file: SourceFile, parameter: Parameter): Clue[] {
  if (parameter.variadic) return ["array"];
  const declaration = parameter.parent!;
  const native = file.parameterTypeText(parameter);
  const declared = native ?? documentedParameter(file, parameter)?.type;
  const clues: Clue[] = declared ? [boundHere(file, declared, parameter)] : [];
  if (native && native !== "mixed") return clues;
  if (parameter.default) clues.push(...cluesOf(file, parameter.default));
  if (declaration.kind !== "function" && declaration.kind !== "method") return clues;
  // A data provider feeds a test whatever it likes, often wrong types on purpose.
  const prelude = [declaration.doc?.text, ...declaration.attributeGroups.map((group) => file.text(group))].join();
  if (/dataProvider|testWith/i.test(prelude)) return [...clues, ANYTHING];
  const owner = declaration.kind === "method" ? file.classNameOf(enclosingClass(declaration)!) : undefined;
  return [...clues, { passedTo: declaration.name.name, owner, position: declaration.parameters.indexOf(parameter) }];
}

/** Puts the class's name for `self` and `static`. */
export function boundHere(file: SourceFile, type: TypeText, place: Node): TypeText {
  const owner = enclosingClass(place);
  if (!owner) return type;
  const parent = owner.extends ? file.resolveName(owner.extends) : undefined;
  return bindTypeText(type.replace(/(?<=^|\|)static(?=$|\|)/, "self"), { name: file.classNameOf(owner), parent });
}

/** Whether a condition on the same expression decides that this place is reached, or repairs the value first. */
function isGuarded(node: Expression): boolean {
  const isSame = (other: Node): boolean => other !== node && isSameCode(other, node);
  const mentions = (test: Node): boolean => !isInside(node, test) && contains(test, isSame);
  const settles = (statement: Statement): boolean => {
    if (statement.kind === "expressionStatement") {
      const { expression } = statement;
      return expression.kind === "assign" && expression.operator === "??=" && isSame(expression.target);
    }
    if (statement.kind !== "if" || !mentions(statement.test)) return false;
    const last = statementsOf(statement.then).at(-1);
    const leaves = last?.kind === "expressionStatement" ? last.expression.kind : last?.kind;
    const repairs = (other: Node): boolean => other.kind === "assign" && isSame(other.target);
    return /^(return|throw|exit|continue|break)$/.test(leaves ?? "") || contains(statement.then, repairs);
  };
  let left = FARTHEST_GUARD;
  for (let above: Node | null = node; above && !isFunctionLike(above); above = above.parent) {
    if ((above.kind === "if" || above.kind === "ternary" || above.kind === "while") && mentions(above.test))
      return true;
    if (above.kind === "binary" && /^(&&|\|\||and|or)$/.test(above.operator) && mentions(above.left)) return true;
    if (!isStatement(above)) continue;
    for (let earlier = previousStatement(above); earlier && left-- > 0; earlier = previousStatement(earlier))
      if (settles(earlier)) return true;
  }
  return false;
}
