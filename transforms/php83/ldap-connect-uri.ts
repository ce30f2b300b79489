import {
  defineTransform,
  php,
  positionalArguments,
  quoteString,
  verbatim,
  type Expression,
  type Piece,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "ldap-connect-uri",
  since: "8.3",
  runsFrom: "8.0",
  summary: "Give `ldap_connect` one URI in place of a host and a port.",
  description: "PHP ignores the port where the host is a URI already, so a host that could be either is tested.",
  example: {
    before: "ldap_connect('directory.example', 389);",
    after: "ldap_connect('ldap://directory.example:389');",
  },
  holdsBack: ["an argument is named or spread", "an argument does work of its own, and would run twice or not at all"],
  assumes: "A host of unknown type is not null, which stands for the configured default.",
  fixes: { deprecated: "8.3", advice: 'ldap_connect() takes one URI now; pass "ldap://host:port".' },
  calls: {
    ldap_connect(call, file) {
      if (call.args.length !== 2) return;
      const [host, port] = positionalArguments(call) ?? [];
      if (!host || !port) return file.skip(call, "an argument is named or spread");
      const start = knownStartOf(host, file);
      const isUri = /^ldap[si]?:\/\//i.test(start);
      const isPlainHost = !isUri && (host.kind === "string" || /^[\w-]+\./.test(start));
      if (!isPlainHost && !(file.isPure(port) && (isUri || file.isPure(host))))
        return file.skip(call, "an argument does work of its own");
      if (isUri) return file.remove(call.args[1]!);
      if (!isPlainHost && !file.typeOf(host).is("string")) file.assume("the host is a string");
      const uri = uriOf(host, port, start);
      const test = php`${file.spellBuiltin("str_contains", call)!}(${host}, '://')`;
      file.replaceRange(
        { start: call.args[0]!.start, end: call.args[1]!.end },
        isPlainHost ? uri : php`${test} ? ${host} : ${uri}`,
      );
    },
  },
});

function knownStartOf(node: Expression, file: TransformFile): string {
  if (node.kind === "binary" && node.operator === ".") return knownStartOf(node.left, file);
  if (node.kind === "template") return node.parts[0]?.kind === "templateText" ? node.parts[0].raw : "";
  const { value } = file.typeOf(node);
  return typeof value === "string" ? value : "";
}

function uriOf(host: Expression, port: Expression, hostText: string): Piece {
  const quoted = (text: string): Piece => verbatim(quoteString(text));
  const digits = port.kind === "integer" ? String(port.value) : "";
  const head =
    host.kind === "string"
      ? quoted(`ldap://${hostText}:${digits}`)
      : php`'ldap://' . ${host} . ${quoted(`:${digits}`)}`;
  return digits ? head : php`${head} . ${port}`;
}
