import {
  builtinDispatchOf,
  defineTransform,
  memberName,
  type Call,
  type ClassConstant,
  type Constant,
  type MethodCall,
  type StaticCall,
  type TransformFile,
  type Visitor,
} from "phplift/transform";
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
    "a method's receiver is of unknown class",
    "the receiver's class, or a subclass in the project, overrides the method under its old or its new name",
    "the receiver is one of the project's classes that outside code may extend",
  ],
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
  const found = file.methodOf(call);
  if (found?.declaredIn.origin !== "builtin" || found.declaredIn.name !== owner) return;
  const dispatch = builtinDispatchOf(file, call, [found.info.name, newName]);
  if (dispatch === "builtin") return file.replaceText(call.name, newName);
  if (dispatch === "open") file.skipWithoutApp(call, "outside code may override the method");
  else file.skip(call, "a subclass overrides the method under its old or its new name");
  const advice = `Call \`${newName}\` in place of \`${found.info.name}\`, and mind subclasses that override either.`;
  file.report(call, advice, { deprecated });
}

function renameConstant(node: Constant, file: TransformFile): void {
  const name = node.name.text.replace("\\", "");
  const renamed = CONSTANTS.get(name);
  if (!renamed && !ZEROS.has(name) && !IDLE_FLAGS.has(name)) return;
  if (file.constantNameOf(node) !== name || file.project.declaredConstants(name).length > 0) return;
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
  if (!row || row.since > file.target || node.class.kind !== "name" || node.class.text.toLowerCase() === "static")
    return;
  const className = file.resolveClass(node.class);
  if (!className || !file.project.isA(className, row.owner)) return;
  if ((file.project.memberOf(className, "classConstant", name)?.declaredIn.origin ?? "builtin") !== "builtin") return;
  file.replace(node, `${file.spellClass(row.newOwner, node)}::${name.replace(row.prefix, row.newPrefix ?? "")}`);
}
