import {
  defineFact,
  defineTransform,
  enclosingFunction,
  isThis,
  literalValue,
  php,
  positionalArguments,
  type Call,
  type Expression,
  type SourceFile,
  type TransformFile,
} from "phplift/transform";

const SETTERS = `element character_data default processing_instruction unparsed_entity_decl notation_decl
  external_entity_ref start_namespace_decl end_namespace_decl`
  .split(/\s+/)
  .map((event) => `xml_set_${event}_handler`);

/** A file that may name a handler by a string in a function that does not say whose method it is. */
const looseXmlHandlers = defineFact<true>({
  name: "looseXmlHandlers",
  collect(file, emit) {
    const bindings = file.callsNamed("xml_set_object");
    const isLoose = (setter: Call): boolean =>
      !isOwnParser(setter.args[0]?.value, file) &&
      !handlersOf(setter).every(isCallableItself) &&
      !bindings.some((binding) => governs(binding, setter, file));
    if (settersIn(file).some(isLoose)) emit("", true);
  },
});

export default defineTransform({
  id: "xml-handler-callables",
  since: "8.4",
  summary: "Give the XML parser's handlers as callables, in place of `xml_set_object` and method names.",
  description: "A handler that is switched off with `false` or the empty string gets null.",
  example: {
    before: `
      xml_set_object($parser, $reader);
      xml_set_element_handler($parser, 'open', 'close');`,
    after: "xml_set_element_handler($parser, [$reader, 'open'], [$reader, 'close']);",
  },
  holdsBack: [
    "a handler's name is computed, or is set before the object",
    "the object can change between the calls, or the parser is given a second one",
    "another function of the project names handlers by strings, and may rely on this object",
  ],
  fixes: { deprecated: "8.4", advice: "Remove xml_set_object() and pass each handler as [$object, 'method']." },
  facts: [looseXmlHandlers],
  calls: {
    xml_set_object: inlineObject,
    ...Object.fromEntries(SETTERS.map((name) => [name, switchOffWithNull])),
  },
});

function settersIn(file: SourceFile): Call[] {
  return SETTERS.flatMap((name) => file.callsNamed(name));
}

/** Whether the parser is a variable that this code fills itself, so that no other object can be set on it yet. */
function isOwnParser(parser: Expression | undefined, file: SourceFile): boolean {
  const made = parser?.kind === "variable" ? file.scopeOf(parser).occurrences(parser.name)[0]?.parent : undefined;
  return (
    made?.kind === "assign" && made.value.kind === "call" && /xml_parser_create/i.test(file.text(made.value.callee))
  );
}

function handlersOf({ args }: Call): Expression[] {
  return args.slice(1).map(({ value }) => value);
}

function isOff(handler: Expression): boolean {
  return literalValue(handler) === "" || literalValue(handler) === false;
}

function isCallableItself(handler: Expression): boolean {
  return (
    /^(array|closure|arrowFunction|null)$/.test(handler.kind) ||
    isOff(handler) ||
    ("makesClosure" in handler && handler.makesClosure)
  );
}

/** Whether both calls stand in one function and name the same parser. */
function governs(binding: Call, other: Call, file: SourceFile): boolean {
  const [own, parser] = [binding.args[0], other.args[0]];
  return (
    !!own && !!parser && file.text(own) === file.text(parser) && enclosingFunction(binding) === enclosingFunction(other)
  );
}

function switchOffWithNull(call: Call, file: TransformFile): void {
  for (const handler of handlersOf(call).filter(isOff)) file.replace(handler, php`null`);
}

function inlineObject(call: Call, file: TransformFile): void {
  const [parser, object] = positionalArguments(call) ?? [];
  const statement = call.parent;
  if (!parser || !object || statement?.kind !== "expressionStatement" || file.effectsOf(parser) === "some")
    return file.skip(call, "it is not a plain statement");
  const hasRival = file.callsNamed("xml_set_object").some((other) => other !== call && governs(call, other, file));
  if (hasRival || !isSteady(object, call, file)) return file.skip(call, "the object can change");
  const names = settersIn(file)
    .filter((setter) => governs(call, setter, file))
    .flatMap(handlersOf)
    .filter((handler) => !isCallableItself(handler));
  if (names.some((name) => name.kind !== "string" || name.start < call.end || name.end > statement.parent!.end))
    return file.skip(call, "a handler's name is computed, or is set apart from the object");
  if (!staysHere(parser, file) && file.project.facts(looseXmlHandlers, "").length > 0)
    return file.skip(call, "handlers that are set elsewhere may rely on the object");
  file.remove(statement);
  for (const name of names) file.replace(name, php`[${object}, ${name}]`);
}

function isSteady(object: Expression, call: Call, file: TransformFile): boolean {
  if (object.kind !== "variable") return false;
  const later = file
    .scopeOf(object)
    .occurrences(object.name)
    .filter(({ start }) => start > call.end);
  return isThis(object) || later.every((use) => file.accessOf(use) === "read");
}

/** Whether the parser is made here and given to nothing but PHP's own functions. */
function staysHere(parser: Expression, file: TransformFile): boolean {
  if (parser.kind !== "variable" || file.scopeOf(parser).exposesVariables) return false;
  return file
    .scopeOf(parser)
    .occurrences(parser.name)
    .every(({ parent }) => {
      const call = parent?.kind === "assign" ? parent.value : parent?.kind === "argument" ? parent.parent : undefined;
      return (
        parent?.kind === "unary" || parent?.kind === "unset" || file.builtinName(call)?.startsWith("xml_") === true
      );
    });
}
