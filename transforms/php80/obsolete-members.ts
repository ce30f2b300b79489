import {
  defineTransform,
  foldCase,
  isReflector,
  memberName,
  tracedReceiverOf,
  type Lifetime,
  type MethodCall,
  type Name,
  type StaticCall,
  type TransformFile,
} from "phplift/transform";
import { byEachName, PRECAUTIONS } from "../shared/findings.js";
import { isObsolete, reportObsolete } from "../shared/obsolete-symbols.js";

/** The names worth inferring a receiver's class for, with advice where PHP gives none. */
const METHODS = byEachName({
  [`__wakeup _bad_state_ex attach contains detach get_client_info getclass getfeature getuserdata init isarray iscallable
  isdisabled kill ping refresh renamenode replacewholetext setaccessible setuserdata`]: undefined,
  export: "Cast a reflection object to string.",
  fgetss: "Read the line, then call strip_tags().",
  "current key next rewind valid": "Use foreach, or the iterator from getIterator().",
});

/** A driver adds these to PDO at run time, so reflection does not show them. */
const DRIVER_METHODS = `pgsqlCopyFromArray pgsqlCopyFromFile pgsqlCopyToArray pgsqlCopyToFile pgsqlGetNotify pgsqlGetPid
  pgsqlLOBCreate pgsqlLOBOpen pgsqlLOBUnlink sqliteCreateAggregate sqliteCreateCollation sqliteCreateFunction`.split(
  /\s+/,
);

const PROPERTIES = byEachName<Lifetime & { owner: string }>({
  driver_version: { owner: "mysqli_driver", deprecated: "8.1", advice: "use PHP_VERSION_ID" },
  config: { owner: "DOMDocument", deprecated: "8.4", advice: "remove it: it is always null" },
  actualEncoding: { owner: "DOMDocument", deprecated: "8.4", advice: "use $encoding" },
});

export default defineTransform({
  id: "obsolete-members",
  since: "8.0",
  summary: "Report PHP's own classes, methods and properties that the target deprecates or no longer has.",
  example: { before: "function classOf(ReflectionParameter $parameter) { return $parameter->getClass(); }" },
  holdsBack: ["the receiver's class is unknown, or has a method of its own by that name", ...PRECAUTIONS],
  methods: Object.fromEntries([
    ...[...METHODS.keys()].map((name) => [name, checkMethod]),
    ...DRIVER_METHODS.map((name) => [foldCase(name), checkDriverMethod]),
  ]),
  visit: {
    new(creation, file) {
      if (creation.class.kind === "name") checkClass(creation.class, file);
    },
    class(declaration, file) {
      if (declaration.extends) checkClass(declaration.extends, file);
    },
    property(access, file) {
      const name = memberName(access) ?? "";
      const lifetime = PROPERTIES.get(name);
      if (!isObsolete(lifetime, file) || !file.isInstance(file.receiverOf(access), lifetime.owner)) return;
      if (file.propertyOf(access)?.declaredIn.origin === "project") return;
      reportObsolete(access, file, `${lifetime.owner}::$${name}`, lifetime);
    },
  },
});

function checkClass(name: Name, file: TransformFile): void {
  const resolved = file.resolveName(name);
  const builtin = resolved.includes("\\") ? undefined : file.project.builtins.class(resolved);
  if (!isObsolete(builtin, file) || file.project.declaredClasses(resolved).length > 0) return;
  reportObsolete(name, file, builtin.name, builtin);
}

function checkMethod(call: MethodCall | StaticCall, file: TransformFile): void {
  const { project } = file;
  const name = memberName(call)!;
  const [className, ...others] = tracedReceiverOf(file, call).type.classes ?? [reflectedParameter(call, file)];
  const receiver = others.length === 0 ? project.findClass(className) : undefined;
  const found = receiver ? project.findMember(receiver, "method", name) : "unknown";
  if (!receiver || found === "unknown") return;
  const owners = found === "absent" ? [receiver, ...project.ancestorsOf(receiver).classes] : [found.declaredIn];
  for (const owner of owners) {
    const method = owner.origin === "builtin" ? project.builtins.method(owner.name, name) : undefined;
    if (!isObsolete(method, file)) continue;
    return reportObsolete(call, file, `${owner.name}::${method.name}()`, method, METHODS.get(foldCase(name)));
  }
}

/** No other reflector has these methods, and lists such as `getParameters` do not say what they hold. */
function reflectedParameter(call: MethodCall | StaticCall, file: TransformFile): string | undefined {
  if (call.kind !== "methodCall" || !/^(getClass|isArray|isCallable)$/i.test(memberName(call)!)) return undefined;
  return isReflector(file, call.object) ? "ReflectionParameter" : undefined;
}

function checkDriverMethod(call: MethodCall | StaticCall, file: TransformFile): void {
  const name = memberName(call)!;
  // The name alone gives a receiver of unknown class away.
  const { type } = tracedReceiverOf(file, call);
  if (file.methodOf(call) || (type.classes && !file.isInstance(type, "PDO"))) return;
  const driver = /^sqlite/i.test(name) ? "Sqlite" : "Pgsql";
  const method = name.slice(driver.length).replace(/^(LOB|.)/, foldCase);
  const advice = `Connect with PDO::connect() and call Pdo\\${driver}::${method}().`;
  reportObsolete(call, file, `PDO::${name}()`, { deprecated: "8.5" }, advice);
}
