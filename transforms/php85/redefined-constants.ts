import {
  conditionsOf,
  defineTransform,
  isInside,
  literalString,
  statementListOf,
  stringPartsOf,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { PRECAUTIONS, reportUnhandled } from "../shared/findings.js";

interface Definition {
  name: string;
  node: Node;
  /** The statement that does nothing but define it, if there is one. */
  statement: Node | undefined;
}

export default defineTransform({
  id: "redefined-constants",
  since: "8.5",
  summary: "Report a constant that its file, a file that it includes, or PHP itself has defined already.",
  description: "PHP 8.5 warns that this will be an error in PHP 9. The first value is the one that holds.",
  example: { before: "define('LIMIT', 10);\nconst LIMIT = 20;" },
  holdsBack: [
    "the definitions lie in different branches, or in files that no literal `include` links, or `defined` is asked first",
    ...PRECAUTIONS,
  ],
  visit: {
    program(_program, file) {
      const regions = new Map<string, Node[]>();
      for (const { name, node, statement } of definitionsIn(file)) {
        const earlier = regions.get(name) ?? [];
        const isTaken =
          earlier.some((region) => isInside(node, region)) ||
          isBuiltin(name, file) ||
          comesWithInclude(name, node, file);
        if (isTaken && !conditionsOf(node).some((test) => /defined/i.test(file.text(test)))) {
          const advice = `${name} is defined already, and keeps its first value. Remove this one, or test with defined().`;
          reportUnhandled(node, file, { deprecated: "8.5", advice });
        } else if (statement && statementListOf(statement)) {
          regions.set(name, [
            ...earlier,
            statement.parent!.kind === "namespace" ? file.tree.program : statement.parent!,
          ]);
        }
      }
    },
  },
});

function definitionsIn(file: TransformFile): Definition[] {
  const definitions: Definition[] = [];
  for (const call of file.callsNamed("define")) {
    const name = literalString(call.args[0]?.value);
    const statement = call.parent?.kind === "expressionStatement" ? call.parent : undefined;
    if (name && file.builtinName(call) === "define") definitions.push({ name, node: call, statement });
  }
  for (const statement of file.tree.all("constantDeclaration")) {
    if (statement.parent?.kind === "class") continue;
    for (const node of statement.items)
      definitions.push({ name: file.names.at(node).qualify(node.name.name), node, statement });
  }
  return definitions.sort((a, b) => a.node.start - b.node.start);
}

/** Whether a file that is always included before the definition has one too. */
function comesWithInclude(name: string, definition: Node, file: TransformFile): boolean {
  const included = file.tree.all("include").flatMap((include) => {
    const statement = include.parent;
    const precedes =
      statement?.kind === "expressionStatement" &&
      statement.end <= definition.start &&
      isInside(definition, statement.parent!);
    const [first, second] = precedes ? stringPartsOf(include.operand) : [];
    const isFromHere = typeof first === "object" && file.text(first) === "__DIR__";
    const path = isFromHere ? second : second === undefined ? first : undefined;
    return typeof path === "string" ? besideFile(file.path, path) : [];
  });
  return (
    included.length > 0 &&
    file.project.declaredConstants(name).some(({ path }) => path !== file.path && included.includes(path))
  );
}

function besideFile(path: string, relative: string): string {
  const steps = path.split("/").slice(0, -1);
  for (const step of relative.split("/")) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

function isBuiltin(name: string, { project: { builtins }, path }: TransformFile): boolean {
  const builtin = builtins.constant(name);
  // The command line alone defines STDIN and its kin.
  if (!builtin || name.startsWith("STD") || /stub|polyfill|compat|shim/i.test(path)) return false;
  return builtins.isAvailable(builtin) && builtins.isAlwaysLoaded(builtin);
}
