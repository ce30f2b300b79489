import {
  defineTransform,
  foldCase,
  literalString,
  type Deprecation,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { byEachName } from "../shared/findings.js";

const KEYWORDS = byEachName<Deprecation>({ fn: { removed: "7.4" }, match: { removed: "8.0" } });
const CONSTANT_NAMES = new Map([...KEYWORDS, ["readonly", { removed: "8.1" } as const]]);
const CLASS_NAMES = new Map([
  ...CONSTANT_NAMES,
  ...byEachName<Deprecation>({
    "bool false float int null string true": { removed: "7.0" },
    "iterable void": { removed: "7.1" },
    object: { removed: "7.2" },
    mixed: { removed: "8.0" },
    never: { removed: "8.1" },
    _: { deprecated: "8.4" },
  }),
]);
const ALIAS_NAMES = byEachName<Deprecation>({ "array callable": { removed: "8.5" }, _: { deprecated: "8.4" } });

export default defineTransform({
  id: "reserved-names",
  since: "8.0",
  runsFrom: "7.0",
  summary: "Report a class, function or constant whose name PHP has reserved since.",
  example: { before: "class Match {}\nclass Never {}" },
  visit: {
    class({ name, type }, file) {
      if (name) check(name, name.name, type, CLASS_NAMES, file);
    },
    function({ name }, file) {
      check(name, name.name, "function", KEYWORDS, file);
      if (foldCase(name.name) === "assert") report(name, name.name, "function", { removed: "8.0" }, file);
    },
    constantDeclaration({ items, parent }, file) {
      if (parent?.kind !== "class")
        for (const { name } of items) check(name, name.name, "constant", CONSTANT_NAMES, file);
    },
    useItem({ alias, type }, file) {
      if (alias && type === "class" && alias.name !== "_") check(alias, alias.name, "alias", CLASS_NAMES, file);
    },
  },
  calls: {
    class_alias({ args: [, alias] }, file) {
      if (alias) check(alias, literalString(alias.value) ?? "", "alias", ALIAS_NAMES, file);
    },
  },
});

function check(node: Node, name: string, what: string, reserved: Map<string, Deprecation>, file: TransformFile): void {
  const when = reserved.get(foldCase(name));
  if (when) report(node, name, what, when, file);
}

function report(node: Node, name: string, what: string, when: Deprecation, file: TransformFile): void {
  file.report(node, `the name ${name} is reserved. Rename the ${what} and its uses.`, when);
}
