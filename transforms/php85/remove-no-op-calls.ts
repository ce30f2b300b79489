import { defineTransform, type Call, type PhpVersion, type Visitor } from "phplift/transform";
import { dropIdleCall } from "../shared/idle-calls.js";

export default defineTransform({
  id: "remove-no-op-calls",
  since: "8.5",
  runsFrom: "8.0",
  summary: "Remove `curl_close`, `curl_share_close`, `imagedestroy`, `finfo_close` and `xml_parser_free`.",
  description: `
    Their handles are objects now, which PHP frees with the last reference. Where the result is used, the constant
    that the function returns takes its place. An \`if\` that held only the call goes too.`,
  example: {
    before: `
      $body = curl_exec($handle);
      curl_close($handle);`,
    after: "$body = curl_exec($handle);",
  },
  holdsBack: [
    "the function still frees something on the target, as `finfo_close` does on 8.0",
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
    if (file.target >= version && call.args.length === 1) dropIdleCall(call, result, file);
  };
}
