import {
  defineTransform,
  literalString,
  scratchMap,
  type Node,
  type PhpVersion,
  type TransformFile,
} from "phplift/transform";
import { concernsUpgrade, requiresExtension } from "../shared/findings.js";
import { isChecked } from "../shared/obsolete-symbols.js";

const PREFIX = /^\\?(imap|pspell|oci|xmlrpc|ibase)_/i;
const UNBUNDLED_IN: Record<string, PhpVersion> = {
  interbase: "7.4",
  xmlrpc: "8.0",
  imap: "8.4",
  oci8: "8.4",
  pdo_oci: "8.4",
  pspell: "8.4",
};
const EXTENSIONS_BY_PREFIX: Record<string, string> = { oci: "oci8", ibase: "interbase" };

const reported = scratchMap<TransformFile, Set<string>>();

export default defineTransform({
  id: "unbundled-extensions",
  since: "8.4",
  runsFrom: "7.4",
  summary: "Report, once a file, the use of an extension that no longer comes with PHP.",
  description: "PHP 8.4 unbundled IMAP, OCI8, PDO_OCI and Pspell; 8.0 unbundled XML-RPC, and 7.4 InterBase.",
  example: { before: "$inbox = imap_open($mailbox, $user, $password);" },
  holdsBack: [
    "composer.json requires the extension, or the code runs on that version already",
    "the code tests for the extension first, or the project or an installed package declares the function",
  ],
  visit: {
    call(call, file) {
      const prefix = call.callee.kind === "name" ? PREFIX.exec(call.callee.text)?.[1]?.toLowerCase() : undefined;
      const name = prefix && file.builtinName(call);
      if (name && !file.project.vendorDeclaresFunction(name))
        report(call, name, EXTENSIONS_BY_PREFIX[prefix] ?? prefix, file);
    },
    new(creation, file) {
      if (!literalString(creation.args[0]?.value)?.startsWith("oci:")) return;
      if (file.isInstance(file.typeOf(creation), "PDO")) report(creation, "pdo_oci", "pdo_oci", file);
    },
  },
});

function report(node: Node, symbol: string, extension: string, file: TransformFile): void {
  const changed = UNBUNDLED_IN[extension];
  const done = reported.get(file) ?? new Set();
  if (done.has(extension) || !concernsUpgrade({ changed }, file) || requiresExtension(extension, file)) return;
  if (isChecked(node, file, symbol, extension) || file.isDeadOnTarget(node)) return;
  reported.set(file, done.add(extension));
  const advice = `Install it separately and require ext-${extension} in composer.json, or move to a library.`;
  file.report(node, `the ${extension} extension no longer comes with PHP. ${advice}`, { changed });
}
