import {
  defineTransform,
  literalInteger,
  literalString,
  walkOwnCode,
  type Expression,
  type Kind,
  type Node,
  type TransformFile,
} from "phplift/transform";
import { hasKey, isLiteral, reportCallForms, showsOtherThanArray, type CallForm } from "../shared/call-forms.js";
import { PRECAUTIONS } from "../shared/findings.js";

const NOT_TEXT_ENCODINGS = /^(html(-entities)?|base64|qprint|quoted-printable|uuencode)$/i;

export default defineTransform({
  id: "deprecated-calls",
  since: "8.1",
  runsFrom: "8.0",
  summary: "Report deprecated ways to call PHP's own functions and methods.",
  example: { before: "$html = mb_convert_encoding($text, 'HTML-ENTITIES', 'UTF-8');" },
  holdsBack: ["the argument's value or type is unknown, or an argument is named or spread", ...PRECAUTIONS],
  ...reportCallForms([
    {
      callees: "usort uasort uksort",
      matches: ([, comparison]) => returnsComparison(comparison),
      deprecated: "8.0",
      advice: "with a callback that returns a boolean. Compare with <=>.",
    },
    {
      callees: `ctype_alnum ctype_alpha ctype_cntrl ctype_digit ctype_graph ctype_lower ctype_print ctype_punct
        ctype_space ctype_upper ctype_xdigit`,
      matches: ([text], file) => isOf(text, file, "null", "bool", "int", "float", "array"),
      deprecated: "8.1",
      advice: "of a value that is no string. Cast it to string, or call chr() on a character code.",
    },
    {
      callees: "current end key next prev reset",
      matches: ([subject], file) => showsOtherThanArray(subject, file) && isOf(subject, file, "object"),
      deprecated: "8.1",
      advice: "on an object. Use get_object_vars() first, or an ArrayIterator.",
    },
    {
      callees: "imagepolygon imageopenpolygon imagefilledpolygon",
      matches: (args) => args.length === 4,
      deprecated: "8.1",
      advice: "with the number of points. Drop that argument.",
    },
    {
      callees: "mb_check_encoding",
      matches: (args) => args.length === 0,
      deprecated: "8.1",
      advice: "with no value. Pass the strings to check.",
    },
    withoutConnection(
      0,
      "pg_client_encoding pg_close pg_dbname pg_host pg_last_error pg_options pg_ping pg_port pg_version",
    ),
    withoutConnection(
      1,
      "pg_escape_bytea pg_escape_identifier pg_escape_literal pg_escape_string pg_exec pg_query pg_set_client_encoding",
    ),
    withoutConnection(2, "pg_execute pg_prepare pg_query_params"),
    {
      callees: "SoapClient::__construct",
      matches: ([, options]) => hasKey(options, "ssl_method"),
      deprecated: "8.1",
      advice: "with the ssl_method option. Set crypto_method in a stream context.",
    },
    {
      callees: "IntlCalendar::roll",
      matches: ([, amount]) => amount?.kind === "boolean",
      deprecated: "8.2",
      advice: "with a boolean. Pass 1 for true and -1 for false.",
    },
    withByteEncoding(1, "mb_check_encoding mb_convert_encoding mb_strlen mb_strtolower mb_strtoupper mb_strwidth"),
    withByteEncoding(3, "mb_strcut mb_strpos mb_substr"),
    {
      callees: "dba_fetch",
      matches: (args) => args.length === 3 && literalInteger(args[1]) !== undefined,
      deprecated: "8.3",
      advice: "with the connection last. Swap the last two arguments.",
    },
    {
      callees: "FFI::cast FFI::new FFI::type",
      matches: (_args, _file, call) => call.kind === "staticCall",
      deprecated: "8.3",
      advice: "as a static call. Call it on an instance from FFI::cdef().",
    },
    {
      callees: "mb_strimwidth",
      matches: (args) => (literalInteger(args[2]) ?? 0) < 0,
      deprecated: "8.3",
      advice: "with a negative width. Work the width out with mb_strwidth().",
    },
    {
      callees: "Phar::setStub",
      matches: (args) => args.length === 2,
      deprecated: "8.3",
      advice: "with a stream and a length. Pass the text from stream_get_contents().",
    },
    {
      callees: "SQLite3::enableExceptions",
      matches: ([enables]) => isLiteral(enables, false),
      deprecated: "8.3",
      advice: "with false. Pass true, and catch SQLite3Exception.",
    },
    {
      callees: "DatePeriod::__construct",
      matches: (args) => args.length === 1 || args.length === 2,
      deprecated: "8.4",
      advice: "from a string. Use DatePeriod::createFromISO8601String().",
    },
    {
      callees: "IntlCalendar::set",
      matches: (args) => args.length > 2,
      deprecated: "8.4",
      advice: "with a whole date. Use setDate() or setDateTime().",
    },
    {
      callees: "IntlGregorianCalendar::__construct",
      matches: (args) => args.length > 2,
      deprecated: "8.4",
      advice: "from a date. Use createFromDate() or createFromDateTime().",
    },
    {
      callees: "dba_key_split",
      matches: ([key]) => key?.kind === "null" || isLiteral(key, false),
      deprecated: "8.4",
      advice: "of null or false. Write false, which is what it gives.",
    },
    {
      callees: "SoapServer::addFunction",
      matches: ([functions]) => literalInteger(functions) !== undefined,
      deprecated: "8.4",
      advice: "with an integer. List the functions that the server offers.",
    },
    {
      callees: "ldap_connect",
      matches: (args) => args.length > 2,
      deprecated: "8.4",
      advice: "with a wallet. Use ldap_connect_wallet() until 8.5, which deprecates Oracle's library.",
    },
    {
      callees: "ldap_exop",
      matches: (args) => args.length > 4,
      deprecated: "8.4",
      advice: "with more than four arguments. Use ldap_exop_sync().",
    },
    withStoreMode(1, "mysqli_store_result"),
    withStoreMode(0, "mysqli::store_result"),
    {
      callees: "session_set_save_handler",
      matches: (args) => args.length > 2,
      deprecated: "8.4",
      advice: "with separate callbacks. Pass an object that implements SessionHandlerInterface.",
    },
    {
      callees: `xml_set_character_data_handler xml_set_default_handler xml_set_element_handler
        xml_set_end_namespace_decl_handler xml_set_external_entity_ref_handler xml_set_notation_decl_handler
        xml_set_processing_instruction_handler xml_set_start_namespace_decl_handler xml_set_unparsed_entity_decl_handler`,
      matches: (args, file) => args.some((handler) => namesNoFunction(literalString(handler), file)),
      deprecated: "8.4",
      advice: "with a string that names no function. Pass [$object, 'method'], or null for no handler.",
    },
    {
      callees: "ArrayIterator::__construct ArrayObject::__construct",
      matches: ([storage], file) => isOf(storage, file, "object"),
      deprecated: "8.5",
      advice: "around an object. Pass get_object_vars() of it.",
    },
    {
      callees: "PDO::__construct",
      matches: ([source]) => literalString(source)?.startsWith("uri:") === true,
      deprecated: "8.5",
      advice: "with a uri: data source. Read the file yourself and pass what it holds.",
    },
    {
      callees: "spl_autoload_unregister",
      matches: ([loader]) => literalString(loader) === "spl_autoload_call",
      deprecated: "8.5",
      advice: "of spl_autoload_call. Unregister each of spl_autoload_functions().",
    },
    {
      callees: "ob_start",
      matches: ([handler]) => ownNodes(handler).some(({ kind }) => kind === "echo" || kind === "print"),
      deprecated: "8.5",
      advice: "with a handler that prints. Return the text from the handler.",
    },
  ]),
});

function withoutConnection(count: number, callees: string): CallForm {
  const advice = "without a connection. Pass it as the first argument.";
  return { callees, matches: (args) => args.length === count, deprecated: "8.1", advice };
}

function withByteEncoding(position: number, callees: string): CallForm {
  return {
    callees,
    matches: (args) => NOT_TEXT_ENCODINGS.test(literalString(args[position]) ?? ""),
    deprecated: "8.2",
    advice: "with an encoding of bytes, not of text. Use mb_encode_numericentity(), base64_encode() or their like.",
  };
}

function withStoreMode(position: number, callees: string): CallForm {
  const advice = "with a mode. Drop it: it has no effect.";
  return { callees, matches: (args) => args.length > position, deprecated: "8.4", advice };
}

function isOf(value: Expression | undefined, file: TransformFile, ...kinds: Kind[]): boolean {
  return value !== undefined && file.typeOf(value).is(...kinds);
}

function namesNoFunction(name: string | undefined, { project }: TransformFile): boolean {
  if (name === undefined || /::|\\/.test(name)) return false;
  return !project.findFunction(name) && !project.declaresFunction(name);
}

function returnsComparison(callback: Expression | undefined): boolean {
  const results = callback?.kind === "arrowFunction" ? [callback.body] : [];
  for (const node of ownNodes(callback)) if (node.kind === "return" && node.value) results.push(node.value);
  const isCoerced = callback !== undefined && "returnType" in callback && /^int$/i.test(typeName(callback.returnType));
  return !isCoerced && results.some((result) => result.kind === "binary" && /^[<>]=?$/.test(result.operator));
}

function typeName(type: Node | null): string {
  return type?.kind === "namedType" ? type.text : "";
}

/** The nodes of a closure's own code; none for any other value. */
function ownNodes(callback: Expression | undefined): Node[] {
  const nodes: Node[] = [];
  if (callback?.kind === "closure") walkOwnCode(callback, (node) => void nodes.push(node));
  return nodes;
}
