import {
  previousStatement,
  type Expression,
  type Node,
  type Statement,
  type TransformFile,
  type Variable,
} from "phplift/transform";
import { assignmentIn } from "../../shared/conditionals.js";

/** Looks through variables that are set once and read once, and remembers the statements that set them. */
export class Temporaries {
  private readonly statements = new Set<Statement>();

  constructor(private readonly file: TransformFile) {}

  /** What was stored in such a variable; any other expression as it is. */
  valueOf(node: Expression | undefined): Expression | undefined {
    const [write, read] = node?.kind === "variable" ? this.pairOf(node) : [];
    return (write && read === node && this.take(write)) || node;
  }

  /** Where a value that goes to such a variable is read; for any other, the value itself. */
  useOf(value: Expression): Expression {
    const target = assignmentIn(value.parent?.parent ?? undefined)?.target;
    const [write, read] = target?.kind === "variable" && value.parent?.kind === "assign" ? this.pairOf(target) : [];
    return write && read && write === target && this.take(write) ? read : value;
  }

  /** Removes the statements, if they stand right before the one that returns or assigns the result. */
  remove(result: Node): boolean {
    if (this.statements.size === 0) return true;
    const { parent } = result;
    const isAssigned = parent?.kind === "assign" && parent.target.kind === "variable";
    const user = isAssigned ? parent.parent : parent;
    if (user?.kind !== "return" && user?.kind !== "expressionStatement") return false;
    let statement: Statement | undefined = user;
    for (let count = 0; count < this.statements.size; count++) {
      statement = previousStatement(statement);
      if (!statement || !this.statements.has(statement)) return false;
    }
    this.file.remove(...[...this.statements].sort((first, second) => first.start - second.start));
    return true;
  }

  private pairOf(variable: Variable): readonly Variable[] {
    const scope = this.file.scopeOf(variable);
    const uses = scope.occurrences(variable.name);
    return uses.length === 2 && !scope.exposesVariables && !scope.compacted.has(variable.name) ? uses : [];
  }

  private take(write: Variable): Expression | undefined {
    const statement = write.parent?.parent;
    if (statement?.kind !== "expressionStatement" || assignmentIn(statement)?.target !== write) return undefined;
    this.statements.add(statement);
    return assignmentIn(statement)!.value;
  }
}
