import {
  defineTransform,
  isWrittenForPhp7,
  php,
  positionalArguments,
  reachingWrites,
  writtenValue,
  type Call,
  type Expression,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "array-key-exists-on-object",
  since: "7.4",
  runsFrom: "5.3",
  summary: "Cast an object to an array before `array_key_exists`, which takes only arrays from PHP 8.0.",
  description: `
    The cast gives the very table that PHP 7 searched. \`property_exists\` would also find private properties and miss
    the elements of an \`ArrayObject\`, and \`isset\` would miss null.`,
  example: {
    before: "array_key_exists('id', json_decode($body));",
    after: "array_key_exists('id', (array) json_decode($body));",
  },
  fixes: { deprecated: "7.4", removed: "8.0", advice: "Cast the object to an array, or use `property_exists`." },
  calls: { array_key_exists: cast, key_exists: cast },
});

function cast(call: Call, file: TransformFile): void {
  const [, subject] = positionalArguments(call) ?? [];
  if (!subject) return;
  const type = file.typeOf(subject);
  if (!type.mayBe("object")) return;
  const takesBoth =
    type.is("array", "object", "null") && isWrittenForPhp7(file) !== false && isTestedAsObject(subject, file);
  if (type.is("object", "null", "false") || takesBoth || isDecodedObject(subject, file))
    file.replace(subject, php`(array) ${subject}`);
}

function isTestedAsObject(subject: Expression, file: TransformFile): boolean {
  const uses = subject.kind === "variable" ? file.scopeOf(subject).occurrences(subject.name) : [];
  return uses.some(({ parent }) => parent?.kind === "instanceof" || file.builtinName(parent?.parent) === "is_object");
}

function isDecodedObject(subject: Expression, file: TransformFile): boolean {
  const values = subject.kind === "variable" ? reachingWrites(file, subject).map(writtenValue) : [subject];
  const [value] = values;
  return (
    values.length === 1 &&
    value?.kind === "call" &&
    file.builtinName(value) === "json_decode" &&
    positionalArguments(value)?.length === 1
  );
}
