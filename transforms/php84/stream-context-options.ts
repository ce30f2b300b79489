import { defineTransform } from "phplift/transform";

export default defineTransform({
  id: "stream-context-options",
  since: "8.4",
  runsFrom: "8.3",
  summary: "Call `stream_context_set_options` where `stream_context_set_option` is given an array of options.",
  example: {
    before: "stream_context_set_option($context, ['http' => ['timeout' => 5]]);",
    after: "stream_context_set_options($context, ['http' => ['timeout' => 5]]);",
  },
  holdsBack: ["an argument is spread, so that there may be four"],
  calls: {
    stream_context_set_option(call, file) {
      if (call.args.length !== 2 || call.args.some(({ spread }) => spread)) return;
      file.replaceText(call.callee, file.spellBuiltin("stream_context_set_options", call)!);
      for (const { name } of call.args) if (name?.name === "wrapper_or_options") file.replaceText(name, "options");
    },
  },
});
