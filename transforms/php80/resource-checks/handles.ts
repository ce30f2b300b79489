import {
  enclosingClass,
  findAll,
  isSameCode,
  isThis,
  literalString,
  localAccessOf,
  positionalArguments,
  reachingWrites,
  writtenValue,
  type Binary,
  type Call,
  type Expression,
  type Node,
  type PhpVersion,
  type TransformFile,
} from "phplift/transform";

/** The classes that took the place of resources, and when. */
const SUCCESSORS: [RegExp, PhpVersion][] = [
  [
    /^(Curl(Multi|Share)?Handle|GdImage|OpenSSL\w+|Socket|XML(Parser|Writer)|Shmop|Sysv\w+|\w+flateContext|Enchant\w+)$/,
    "8.0",
  ],
  [/^(finfo|(FTP|IMAP|LDAP|PgSql|PSpell)\\\w+)$/, "8.1"],
  [/^(Dba|Odbc)\\\w+$/, "8.4"],
];

/** By what `get_resource_type` called them. */
const CLASSES_BY_TYPE = new Map(
  Object.entries({
    curl: "CurlHandle",
    curl_multi: "CurlMultiHandle",
    curl_share: "CurlShareHandle",
    file_info: "finfo",
    "FTP Buffer": "FTP\\Connection",
    gd: "GdImage",
    imap: "IMAP\\Connection",
    "ldap link": "LDAP\\Connection",
    "ldap result": "LDAP\\Result",
    "OpenSSL key": "OpenSSLAsymmetricKey",
    "OpenSSL X.509": "OpenSSLCertificate",
    "OpenSSL X.509 CSR": "OpenSSLCertificateSigningRequest",
    "pgsql result": "PgSql\\Result",
    shmop: "Shmop",
    Socket: "Socket",
    xml: "XMLParser",
  }),
);

export interface Handle {
  subject: Expression;
  /** The function or class that uses it. */
  region: Node;
  className: string;
  changed: PhpVersion;
  /** Whether all that the region stores in it is of that class. */
  isOnlyClass: boolean;
}

/** A comparison of `get_resource_type` with the name of a type that is now a class. */
export interface TypeTest {
  comparison: Binary;
  className: string;
  isNegated: boolean;
}

/** The call's argument, if it can be something that was a resource and is an object on the target. */
export function handleGivenTo(call: Call, file: TransformFile): Handle | undefined {
  const [subject] = positionalArguments(call) ?? [];
  const region = subject?.kind === "variable" ? file.scopeOf(call).owner : enclosingClass(call);
  if (!subject || !region) return undefined;
  const values = valuesOf(subject, region, file);
  const classes = new Set(values.map((value) => classReturnedBy(value, file)));
  const made = [...classes].find((name) => name !== undefined);
  const isOfUnknownOrigin = values.length === 0 || values.some((value) => !value || !file.builtinName(value));
  const className = made ?? (isOfUnknownOrigin ? classByUse(subject, region, file) : undefined) ?? "";
  const changed = versionOfChange(className);
  if (!changed || changed > file.target) return undefined;
  return { subject, region, className, changed, isOnlyClass: made !== undefined && classes.size === 1 };
}

export function typeTestAround(call: Call): TypeTest | undefined {
  const comparison = call.parent;
  if (comparison?.kind !== "binary" || !/^[=!]==?$/.test(comparison.operator)) return undefined;
  const className = CLASSES_BY_TYPE.get(literalString(comparison.left) ?? literalString(comparison.right) ?? "");
  return className ? { comparison, className, isNegated: comparison.operator[0] === "!" } : undefined;
}

function versionOfChange(className: string): PhpVersion | undefined {
  return SUCCESSORS.find(([pattern]) => pattern.test(className))?.[1];
}

function isOwnProperty(subject: Expression): boolean {
  return subject.kind === "staticProperty" || (subject.kind === "property" && isThis(subject.object));
}

/** What is stored in a variable or in the class's property, null and false apart; undefined for what is unknown. */
function valuesOf(subject: Expression, region: Node, file: TransformFile): (Expression | undefined)[] {
  const writes =
    subject.kind === "variable"
      ? reachingWrites(file, subject)
      : mentionsOf(subject, region, file).filter((use) => localAccessOf(use) === "assign");
  return writes
    .map((write) => (write.parent?.kind === "parameter" ? undefined : writtenValue(write)))
    .filter((value) => value?.kind !== "null" && value?.kind !== "boolean");
}

function mentionsOf(subject: Expression, region: Node, file: TransformFile): readonly Expression[] {
  if (subject.kind === "variable") return file.scopeOf(subject).occurrences(subject.name);
  return isOwnProperty(subject) ? findAll(region, subject.kind).filter((use) => isSameCode(use, subject)) : [];
}

function classReturnedBy(value: Expression | undefined, file: TransformFile): string | undefined {
  if (value?.kind === "unary" && value.operator === "@") return classReturnedBy(value.operand, file);
  return value && file.builtinName(value) ? file.typeOf(value).classes?.[0] : undefined;
}

/** The one class that builtins ask it to be. Code that tests it for being an object knows of the change. */
function classByUse(subject: Expression, region: Node, file: TransformFile): string | undefined {
  const classes = new Set<string>();
  for (const { parent } of mentionsOf(subject, region, file)) {
    const call = parent?.kind === "argument" ? parent.parent : undefined;
    const name = file.builtinName(call);
    if (parent?.kind === "instanceof" && versionOfChange(file.resolveClass(parent.class) ?? "")) return undefined;
    if (name === "is_object") return undefined;
    if (parent?.kind !== "argument" || call?.kind !== "call" || !name) continue;
    const wanted = name === "get_resource_type" ? typeTestAround(call)?.className : file.parameterFor(parent)?.type;
    const className = wanted?.replace(/^null\||\|null$/, "") ?? "";
    if (versionOfChange(className)) classes.add(className);
  }
  return classes.size === 1 && file.typeOf(subject).mayBe("resource") ? [...classes][0] : undefined;
}
