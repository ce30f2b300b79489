import {
  defineTransform,
  literalInteger,
  php,
  positionalArguments,
  type Expression,
  type Node,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "dirname-levels",
  since: "7.0",
  summary: "Give `dirname` a number of levels in place of nested calls.",
  example: { before: "$root = dirname(dirname(__DIR__));", after: "$root = dirname(__DIR__, 2);" },
  holdsBack: ["a number of levels is computed", "the namespace has its own `dirname`"],
  calls: {
    dirname(call, file) {
      const outermost = stepAt(call, file);
      if (!outermost || stepAt(call.parent?.parent, file)?.path === call) return;
      let { path, levels } = outermost;
      for (let step = stepAt(path, file); step; step = stepAt(path, file)) {
        path = step.path;
        levels += step.levels;
      }
      if (path !== outermost.path) file.replace(call, php`${call.callee}(${path}, ${levels})`);
    },
  },
});

function stepAt(node: Node | null | undefined, file: TransformFile): { path: Expression; levels: number } | undefined {
  if (node?.kind !== "call" || file.builtinName(node) !== "dirname") return undefined;
  const [path, count] = positionalArguments(node) ?? [];
  const levels = count ? literalInteger(count) : 1;
  return path && levels !== undefined && levels > 0 ? { path, levels } : undefined;
}
