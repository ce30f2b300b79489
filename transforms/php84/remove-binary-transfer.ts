import { defineTransform, type Node, type TransformFile } from "phplift/transform";
import { dropIdleCall } from "../shared/idle-calls.js";

export default defineTransform({
  id: "remove-binary-transfer",
  since: "8.4",
  runsFrom: "5.3",
  summary: "Stop setting `CURLOPT_BINARYTRANSFER`, which has had no effect since PHP 5.1.",
  example: {
    before: "curl_setopt_array($handle, [CURLOPT_HEADER => false, CURLOPT_BINARYTRANSFER => true]);",
    after: "curl_setopt_array($handle, [CURLOPT_HEADER => false]);",
  },
  holdsBack: ["the value does work of its own", "the array of options is not handed straight to `curl_setopt_array`"],
  fixes: { deprecated: "8.4", advice: "CURLOPT_BINARYTRANSFER has no effect; remove it." },
  visit: {
    constant(constant, file) {
      if (!constant.name.text.endsWith("CURLOPT_BINARYTRANSFER") || !file.builtinConstant(constant)) return;
      const { parent } = constant;
      const call = callTaking(constant, "curl_setopt", file);
      if (call?.kind === "call" && call.args[1] === parent) return dropIdleCall(call, "true", file);
      const isOption = parent?.kind === "arrayItem" && parent.key === constant;
      if (!isOption || !callTaking(parent.parent!, "curl_setopt_array", file) || !file.isPure(parent.value))
        return file.skip(constant, "it is not a plain option for curl");
      file.remove(parent);
    },
  },
});

function callTaking({ parent }: Node, name: string, file: TransformFile): Node | null {
  return parent?.kind === "argument" && file.builtinName(parent.parent) === name ? parent.parent : null;
}
