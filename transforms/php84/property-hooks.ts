import {
  contains,
  declaredProperties,
  defineTransform,
  enclosingFunction,
  findAll,
  foldCase,
  hasModifier,
  isInside,
  isRead,
  isSubtype,
  join,
  memberName,
  php,
  WRITE_FACTS,
  writesTo,
  type Code,
  type DeclaredProperty,
  type Method,
  type Node,
  type Property,
  type PropertyDeclaration,
  type Range,
  type TransformFile,
} from "phplift/transform";
import {
  accessorsOf,
  mayPublish,
  ownPropertyName,
  PUBLISHING_ASSUMES,
  PUBLISHING_FACTS,
  PUBLISHING_HOLDS_BACK,
  returnedBy,
  storedBy,
  workOf,
} from "../shared/accessors.js";
import { defineInliner, INLINING_HOLDS_BACK } from "../shared/inline-accessors.js";
import { getHook, setHook } from "./property-hooks/hooks.js";

/** A property with its getter and setter. `logic` has those of the two that are to become hooks. */
interface Pair {
  property: DeclaredProperty;
  declaration: PropertyDeclaration;
  getter: Method;
  setter: Method;
  logic: Method[];
}

const accessors = defineInliner("hookedAccessors", ({ declaration }) => declaration.hooks !== null);

export default defineTransform({
  id: "property-hooks",
  since: "8.4",
  tier: "opt-in",
  summary: "Move the logic of a private property's getter and setter into hooks, and make the property public.",
  description: `
    The methods stay and delegate to the property. With \`--app\`, their calls become reads and assignments and the
    methods go, if every call of that name is known.`,
  example: {
    before: `
      final class User {
          private string $name = '';
          public function getName(): string { return $this->name; }
          public function setName(string $name): void { $this->name = trim($name); }
      }`,
    after: `
      final class User {
          public string $name = '' {
              set(string $name) => trim($name);
          }
          public function getName(): string { return $this->name; }
          public function setName(string $name): void { $this->name = $name; }
      }`,
  },
  holdsBack: [
    "other code reads or writes the property, and would start to run a hook",
    "the property is changed in place, unset or bound by reference, which hooks do not allow",
    "reflection or a database driver fills the property",
    "a method's types are not those that its hook would have",
    "a method's body depends on being a method: it yields, has static variables, or asks for its name or arguments",
    ...PUBLISHING_HOLDS_BACK,
    ...INLINING_HOLDS_BACK,
  ],
  assumes: PUBLISHING_ASSUMES,
  facts: [...PUBLISHING_FACTS, ...WRITE_FACTS, ...accessors.facts],
  visit: {
    class(owner, file) {
      const setters = owner.type === "class" && !hasModifier(owner, "readonly") ? accessorsOf(owner, 1) : [];
      for (const property of setters.length > 0 ? declaredProperties(owner).values() : []) {
        const pair = pairFor(property, setters);
        if (pair) convert(pair, file);
        file.commit();
      }
    },
    program: (_program, file) => accessors.run(file),
  },
});

function pairFor(property: DeclaredProperty, setters: Method[]): Pair | undefined {
  const { declaration, name, owner } = property;
  if (declaration.kind !== "propertyDeclaration" || declaration.hooks || declaration.items.length > 1) return undefined;
  const word = foldCase(name).replaceAll("_", "");
  const named = (methods: Method[], ...prefixes: string[]): Method | undefined =>
    methods.find((method) =>
      prefixes.some((prefix) => foldCase(method.name.name).replaceAll("_", "") === prefix + word),
    );
  const setter = named(setters, "set");
  const getter = setter && named(accessorsOf(owner, 0), "get", "is", "");
  if (!setter || !getter) return undefined;
  const hasGetLogic = returnedBy(getter) !== name;
  const modifiers = declaration.modifiers.map((modifier) => modifier.name).join(" ");
  if (modifiers !== "private" && (modifiers !== "public private(set)" || hasGetLogic)) return undefined;
  const logic = [hasGetLogic ? getter : [], storedBy(setter) === name ? [] : setter].flat();
  const usesProperty = (method: Method): boolean => contains(method, (node) => ownPropertyName(node) === name);
  return logic.length > 0 && logic.every(usesProperty) ? { property, declaration, getter, setter, logic } : undefined;
}

function convert(pair: Pair, file: TransformFile): void {
  const { property, declaration, getter, setter, logic } = pair;
  if (logic.some((method) => needsItsMethod(method, setter, file)))
    return file.skip(declaration, "the body cannot run as a hook");
  if (!hasFittingTypes(pair, file)) return file.skip(declaration, "the methods' types differ from the property's");
  if (isUsedElsewhere(pair, file)) return file.skip(declaration, "other code uses the property, and would run a hook");

  if (!mayPublish(property, file)) return;

  const access = `$this->${property.name}`;
  const hooks = logic.map((method): Code => {
    const isSetter = method === setter;
    const moved = movedPartOf(method, isSetter, file);
    file.replaceText(moved, isSetter ? `${access} = $${setter.parameters[0]!.variable.name};` : `return ${access};`);
    return isSetter ? setHook(setter, moved, property.name, file) : getHook(getter, moved, file);
  });
  file.replaceText({ start: declaration.modifiers[0]!.start, end: declaration.modifiers.at(-1)!.end }, "public");
  file.replaceRange({ start: declaration.end - 1, end: declaration.end }, php` {\n    ${join(hooks, "\n")}\n}`);
  for (const part of [declaration, getter, setter]) file.dependOn(part);
}

/** The statements that go into the hook, with the comments among them. */
function movedPartOf(method: Method, isSetter: boolean, file: TransformFile): Range {
  const statements = isSetter ? workOf(method) : method.body!.body;
  const [first, last] = [statements[0]!, statements.at(-1)!];
  const [comment] = file.tree.commentsIn({ start: method.body!.start, end: first.start });
  return { start: (comment ?? first).start, end: (file.commentsAround(last).trailing[0] ?? last).end };
}

function needsItsMethod(method: Method, setter: Method, file: TransformFile): boolean {
  const scope = file.scopeOfFunction(method);
  const isBound = (node: Node): boolean =>
    node.kind === "staticVariables" ||
    node.kind === "inlineHtml" ||
    (node.kind === "magicConstant" && /FUNCTION|METHOD|PROPERTY/.test(node.name));
  if (scope.isGenerator || scope.readsArguments || scope.exposesVariables || contains(method, isBound)) return true;
  const results = workOf(setter).flatMap((statement) => findAll(statement, "return"));
  return method === setter && results.some((result) => result.value && enclosingFunction(result) === setter);
}

/** A `get` hook returns the property's type. A `set` hook takes that type or a wider one, and has none if it has none. */
function hasFittingTypes({ declaration, getter, setter, logic }: Pair, file: TransformFile): boolean {
  const type = declaration.type && file.typeText(declaration.type);
  const returned = getter.returnType && file.typeText(getter.returnType);
  if (logic.includes(getter) && returned !== type) return false;
  const parameter = setter.parameters[0]!;
  const taken = parameter.type && file.parameterTypeText(parameter);
  if (!logic.includes(setter)) return true;
  if (!type || !taken) return !type && !taken;
  return taken === file.typeText(parameter.type!) && isSubtype(file.project, type, taken) === true;
}

function isUsedElsewhere({ property, getter, setter, logic }: Pair, file: TransformFile): boolean {
  const isHarmless = (access: Property): boolean => {
    const method = enclosingFunction(access);
    if (logic.some((one) => one === method) && ownPropertyName(access) !== undefined) return true;
    const how = file.accessOf(access);
    // A closure in a hook does not see the stored value, and would call the hook again.
    if (logic.some((one) => isInside(access, one))) return false;
    return how === "assign" ? !logic.includes(setter) : isRead(how) && !logic.includes(getter);
  };
  const accesses = findAll(property.owner, "property").filter(
    (one) => (memberName(one) ?? property.name) === property.name,
  );
  return (
    !accesses.every(isHarmless) ||
    writesTo(file, property).some(({ node }) => !node || !accesses.some((access) => access === node))
  );
}
