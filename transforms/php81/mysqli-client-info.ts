import { builtinDispatchOf, defineTransform, php } from "phplift/transform";

export default defineTransform({
  id: "mysqli-client-info",
  since: "8.1",
  runsFrom: "5.3",
  summary: "Call `mysqli_get_client_info` without a connection, which it never used.",
  example: { before: "mysqli_get_client_info($link);", after: "mysqli_get_client_info();" },
  holdsBack: ["evaluating the connection may have effects", "a subclass may override `get_client_info`"],
  fixes: { deprecated: "8.1", advice: "Call `mysqli_get_client_info()` with no argument." },
  calls: {
    mysqli_get_client_info(call, file) {
      const [connection] = call.args;
      if (!connection || connection.value.kind === "null") return;
      if (!file.isPure(connection.value)) return file.skip(call, "evaluating the connection may have effects");
      file.replaceText(call.argumentList!, "()");
    },
  },
  methods: {
    get_client_info(call, file) {
      if (call.kind !== "methodCall" || file.methodOf(call)?.declaredIn.name !== "mysqli") return;
      if (builtinDispatchOf(file, call, ["get_client_info"]) !== "builtin")
        return file.skip(call, "a subclass may override the method");
      if (call.nullsafe || !file.isPure(call.object))
        return file.skip(call, "evaluating the connection may have effects");
      file.replace(call, php`${file.spellBuiltin("mysqli_get_client_info", call)!}()`);
    },
  },
});
