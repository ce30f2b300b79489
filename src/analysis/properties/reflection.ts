import { enclosingClass, type Expression, type Node } from "../../syntax/index.js";
import { literalString } from "../literals.js";
import { shortName } from "../names.js";
import { calledName } from "../scope.js";
import type { SourceFile } from "../source-file.js";
import { methodCallsMatching, methodCallsNamed } from "./calls.js";
import { classesNamedIn, localClassesOf } from "./receivers.js";

/** A property that is set from outside, whatever its visibility. With neither class nor name, the code is generic. */
export interface ReflectedProperty {
  node: Node;
  on?: string;
  name?: string;
}

const SETTING_HELPER = /^(set|write|inject|override)\w*(propert|private|protected|inaccessible)/;

/** The classes that an argument such as the first of `new ReflectionClass` stands for: a name or an object. */
export function classesMeantBy(file: SourceFile, value: Expression | undefined): readonly string[] | undefined {
  if (value?.kind === "classConstant" && value.class.kind !== "name") return localClassesOf(file, value.class);
  if (value?.kind === "call" && /^get_(called_)?class$/.test(calledName(value))) {
    const owner = enclosingClass(value);
    return value.args[0] ? localClassesOf(file, value.args[0].value) : owner && [file.classNameOf(owner)];
  }
  const named = value && file.classNamedBy(value);
  return named === undefined ? value && localClassesOf(file, value) : [named];
}

/** The classes that the file reflects on, with undefined for each that it does not spell. */
export function reflectedClasses(file: SourceFile): (string | undefined)[] {
  return file.tree.all("new").flatMap((node): readonly (string | undefined)[] => {
    if (!/^Reflection(Class|Object)$/i.test(shortName(file.resolveClass(node.class) ?? ""))) return [];
    return classesMeantBy(file, node.args[0]?.value) ?? [undefined];
  });
}

export function reflectedWritesIn(file: SourceFile): ReflectedProperty[] {
  return [...setByReflection(file), ...setByHelper(file), ...setByDatabase(file)];
}

function setByReflection(file: SourceFile): ReflectedProperty[] {
  const { tree } = file;
  if (!tree.source.includes("Reflection")) return [];
  const getters = methodCallsNamed(tree, "getproperty", "getproperties");
  const isSetting =
    methodCallsNamed(tree, "setvalue", "setrawvalue", "setrawvaluewithoutlazyinitialization").length > 0;
  // A reflection that is never read here is handed to code that may write.
  const isOnlyRead =
    !isSetting && methodCallsNamed(tree, "getvalue", "gettype", "getattributes", "getdoccomment", "getname").length > 0;
  if (isOnlyRead) return [];
  const reflected = reflectedClasses(file);
  const direct = tree.all("new").filter((node) => /^ReflectionProperty$/i.test(file.resolveClass(node.class) ?? ""));
  const found = [
    ...direct.flatMap((node) =>
      (classesMeantBy(file, node.args[0]?.value) ?? [undefined]).map((on) => ({
        node,
        on,
        name: literalString(node.args[1]?.value),
      })),
    ),
    ...getters.flatMap((node) => {
      const name = literalString(node.args[0]?.value);
      const classes = reflected.length > 0 || !isSetting ? reflected : [undefined];
      return classes.map((on) => ({ node, on, name }));
    }),
  ];
  const isSpelled = ({ on, name }: ReflectedProperty): boolean => on !== undefined || name !== undefined;
  const generic = isSetting ? found.find((one) => !isSpelled(one)) : undefined;
  const nearby = generic ? classesNamedIn(file).map((on) => ({ node: generic.node, on })) : [];
  return [...found.filter((one) => isSetting || isSpelled(one)), ...nearby];
}

/** `$this->setPrivateProperty($object, 'name', $value)`, as test suites have it. */
function setByHelper(file: SourceFile): ReflectedProperty[] {
  const methods = methodCallsMatching(file.tree, SETTING_HELPER);
  const functions = file.tree
    .all("call")
    .filter(
      ({ callee, args }) =>
        args.length > 2 && callee.kind === "name" && SETTING_HELPER.test(shortName(callee.text).toLowerCase()),
    );
  return [...methods, ...functions].flatMap((node) => {
    const name = node.args.length > 2 ? literalString(node.args[1]!.value) : undefined;
    return name === undefined ? [] : { node, name };
  });
}

/** PDO and mysqli fill an object's properties before they run its constructor. */
function setByDatabase(file: SourceFile): ReflectedProperty[] {
  const calls = [
    ...methodCallsNamed(file.tree, "fetchobject", "fetch_object", "fetchall", "setfetchmode"),
    ...file.callsNamed("mysqli_fetch_object"),
    ...file.callsNamed("pg_fetch_object"),
  ];
  return calls.flatMap((node) =>
    node.args.flatMap(({ value }) => {
      const on = file.classNamedBy(value);
      return on !== undefined && /^[\w\\]+$/.test(on) ? { node, on } : [];
    }),
  );
}
