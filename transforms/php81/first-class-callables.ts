import {
  alternativesOf,
  argumentFor,
  CALLBACK_FUNCTIONS,
  callableLiteralOf,
  callbacksOf,
  callsInFileTo,
  defineTransform,
  enclosing,
  enclosingClass,
  isCalled,
  isSameName,
  isThis,
  literalNameOf,
  php,
  positionalArguments,
  readsOf,
  scratchMap,
  usesOfValue,
  type Call,
  type Expression,
  type Parameter,
  type Piece,
  type TransformFile,
  type Tree,
} from "phplift/transform";
import { closureFor } from "./first-class-callables/closure.js";

export default defineTransform({
  id: "first-class-callables",
  since: "8.1",
  summary: "Write `f(...)` for `Closure::fromCallable`, and for a string or array callable that can only be called.",
  description: `
    A callable can only be called where it is the callback of \`array_map\`, \`usort\`, \`preg_replace_callback\` or a
    like builtin, or goes to a local variable, or a parameter in the same file, that is used for nothing else.`,
  example: {
    before: `
      $names = array_map('trim', $names);
      usort($rows, [$this, 'compare']);`,
    after: `
      $names = array_map(trim(...), $names);
      usort($rows, $this->compare(...));`,
  },
  holdsBack: [
    "the callable may be stored, compared or removed later, as by `add_action` or `spl_autoload_register`",
    "the function or method may not exist yet: `f(...)` fails at once, where the string failed only when it was called",
    "the function is deprecated, or is one that PHP compiles specially, such as `assert`",
    "a static method could see another class as `static`",
    "the receiver may be a class's name rather than an object",
    "a `catch` may expect the TypeError of `Closure::fromCallable`, where `$f(...)` throws an Error",
    "the receiver has a `?->`, which PHP does not allow before `(...)`",
  ],
  assumes:
    "A receiver of unknown type that has `->` after it elsewhere is an object, a variable passed to `Closure::fromCallable` needs no scope, and a function is declared by the time its name is evaluated.",
  calls: Object.fromEntries(CALLBACK_FUNCTIONS.map((name) => [name, convertCallbacks])),
  methods: {
    fromcallable(call, file) {
      if (call.kind !== "staticCall" || !isSameName(file.resolveClass(call.class) ?? "", "Closure")) return;
      const [callable, extra] = positionalArguments(call) ?? [];
      if (!callable || extra) return;
      const closure = callableLiteralOf(callable) ? closureFor(callable, [callable], file) : closureOf(callable, file);
      if (closure) file.replace(call, closure);
    },
  },
  visit: {
    assign({ target, value }, file) {
      if (target.kind !== "variable" || !isCalledInFile(target.name, file)) return;
      for (const candidate of alternativesOf(value)) convert(candidate, file);
    },
    parameter(parameter, file) {
      if (isCalledInFile(parameter.variable.name, file)) convertArguments(parameter, file);
    },
  },
});

function convertCallbacks(call: Call, file: TransformFile): void {
  for (const candidate of callbacksOf(call, file).flatMap(alternativesOf)) convert(candidate, file);
}

function convert(node: Expression, file: TransformFile): void {
  const literal = callableLiteralOf(node);
  if (!literal || literalNameOf(literal) === undefined) return;
  const uses = usesOfValue(node, file);
  if (!uses?.length || !uses.every((use) => isCalled(use, file))) return;
  const closure = closureFor(node, uses, file);
  if (closure) file.replace(node, closure);
  file.commit();
}

/** The callables that this file passes to a function of its own which does nothing with them but call them. */
function convertArguments(parameter: Parameter, file: TransformFile): void {
  const callee = parameter.parent!;
  if ((callee.kind !== "function" && callee.kind !== "method") || parameter.variadic) return;
  if (parameter.type && !/^(callable|mixed)(\|null)?$/.test(file.typeText(parameter.type))) return;
  const uses = readsOf(parameter.variable, file);
  if (!uses?.length || !uses.every((use) => isCalled(use, file))) return;
  for (const call of callsInFileTo(callee, file)) {
    const node = argumentFor(call, callee.parameters.indexOf(parameter), parameter.variable.name)?.value;
    const literal = node && callableLiteralOf(node);
    if (!literal || literal.qualifier) continue;
    // What a method's name means depends on the scope that calls it.
    const isOwnMethod = typeof literal.receiver === "object" && isThis(literal.receiver);
    if (literal.receiver && !(isOwnMethod && enclosingClass(call) === enclosingClass(callee))) continue;
    const closure = closureFor(node, uses, file);
    if (closure) file.replace(node, closure);
    file.commit();
  }
}

function closureOf(value: Expression, file: TransformFile): Piece | undefined {
  if (value.kind !== "variable") return undefined;
  const type = file.typeOf(value);
  if (!file.isInstance(type, "Closure") && enclosing(value, "try"))
    return void file.skip(value, "a `catch` may expect the TypeError of a value that is not callable");
  if (!type.is("object")) file.assume("the callable does not depend on the scope that calls it");
  return php`${value}(...)`;
}

const calledVariables = scratchMap<Tree, Set<string>>();

/** A quick test, which spares most assignments and parameters the analysis of their scope. */
function isCalledInFile(name: string, file: TransformFile): boolean {
  let names = calledVariables.get(file.tree);
  if (!names) {
    const callees = file.tree.all("call").map(({ callee }) => callee);
    const passed = CALLBACK_FUNCTIONS.flatMap((builtin) => file.callsNamed(builtin)).flatMap(({ args }) => args);
    const candidates = [...callees, ...passed.map(({ value }) => value)];
    names = new Set(candidates.flatMap((node) => (node.kind === "variable" ? node.name : [])));
    calledVariables.set(file.tree, names);
  }
  return names.has(name);
}
