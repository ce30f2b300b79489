import {
  isCallLike,
  isExpression,
  memberName,
  type Assign,
  type Binary,
  type CallLike,
  type Expression,
  type Match,
  type Node,
  type Variable,
} from "../../syntax/index.js";
import { isRead, localAccessOf } from "../access.js";
import type { AnalysedFile } from "../analysed-file.js";
import { writesVariablesByName } from "../scope.js";
import { copy, Environment, join, UNTRACKED, type State } from "./environment.js";
import { narrowingsOf } from "./narrowing.js";
import { Type } from "./type.js";

const MOST_PATHS = 32;
const AND = new Set(["&&", "and"]);
const OR = new Set(["||", "or"]);

/** Follows the types of one scope's variables through expressions, in the order that PHP evaluates them. */
export class ExpressionFlow {
  /** The type on entry to each variable node, and each property fetch that a test has narrowed. */
  readonly types = new Map<Node, Type>();
  /** The state that each arrow function captures. */
  readonly captures = new Map<Node, State>();
  protected state: State = new Environment();
  /** For each `try` around the current point, the states in which it may throw. */
  protected readonly throwStates: Environment[] = [];
  protected readonly tracked = new Set<string>();
  /** Names that any call can change: shared globals, and paths such as `this->size`. */
  protected readonly volatile = new Set<string>();

  constructor(protected readonly file: AnalysedFile) {}

  protected set(name: string, type: Type): void {
    if (!this.state || !this.tracked.has(name)) return;
    this.state.set(name, type);
    for (const state of this.throwStates) state.set(name, (state.get(name) ?? UNTRACKED).or(type));
    if (this.volatile.size === 0) return;
    for (const path of this.volatile) if (path.startsWith(`${name}->`)) this.forget([path]);
  }

  protected forget(names: Iterable<string>): void {
    for (const name of names) {
      this.state?.delete(name);
      for (const state of this.throwStates) state.delete(name);
    }
  }

  protected evaluate(node: Node): void {
    if (!this.state) return;
    switch (node.kind) {
      case "variable":
        this.types.set(node, this.state.get(node.name) ?? UNTRACKED);
        return;
      case "argument":
        return this.evaluate(node.value);
      case "string":
      case "integer":
      case "identifier":
      case "constant":
      case "name":
      case "class":
        return;
      case "assign":
        return this.evaluateAssign(node);
      case "binary":
        return this.evaluateBinary(node);
      case "ternary":
        return this.evaluateBranches(node.test, node.then, node.else);
      case "match":
        return this.evaluateMatch(node);
      case "closure":
        return node.uses.forEach((use) => this.evaluate(use.variable));
      case "arrowFunction":
        this.captures.set(node, copy(this.state));
        return;
      default:
        for (let child = node.firstChild; child; child = child.nextSibling) this.evaluate(child);
        this.applyEffects(node);
    }
  }

  private applyEffects(node: Node): void {
    if (isCallLike(node)) return this.applyCall(node);
    switch (node.kind) {
      case "property": {
        if (this.volatile.size === 0) return;
        const narrowed = this.state?.get(pathOf(node) ?? "");
        if (narrowed) this.types.set(node, narrowed);
        else this.types.delete(node);
        return;
      }
      case "update":
        return this.assign(node.operand, this.file.typeAfterUpdate(node));
      case "throw":
      case "exit":
        this.state = null;
        return;
      case "include":
      case "eval":
        return this.forget([...this.tracked, ...this.volatile]);
      case "variableVariable":
        if (!isRead(localAccessOf(node))) this.forget([...this.tracked, ...this.volatile]);
        return;
      case "yield":
      case "yieldFrom":
        return this.forget(this.volatile);
    }
  }

  private applyCall(call: CallLike): void {
    if (call.kind === "call" && writesVariablesByName(call)) return this.forget([...this.tracked, ...this.volatile]);
    for (const argument of call.args) {
      let root: Expression = argument.value;
      while (root.kind === "offset") root = root.base;
      const isFollowed = root.kind === "variable" ? this.tracked.has(root.name) : this.volatile.size > 0;
      if (!isFollowed || isRead(this.file.accessOf(argument.value))) continue;
      this.assign(argument.value, this.file.typeAfterPassing(argument));
    }
    if (this.volatile.size > 0 && this.file.mayRunUserCode(call)) this.forget(this.volatile);
  }

  protected assign(target: Expression, type: Type): void {
    switch (target.kind) {
      case "variable":
        return this.set(target.name, type.defined());
      case "array":
        for (const item of target.items) if (item) this.assign(item.value, Type.UNKNOWN);
        return;
      case "offset":
        return this.assign(target.base, afterElementWrite(this.current(target.base)));
      default:
        return this.forget(this.volatile);
    }
  }

  protected current(expression: Expression): Type {
    return (expression.kind === "variable" ? this.state?.get(expression.name) : undefined) ?? UNTRACKED;
  }

  private evaluateAssign(node: Assign): void {
    const { target, value, operator } = node;
    this.evaluate(target);
    const skipped = operator === "??=" ? copy(this.state) : null;
    this.evaluate(value);
    this.state = join(this.state, skipped);
    if (node.byRef) this.assign(value, Type.UNKNOWN);
    if (!this.state) return;
    const type = this.file.typeOf(node);
    this.assign(target, type);
    if (target.kind !== "property" || node.byRef || type.mayBe("null")) return;
    this.narrow(target, (declared) => declared.without("null"));
  }

  // A loop, since a concatenation can have tens of thousands of terms.
  private evaluateBinary(node: Binary): void {
    if (AND.has(node.operator) || OR.has(node.operator)) {
      this.state = join(...this.branch(node));
      return;
    }
    const chain: Binary[] = [];
    let first: Expression = node;
    for (; first.kind === "binary" && !AND.has(first.operator) && !OR.has(first.operator); first = first.left) {
      chain.push(first);
    }
    this.evaluate(first);
    for (const { operator, left, right } of chain.reverse()) {
      const skipped = operator === "??" ? this.stateWhereSet(left) : null;
      this.evaluate(right);
      this.state = join(this.state, skipped);
      if (operator === "|>") this.forget(this.volatile);
    }
  }

  private stateWhereSet(subject: Expression): State {
    const { state } = this;
    const narrowed = (this.state = copy(state));
    this.narrow(subject, (type) => type.without("null"));
    this.state = state;
    return narrowed;
  }

  private evaluateBranches(test: Expression, then: Expression | null, otherwise: Expression): void {
    const [whenTrue, whenFalse] = this.branch(test);
    this.state = whenTrue;
    if (then) this.evaluate(then);
    const afterThen = this.state;
    this.state = whenFalse;
    this.evaluate(otherwise);
    this.state = join(this.state, afterThen);
  }

  private evaluateMatch({ subject, arms }: Match): void {
    this.evaluate(subject);
    const testsConditions = subject.kind === "boolean" && subject.value;
    let after: State = null;
    for (const { conditions, value } of [
      ...arms.filter((arm) => arm.conditions),
      ...arms.filter((arm) => !arm.conditions),
    ]) {
      let entry = conditions ? null : copy(this.state);
      for (const condition of conditions ?? []) {
        const isExact = testsConditions && condition.kind !== "variable" && condition.kind !== "property";
        const [whenTrue, whenFalse] = isExact ? this.branch(condition) : this.fork(condition);
        entry = join(entry, whenTrue);
        this.state = whenFalse;
      }
      const unmatched = this.state;
      this.state = entry;
      this.evaluate(value);
      after = join(after, this.state);
      this.state = unmatched;
    }
    this.state = after;
  }

  protected fork(expression: Expression): [State, State] {
    this.evaluate(expression);
    return [copy(this.state), this.state];
  }

  /** Evaluates a condition, and gives the states in which it was true and false. */
  protected branch(test: Expression): [State, State] {
    if (test.kind === "unary" && test.operator === "!") {
      const [whenTrue, whenFalse] = this.branch(test.operand);
      return [whenFalse, whenTrue];
    }
    if (test.kind === "binary" && (AND.has(test.operator) || OR.has(test.operator))) return this.branchLogical(test);
    if (test.kind === "boolean") return test.value ? [this.state, null] : [null, this.state];
    const [whenTrue, whenFalse] = this.fork(test);
    for (const narrowing of whenTrue ? narrowingsOf(this.file, test) : []) {
      // Where the other side assigns to the subject, the test saw a value that is gone.
      if (test.kind === "binary" && test.right.kind === "assign" && narrowing.subject !== test.right) continue;
      this.state = whenTrue;
      this.narrow(narrowing.subject, narrowing.whenTrue);
      this.state = whenFalse;
      this.narrow(narrowing.subject, narrowing.whenFalse);
    }
    return [whenTrue, whenFalse];
  }

  private branchLogical(test: Binary): [State, State] {
    const operators = AND.has(test.operator) ? AND : OR;
    const operands: Expression[] = [];
    let first: Expression = test;
    for (; first.kind === "binary" && operators.has(first.operator); first = first.left) operands.push(first.right);
    let decided: State = null;
    for (const operand of [first, ...operands.reverse()]) {
      const [whenTrue, whenFalse] = this.branch(operand);
      decided = join(decided, operators === AND ? whenFalse : whenTrue);
      this.state = operators === AND ? whenTrue : whenFalse;
    }
    return operators === AND ? [this.state, decided] : [decided, this.state];
  }

  private narrow(subject: Expression, change: (type: Type) => Type): void {
    const { state } = this;
    const narrowed = subject.kind === "assign" ? subject.target : subject;
    if (!state) return;
    if (narrowed.kind === "variable") {
      if (this.tracked.has(narrowed.name)) state.set(narrowed.name, change(this.current(narrowed)));
      return;
    }
    const path = pathOf(narrowed);
    if (!path || narrowed.kind !== "property" || (this.volatile.size >= MOST_PATHS && !this.volatile.has(path))) return;
    const { name } = narrowed.object as Variable;
    const property = name === "this" || this.tracked.has(name) ? this.file.propertyOf(narrowed) : undefined;
    if (!property || property.info.hasHooks) return;
    this.volatile.add(path);
    state.set(path, change(state.get(path) ?? this.file.declaredTypeOf(narrowed)));
  }
}

function pathOf(node: Node): string | undefined {
  if (node.kind !== "property" || node.object.kind !== "variable" || isExpression(node.name)) return undefined;
  return `${node.object.name}->${memberName(node)}`;
}

/** A write to an element turns null and false into an array, and spoils what was known of the content. */
function afterElementWrite(type: Type): Type {
  if (!type.isKnown) return Type.UNKNOWN;
  const array = type.mayBe("array", "null", "false") ? Type.of("array") : Type.NEVER;
  const string = type.mayBe("string") ? Type.of("string") : Type.NEVER;
  return Type.union([array, string, type.without("array", "null", "false", "string")]);
}
