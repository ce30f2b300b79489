import {
  argumentFor,
  defineTransform,
  enclosingClass,
  join,
  memberName,
  php,
  type Call,
  type Expression,
  type MethodCall,
  type StaticCall,
  type TransformFile,
  type Visitor,
} from "phplift/transform";
import { isOverriddenInProject } from "../shared/builtin-overrides.js";
import { mappedBuiltin } from "../shared/mapped-functions.js";

const BACKSLASH = String.raw`'\\'`;

export default defineTransform({
  id: "csv-escape-argument",
  since: "8.4",
  runsFrom: "8.0",
  summary: "Pass the CSV functions the escape character that they used by default.",
  description: `
    A backslash keeps today's behaviour; the empty string would follow RFC 4180, but reads some files differently. An
    \`SplFileObject\` that comes from elsewhere is passed its own settings.`,
  example: { before: "$row = fgetcsv($stream);", after: String.raw`$row = fgetcsv($stream, escape: '\\');` },
  holdsBack: [
    "an argument is spread",
    "the receiver's class is unknown, or a subclass in the project overrides the method",
    "the `SplFileObject` may have its own settings, and cannot be evaluated twice to ask for them",
  ],
  fixes: {
    deprecated: "8.4",
    advice: String.raw`The default escape character will change; pass escape: '\\' to keep it.`,
  },
  calls: {
    fgetcsv: escapeAt(4),
    fputcsv: escapeAt(4),
    str_getcsv: escapeAt(3),
    array_map(call, file) {
      const mapped = mappedBuiltin(call, file);
      if (mapped?.name !== "str_getcsv") return;
      const callee = file.spellBuiltin("str_getcsv", call)!;
      const line = file.hasStrictTypes ? "(string) $line" : "$line";
      file.replace(mapped.callback, php`static fn($line) => ${callee}(${line}, escape: ${BACKSLASH})`);
    },
  },
  methods: {
    setcsvcontrol(call, file) {
      if (lacksEscape(call, 2, file)) addEscape(call, 2, file);
    },
    fgetcsv: (call, file) => passSettings(call, 0, file),
    fputcsv: (call, file) => passSettings(call, 1, file),
  },
});

function escapeAt(position: number): Visitor<Call> {
  return (call, file) => {
    const escape = argumentFor(call, position, "escape");
    if (escape === undefined) return file.skip(call, "a spread argument may hold the escape");
    if (!escape) addEscape(call, position, file);
  };
}

function addEscape(call: Call | MethodCall | StaticCall, position: number, file: TransformFile): void {
  const isNext = call.args.length === position && !call.args.some(({ name }) => name);
  file.addArgument(call, isNext ? BACKSLASH : `escape: ${BACKSLASH}`);
}

/** Whether the call is to PHP's own method, and leaves the escape out. */
function lacksEscape(call: MethodCall | StaticCall, position: number, file: TransformFile): boolean {
  if (argumentFor(call, position, "escape") !== null) return false;
  const method = file.methodOf(call);
  const receiver = file.receiverOf(call);
  if (method?.declaredIn.origin !== "builtin") {
    if (!receiver.classes && !isConfiguredNearby(call, file)) file.skip(call, "the receiver's class is unknown");
    return false;
  }
  if (receiver.isExact || !isOverriddenInProject("SplFileObject", method.info.name, file)) return true;
  file.skip(call, "a subclass overrides the method");
  return false;
}

/** An argument that is left out takes the object's setting, but one that a named argument jumps over does not. */
function passSettings(call: MethodCall | StaticCall, firstSetting: number, file: TransformFile): void {
  if (isConfiguredNearby(call, file) || !lacksEscape(call, firstSetting + 2, file)) return;
  if (call.kind === "methodCall" && hasDefaultSettings(call.object, file))
    return addEscape(call, firstSetting + 2, file);
  if (call.kind === "staticCall" || !file.isPure(call.object) || call.args.some(({ name }) => name))
    return file.skip(call, "the object may have its own settings");
  const settings = php`${call.object}->getCsvControl()`;
  const given = call.args.length - firstSetting;
  const missing = [0, 1, 2].map((index) => php`${settings}[${index}]`).slice(given);
  file.addArgument(call, given === 0 ? php`...${settings}` : join(missing, ", "));
}

/** Whether the same object is given its settings in sight, after which PHP asks for no escape. */
function isConfiguredNearby(call: MethodCall | StaticCall, file: TransformFile): boolean {
  if (call.kind !== "methodCall" || isSettingsCall(call)) return false;
  const { object } = call;
  const isLocal = object.kind === "variable" && object.name !== "this";
  const isNear = (other: MethodCall): boolean =>
    isLocal
      ? file.scopeOf(other) === file.scopeOf(call) && other.start < call.start
      : enclosingClass(other) === enclosingClass(call);
  return file.tree
    .all("methodCall")
    .some((other) => isSettingsCall(other) && file.text(other.object) === file.text(object) && isNear(other));
}

function isSettingsCall(call: MethodCall): boolean {
  return memberName(call)?.toLowerCase() === "setcsvcontrol";
}

/** Whether the object is one of PHP's own that is made here and goes nowhere else. */
function hasDefaultSettings(object: Expression, file: TransformFile): boolean {
  const isNew = (node: Expression): boolean =>
    node.kind === "new" && file.project.findClass(file.resolveClass(node.class))?.origin === "builtin";
  if (object.kind !== "variable") return isNew(object);
  return file
    .scopeOf(object)
    .occurrences(object.name)
    .every(({ parent }) => {
      if (parent?.kind === "assign") return isNew(parent.value) && parent.parent?.kind === "expressionStatement";
      return parent?.kind === "methodCall" ? !isSettingsCall(parent) : parent?.kind === "foreach";
    });
}
