import {
  defineTransform,
  enclosingFunction,
  isSameCode,
  isSameName,
  type Call,
  type PhpVersion,
  type TransformFile,
  type Visitor,
} from "phplift/transform";
import { dropIdleCall, isForgottenAfter } from "../shared/idle-calls.js";

export default defineTransform({
  id: "remove-no-op-calls",
  since: "8.5",
  runsFrom: "8.0",
  summary: "Remove `curl_close`, `curl_share_close`, `imagedestroy`, `finfo_close` and `xml_parser_free`.",
  description: `
    Their handles are objects now, which PHP frees with the last reference. Where the result is used, the constant
    that the function returns takes its place. An \`if\`, a \`foreach\` or a \`finally\` that held only the call goes too.`,
  example: {
    before: `
      $body = curl_exec($handle);
      curl_close($handle);`,
    after: "$body = curl_exec($handle);",
  },
  holdsBack: [
    "the function still frees something on the target, as `finfo_close` does on 8.0",
    "the code may come from a PHP where the call closed the handle, and `is_resource` tests it afterwards",
    "the result is used and the argument does work of its own",
  ],
  fixes: { deprecated: "8.5", advice: "This function does nothing; remove the call." },
  calls: {
    curl_close: idleSince("8.0", "null"),
    curl_share_close: idleSince("8.0", "null"),
    imagedestroy: idleSince("8.0", "true"),
    xml_parser_free: idleSince("8.0", "true"),
    finfo_close: idleSince("8.1", "true"),
  },
});

function idleSince(version: PhpVersion, result: string): Visitor<Call> {
  return (call, file) => {
    if (file.target < version || call.args.length !== 1) return;
    const usedToClose = (file.from ?? "7.4") < version;
    if (usedToClose && isTestedAfterwards(call, file))
      return file.skip(call, "`is_resource` tests the handle afterwards");
    dropIdleCall(call, result, file);
  };
}

/** Without the call, `resource-checks` could no longer see that such a test may meet a closed handle. */
function isTestedAfterwards(close: Call, file: TransformFile): boolean {
  const handle = close.args[0]!.value;
  const around = enclosingFunction(close);
  if (isForgottenAfter(close)) return false;
  return file.callsNamed("is_resource").some((test) => {
    if (!test.args[0] || !isSameCode(test.args[0].value, handle)) return false;
    if (enclosingFunction(test) === around) return test.start > close.start;
    return handle.kind !== "variable" && !(around?.kind === "method" && isSameName(around.name.name, "__destruct"));
  });
}
