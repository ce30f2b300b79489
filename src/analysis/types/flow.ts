import {
  findAll,
  type Expression,
  type Foreach,
  type If,
  type Node,
  type Statement,
  type Switch,
  type Try,
} from "../../syntax/index.js";
import { isRead, localAccessOf } from "../access.js";
import { literalInteger } from "../literals.js";
import { SUPERGLOBALS, type Scope } from "../scope.js";
import { copy, isSameState, join, type State } from "./environment.js";
import { ExpressionFlow } from "./expression-flow.js";
import { Type } from "./type.js";

// Each branch copies the state and each loop runs until it settles; these bounds keep both linear.
const MOST_VARIABLES = 128;
const MOST_ROUNDS = 4;
const DEEPEST_EXACT_LOOP = 3;

interface JumpTarget {
  breaks: State;
  continues: State;
}

/** Follows the types of one scope's variables through its statements. */
export class Flow extends ExpressionFlow {
  private readonly jumpTargets: JumpTarget[] = [];

  /** `captured` gives the variables that a closure or arrow function takes from the scope around it. */
  run(scope: Scope, captured: (name: string) => Type | undefined): void {
    const { owner } = scope;
    for (const name of scope.names) {
      if (this.tracked.size >= MOST_VARIABLES || !this.canFollow(scope, name)) continue;
      this.tracked.add(name);
      if (owner.kind !== "program") this.set(name, captured(name) ?? Type.UNDEFINED);
      else if (this.file.project.isGlobalShared(name)) this.volatile.add(name);
    }
    if (owner.kind === "program") return this.executeAll(owner.body);
    if (owner.kind === "propertyHook") this.set("value", Type.UNKNOWN);
    for (const parameter of owner.parameters) {
      const declared = this.file.typeFromText(this.file.parameterTypeText(parameter), parameter);
      const type = parameter.variadic ? Type.arrayOf(declared) : declared;
      // A default that names a constant can be null whatever the type says.
      const mayBeNull = parameter.default?.kind === "constant" && this.file.typeOf(parameter.default).is("null");
      this.set(parameter.variable.name, mayBeNull ? type.or(Type.of("null")) : type);
      this.evaluate(parameter.variable);
    }
    if (owner.body?.kind === "block") this.execute(owner.body);
    else if (owner.body) this.evaluate(owner.body);
  }

  private canFollow(scope: Scope, name: string): boolean {
    if (scope.hasGoto || name === "this" || name === "http_response_header" || SUPERGLOBALS.has(name)) return false;
    return scope.occurrences(name).every((variable) => localAccessOf(variable) !== "reference");
  }

  private executeAll(statements: readonly Statement[]): void {
    for (const statement of statements) this.execute(statement);
  }

  private execute(node: Statement): void {
    if (!this.state) return;
    switch (node.kind) {
      case "block":
      case "namespace":
        return this.executeAll(node.body);
      case "declare":
        return this.executeAll(node.body ? [node.body] : []);
      case "expressionStatement":
        this.evaluate(node.expression);
        if (node.expression.kind !== "assign" && this.file.neverReturns(node.expression)) this.state = null;
        return;
      case "if":
        return this.executeIf(node);
      case "while":
        return this.loop(node, () => this.enterLoop([node.test]), node.body, []);
      case "doWhile":
        return this.loop(node, () => null, node.body, [], node.test);
      case "for":
        for (const expression of node.init) this.evaluate(expression);
        return this.loop(node, () => this.enterLoop(node.test), node.body, node.step);
      case "foreach":
        return this.executeForeach(node);
      case "switch":
        return this.executeSwitch(node);
      case "try":
        return this.executeTry(node);
      case "break":
      case "continue":
        return this.jump(node.kind === "break" ? "breaks" : "continues", literalInteger(node.levels) ?? 1);
      case "return":
        if (node.value) this.evaluate(node.value);
        this.state = null;
        return;
      case "unset":
        return node.operands.forEach((operand) => this.unset(operand));
      case "echo":
      case "staticVariables":
      case "global":
        return this.evaluate(node);
    }
  }

  private unset(operand: Expression): void {
    this.evaluate(operand);
    if (operand.kind === "variable") this.set(operand.name, Type.UNDEFINED);
    else if (operand.kind !== "offset") this.forget(this.volatile);
  }

  private jump(way: keyof JumpTarget, levels: number): void {
    const target = this.jumpTargets.at(-levels);
    if (target) target[way] = join(target[way], this.state);
    this.state = null;
  }

  private executeIf(first: If): void {
    let after: State = null;
    let node: Statement | null = first;
    for (; node?.kind === "if"; node = node.else) {
      const [whenTrue, whenFalse] = this.branch(node.test);
      this.state = whenTrue;
      this.execute(node.then);
      after = join(after, this.state);
      this.state = whenFalse;
    }
    if (node) this.execute(node);
    this.state = join(after, this.state);
  }

  /** Evaluates a loop's tests, goes on where the last holds, and gives the state in which the loop ends. */
  private enterLoop(tests: readonly Expression[]): State {
    const last = tests.at(-1);
    if (!last) return null;
    for (const test of tests.slice(0, -1)) this.evaluate(test);
    const [whenTrue, whenFalse] = this.branch(last);
    this.state = whenTrue;
    return whenFalse;
  }

  private loop(node: Node, enter: () => State, body: Statement, step: Expression[], closingTest?: Expression): void {
    for (let round = this.jumpTargets.length < DEEPEST_EXACT_LOOP ? 1 : MOST_ROUNDS; ; round++) {
      if (round === MOST_ROUNDS) this.forgetWritesIn(node);
      const entry = copy(this.state);
      const target: JumpTarget = { breaks: null, continues: null };
      let exit = enter();
      this.jumpTargets.push(target);
      this.execute(body);
      this.jumpTargets.pop();
      this.state = join(this.state, target.continues);
      for (const expression of step) this.evaluate(expression);
      if (closingTest) exit = this.enterLoop([closingTest]);
      this.state = join(copy(entry), this.state);
      if (round === MOST_ROUNDS || isSameState(this.state, entry)) {
        this.state = join(exit, target.breaks);
        return;
      }
    }
  }

  private forgetWritesIn(node: Node): void {
    const everything = this.file.scopeOf(node).acceptsVariables;
    this.forget([...this.volatile, ...(everything ? this.tracked : writtenNames(node))]);
  }

  private executeForeach(node: Foreach): void {
    const { subject, key, value } = node;
    this.evaluate(subject);
    const type = this.file.typeOf(subject);
    if (localAccessOf(subject) === "modify") this.assign(subject, type.is("array") ? Type.of("array") : Type.UNKNOWN);
    const enter = (): State => {
      if (!type.is("array")) this.forget(this.volatile);
      const exhausted = copy(this.state);
      for (const target of key ? [key, value] : [value]) this.evaluate(target);
      if (key) this.assign(key, type.is("array") ? Type.of("int", "string") : Type.UNKNOWN);
      this.assign(value, type.is("array") && type.element?.isKnown ? type.element : Type.UNKNOWN);
      return exhausted;
    };
    this.loop(node, enter, node.body, []);
  }

  private executeSwitch({ subject, cases }: Switch): void {
    this.evaluate(subject);
    const testsConditions = subject.kind === "boolean" && subject.value;
    const entries = cases.map(({ test }) => {
      if (!test) return null;
      const [matched, unmatched] = testsConditions ? this.branch(test) : this.fork(test);
      this.state = unmatched;
      return matched;
    });
    const unmatched = this.state;
    const target: JumpTarget = { breaks: cases.some(({ test }) => !test) ? null : unmatched, continues: null };
    this.jumpTargets.push(target);
    this.state = null;
    cases.forEach(({ test, body }, index) => {
      this.state = join(this.state, test ? entries[index]! : unmatched);
      this.executeAll(body);
    });
    this.jumpTargets.pop();
    this.state = join(join(this.state, target.breaks), target.continues);
  }

  private executeTry(node: Try): void {
    // A jump passes through `finally` on its way, so what that block writes is not followed.
    const writtenAtLast = node.finally ? writtenNames(node.finally) : [];
    this.forget(writtenAtLast);
    for (const name of writtenAtLast) this.tracked.delete(name);
    const thrown = this.state!.copy();
    this.throwStates.push(thrown);
    this.execute(node.body);
    let after = this.state;
    const beforeCatch = copy(thrown);
    for (const { types, variable, body } of node.catches) {
      this.state = copy(beforeCatch);
      if (variable)
        this.set(variable.name, Type.union(types.map((name) => Type.instance(this.file.resolveClass(name)))));
      this.execute(body);
      after = join(after, this.state);
    }
    this.throwStates.pop();
    if (node.finally) {
      this.state = join(thrown, copy(after));
      this.execute(node.finally);
      if (!this.state) after = null;
    }
    this.state = after;
    if (node.finally) this.forget(this.volatile);
  }
}

function writtenNames(node: Node): string[] {
  return findAll(node, "variable").flatMap((variable) => (isRead(localAccessOf(variable)) ? [] : variable.name));
}
