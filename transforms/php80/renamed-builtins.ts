import {
  builtinDispatchOf,
  defineTransform,
  everySource,
  isSameName,
  memberName,
  tracedReceiverOf,
  type Call,
  type ClassConstant,
  type Constant,
  type MethodCall,
  type SourceJudge,
  type StaticCall,
  type TransformFile,
  type Visitor,
} from "phplift/transform";
import { isProjectsConstant } from "../shared/obsolete-symbols.js";
import {
  CLASS_CONSTANTS,
  CONSTANTS,
  FUNCTIONS,
  IDLE_FLAGS,
  METHODS,
  ZEROS,
  type MethodRename,
} from "./renamed-builtins/renames.js";

export default defineTransform({
  id: "renamed-builtins",
  since: "8.0",
  runsFrom: "5.3",
  summary: "Use the current name of each function, constant and method whose old one is deprecated or removed.",
  description: `
    It covers function aliases such as \`is_real\`, \`pg_numrows\` and \`socket_set_timeout\`, PDO's driver constants,
    \`SplObjectStorage::attach\`, \`detach\` and \`contains\`, and constants with no effect such as \`FILE_BINARY\`. Each
    rename applies on the targets that have the new name.`,
  example: {
    before: "socket_set_timeout($stream, 5); $options = [PDO::MYSQL_ATTR_FOUND_ROWS => true];",
    after: "stream_set_timeout($stream, 5); $options = [Pdo\\Mysql::ATTR_FOUND_ROWS => true];",
  },
  holdsBack: [
    "the project declares the old name itself",
    "a method's receiver is of unknown class, or is kept where other code can replace it",
    "the receiver's class, or a subclass in the project, overrides the method under its old or its new name",
    "the receiver is one of the project's classes that outside code may extend",
  ],
  assumes: "A property that its class fills with an `SplObjectStorage` is given nothing else by other code.",
  calls: visitorsFor(FUNCTIONS, renameFunction),
  methods: visitorsFor(METHODS, renameMethod),
  visit: { constant: renameConstant, classConstant: renameClassConstant },
});

function visitorsFor<Row, Subject>(
  table: Readonly<Record<string, Row>>,
  rename: (node: Subject, row: Row, file: TransformFile) => void,
): Record<string, Visitor<Subject>> {
  const entries = Object.entries(table);
  return Object.fromEntries(entries.map(([name, row]) => [name, (node, file) => rename(node, row, file)]));
}

function renameFunction(call: Call, newName: string, file: TransformFile): void {
  const spelling = file.spellBuiltin(newName, call);
  if (spelling) file.replaceText(call.callee, spelling);
}

function renameMethod(
  call: MethodCall | StaticCall,
  { owner, newName, deprecated }: MethodRename,
  file: TransformFile,
): void {
  const oldName = memberName(call)!;
  const { type, isCertain } = tracedReceiverOf(file, call);
  const declarers = type.classes?.map((name) => file.project.memberOf(name, "method", oldName)?.declaredIn);
  if (!declarers?.every((declarer) => declarer?.origin === "builtin" && declarer.name === owner)) return;
  const dispatch = builtinDispatchOf(file, call, [oldName, newName], type);
  if (dispatch === "overridden" && isAlwaysNew(call, owner, file)) return file.replaceText(call.name, newName);
  if (dispatch === "overridden") file.skip(call, "a subclass overrides the method under its old or its new name");
  else if (dispatch === "open") file.skipWithoutApp(call, "outside code may override the method");
  else if (isCertain || file.settings.unsafe) {
    if (!isCertain) file.assume("other code stores objects of the same class there");
    return file.replaceText(call.name, newName);
  } else file.skip(call, "other code may store an object of another class there");
  const advice = `Call \`${newName}\` in place of \`${oldName}\`, and mind subclasses that override either.`;
  file.report(call, advice, { deprecated });
}

/** A declared type admits subclasses, but a private property may only ever be given the class itself. */
function isAlwaysNew(call: MethodCall | StaticCall, className: string, file: TransformFile): boolean {
  const isPlainNew: SourceJudge = (node, depth) => {
    if (node.kind === "new")
      return depth === 0 && isSameName(file.resolveClass(node.class) ?? "", className) && file.typeOf(node).isExact;
    return node.kind === "null" || undefined;
  };
  return call.kind === "methodCall" && everySource(file, call.object, isPlainNew);
}

function renameConstant(node: Constant, file: TransformFile): void {
  const name = node.name.text.replace("\\", "");
  const renamed = CONSTANTS.get(name);
  if (!renamed && !ZEROS.has(name) && !IDLE_FLAGS.has(name)) return;
  if (file.constantNameOf(node) !== name || isProjectsConstant(name, file)) return;
  if (!renamed) return dropFlag(node, ZEROS.has(name), file);
  const [newName, since] = renamed;
  const spelling = node.name.text[0] === "\\" ? `\\${newName}` : file.spellBuiltinConstant(newName, node);
  if (since <= file.target) file.replaceText(node, spelling);
}

function dropFlag(flag: Constant, isZero: boolean, file: TransformFile): void {
  const { parent } = flag;
  const isOred = parent?.kind === "binary" && parent.operator === "|";
  const other = isOred ? (parent.left === flag ? parent.right : parent.left) : undefined;
  if (isOred && other && file.typeOf(other).is("int")) return file.replace(parent, other);
  const isFilterArgument = parent?.kind === "argument" && file.builtinName(parent.parent)?.startsWith("filter_");
  if (isZero || isOred || isFilterArgument) file.replace(flag, "0");
}

function renameClassConstant(node: ClassConstant, file: TransformFile): void {
  const name = memberName(node) ?? "";
  const row = CLASS_CONSTANTS.find(({ prefix }) => prefix.test(name));
  if (!row || row.since > file.target) return;
  const className = node.class.kind === "name" ? file.resolveClass(node.class) : file.typeOf(node.class).classes?.[0];
  if (!className || !file.project.isA(className, row.owner)) return;
  if ((file.project.memberOf(className, "classConstant", name)?.declaredIn.origin ?? "builtin") !== "builtin") return;
  const renamed = `${file.spellClass(row.newOwner, node)}::${name.replace(row.prefix, row.newPrefix ?? "")}`;
  if (node.class.kind === "name" && node.class.text.toLowerCase() !== "static") return file.replace(node, renamed);
  file.report(node, `Write ${renamed}, unless a subclass gives ${name} a value of its own.`, row.objection);
}
