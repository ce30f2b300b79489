import {
  ANY_PROPERTY,
  defineTransform,
  DYNAMIC_PROPERTY_FACTS,
  dynamicNamesOf,
  isConstructorMethod,
  isDynamicOn,
  join,
  php,
  propertyWritesIn,
  readingOf,
  startsLine,
  type ClassDeclaration,
  type Expression,
  type LocalWrite,
  type TransformFile,
} from "phplift/transform";
import { mayHaveDeclaredType } from "../shared/declared-types.js";
import { declarableInOrder } from "./dynamic-properties/declarable.js";

export default defineTransform({
  id: "dynamic-properties",
  since: "8.2",
  summary: "Declare the properties that a class gets only by assignment, or mark it `#[\\AllowDynamicProperties]`.",
  description: `
    Writes count from the class, its traits, and anywhere in the project that the object can be traced to. A declared
    property exists from the start and has a fixed place, which \`json_encode\` and its kin would show. So they are
    declared only if nothing can extend the class, and its constructor sets them all before anything sees the object.
    Any other class gets the attribute, as does one that writes computed names unchecked.`,
  example: {
    before: `
      final class Point {
          public function __construct() { $this->x = 0; }
      }`,
    after: `
      final class Point {
          public $x;

          public function __construct() { $this->x = 0; }
      }`,
  },
  holdsBack: [
    "the write goes to `__set`, or the class allows dynamic properties already",
    "an ancestor is unknown, and may declare the property",
    "the class is PHP's own or an installed one, or only the writing file can tell which it is",
  ],
  fixes: {
    deprecated: "8.2",
    advice: "This write makes an undeclared property; declare it in the class, or keep the value in a WeakMap.",
  },
  facts: DYNAMIC_PROPERTY_FACTS,
  visit: {
    class(declaration, file) {
      if (declaration.type !== "class") return;
      const { project } = file;
      const info = file.classInfoOf(declaration);
      const names = dynamicNamesOf(project, info);
      if (names.size === 0 || info.isReadonly) return;
      // Such a parent is about to get the attribute, which its subclasses inherit.
      const parents = project
        .ancestorsOf(info)
        .classes.filter(({ type, origin }) => type === "class" && origin === "project");
      if (parents.some((parent) => dynamicNamesOf(project, parent).size > 0)) return;
      // Neither fix goes with a `readonly` that the class is given in the same pass.
      file.dependOn({ start: declaration.start, end: declaration.bodyStart });
      const declarable = declarableInOrder(declaration, names, file);
      if (declarable) declare(declaration, declarable, file);
      else file.addAttribute(declaration, file.spellAttribute("AllowDynamicProperties", declaration));
    },
    program(_program, file) {
      for (const [name, writes] of propertyWritesIn(file)) {
        if (name === ANY_PROPERTY) continue;
        for (const write of writes)
          if (staysDynamic(name, write, file)) file.skip(write.node, "the class cannot be changed from here");
      }
    },
  },
});

/** They go after all that the class declares, since that is where PHP listed them. */
function declare({ members }: ClassDeclaration, names: string[], file: TransformFile): void {
  const last = members.findLast(
    (member) =>
      member.kind === "propertyDeclaration" ||
      (isConstructorMethod(member) && member.parameters.some(({ modifiers }) => modifiers.length > 0)),
  );
  const neighbour = last ?? members.find(({ kind }) => kind === "method")!;
  const declarations = names.map((name) => php`public $${name};`);
  const code = join(declarations, startsLine(file.tree.source, neighbour.start) ? "\n" : " ");
  if (last) file.insertAfter(last, code);
  else file.insertBefore(neighbour, code);
}

/** A quick test, which spares most functions their flow analysis. */
function mayHaveKnownClass(object: Expression, file: TransformFile): boolean {
  if (object.kind !== "variable" || mayHaveDeclaredType(object, file)) return true;
  const scope = file.scopeOf(object);
  if (scope.owner.kind === "closure" || scope.owner.kind === "arrowFunction") return true;
  return scope.occurrences(object.name).some(({ parent }) => parent?.kind === "instanceof");
}

/** A write from outside that PHP still objects to. Once its class is fixed, the next round finds nothing here. */
function staysDynamic(name: string, local: LocalWrite, file: TransformFile): boolean {
  const { node, how, from, isThis, inAnyScope, on } = local;
  if (node.kind !== "property" || isThis || inAnyScope || on === "stdClass") return false;
  if (how !== "assign" && how !== "modify") return false;
  if (!mayHaveKnownClass(node.object, file)) return false;
  const { project } = file;
  const { classes, isExact } = file.receiverOf(node);
  const write = { name, from, reads: readingOf(local) };
  return (classes ?? [undefined]).every((className) => {
    const info = project.findClass(className);
    const isOwnInterface = info?.type === "interface" && info.origin === "project";
    if ((info?.type !== "class" && !isOwnInterface) || project.isA(info.name, "ArrayObject")) return false;
    const line = [info, ...(isExact ? [] : project.descendantsOf(info).classes)].filter(({ type }) => type === "class");
    return line.length > 0 && line.every((one) => isDynamicOn(project, one, write));
  });
}
