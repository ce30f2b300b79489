import {
  contains,
  defineTransform,
  enclosingClass,
  isSameName,
  isSubtype,
  isThis,
  php,
  relativeClassName,
  visibilityOf,
  type Method,
  type New,
  type Node,
  type Parameter,
  type Statement,
  type TransformFile,
} from "phplift/transform";
import { assignmentIn } from "../shared/conditionals.js";
import { constructsByName, mayBeGivenNull, nullArguments } from "./new-in-initializers/null-arguments.js";

const CONSTANT_SYNTAX = new Set(
  "new argument name identifier null boolean integer float string constant classConstant array arrayItem".split(" "),
);

export default defineTransform({
  id: "new-in-initializers",
  since: "8.1",
  summary: "Move a constructor's fallback `new` into the parameter's default.",
  description: `
    The parameter stops taking null, so every caller must be known. That is so for a private constructor, and with
    \`--app\` if the project constructs no class by a computed name.`,
  example: {
    before: `
      class Mailer {
          private function __construct(?Clock $clock = null) { $this->clock = $clock ?? new Clock(); }
      }
      class Clock {}`,
    after: `
      class Mailer {
          private function __construct(Clock $clock = new Clock()) { $this->clock = $clock; }
      }
      class Clock {}`,
  },
  holdsBack: [
    "a caller in the project may pass null",
    "the constructor uses the parameter for anything else, or does more than set properties before the `new`",
    "the `new` is no constant expression, or its class does not fit the parameter's type",
    "an interface or an abstract constructor fixes the signature",
  ],
  assumes: "No caller outside the project, and none that computes the class's name, passes null.",
  facts: [nullArguments],
  visit: {
    method(method, file) {
      if (!isSameName(method.name.name, "__construct") || !method.body) return;
      // Defaults are made before the body runs and in the parameters' order, so only the first `new` can move.
      const statement = method.body.body.find((candidate) => !storesVariable(candidate));
      const assignment = assignmentIn(statement);
      const choice = assignment?.value;
      const isCoalescing = choice?.kind === "binary" && choice.operator === "??";
      const isElvis = choice?.kind === "ternary" && !choice.then;
      const [given, fallback] = isCoalescing ? [choice.left, choice.right] : isElvis ? [choice.test, choice.else] : [];
      if (given?.kind !== "variable" || fallback?.kind !== "new" || !isOwnProperty(assignment!.target)) return;
      const parameter = method.parameters.find(({ variable }) => variable.name === given.name);
      if (parameter?.default?.kind !== "null" || parameter.byRef || parameter.modifiers.length > 0) return;
      const type = parameter.type?.kind === "nullableType" ? parameter.type.type : parameter.type;
      if (type?.kind !== "namedType" || !isConstant(fallback)) return;

      const scope = file.scopeOfFunction(method);
      const isUsedOnce = scope.occurrences(given.name).length === 2 && !scope.compacted.has(given.name);
      if (!isUsedOnce || scope.exposesVariables || scope.readsArguments) {
        return file.skip(parameter, "the parameter is used for something else");
      }
      if (!isSubtype(file.project, file.resolveClass(fallback.class) ?? "mixed", file.typeText(type))) {
        return file.skip(parameter, "the new object may not fit the parameter's type");
      }
      const obstacle = obstacleInSignature(method, parameter, file);
      if (obstacle) return file.skip(parameter, obstacle);
      file.replaceText(parameter.type!, type.text);
      file.replace(parameter.default, php`${fallback}`);
      file.replace(choice!, given);
    },
  },
});

function isOwnProperty(node: Node): boolean {
  return node.kind === "property" && isThis(node.object) && node.name.kind === "identifier";
}

function storesVariable(statement: Statement): boolean {
  const assignment = assignmentIn(statement);
  return assignment?.value.kind === "variable" && isOwnProperty(assignment.target);
}

function isConstant(creation: New): boolean {
  return !contains(creation, (node) => {
    if (node.kind === "name") return relativeClassName(node) === "static";
    return !CONSTANT_SYNTAX.has(node.kind) || (node.kind === "argument" && node.spread);
  });
}

/** Records what the change assumes of callers. */
function obstacleInSignature(method: Method, parameter: Parameter, file: TransformFile): string | undefined {
  const { project } = file;
  const owner = file.classInfoOf(enclosingClass(method)!);
  const position = method.parameters.indexOf(parameter);
  const later = method.parameters.slice(position + 1);
  if (later.some((other) => !other.default && !other.variadic)) return "a required parameter follows";
  if (later.some((other) => other.default?.kind === "new")) return "the objects would be made in another order";
  const { classes, isComplete } = project.ancestorsOf(owner);
  if (owner.type === "trait" || !isComplete || classes.some((info) => info.own("method", "__construct")?.isAbstract)) {
    return "the signature may be fixed by an ancestor";
  }
  if (mayBeGivenNull(owner, position, parameter.variable.name, file)) return "a caller may pass null";
  const isPrivate = visibilityOf(method) === "private";
  if (!isPrivate && (!project.isApp || constructsByName(file))) file.assume("no unseen caller passes null");
  return undefined;
}
