import {
  defineTransform,
  isReflector,
  php,
  positionalArguments,
  startsLine,
  tracedReceiverOf,
} from "phplift/transform";
import { isOverriddenInProject } from "../shared/builtin-overrides.js";

export default defineTransform({
  id: "static-property-set-value",
  since: "8.3",
  runsFrom: "5.3",
  summary: "Pass null as the object when `ReflectionProperty::setValue` sets a static property.",
  description: "Both the form with one argument and the form with a class name for the object are covered.",
  example: {
    before: "(new ReflectionProperty(Cache::class, 'items'))->setValue([]);",
    after: "(new ReflectionProperty(Cache::class, 'items'))->setValue(null, []);",
  },
  holdsBack: [
    "the receiver may be of another class",
    "a subclass in the project overrides the method",
    "the argument that null would replace does work of its own",
  ],
  fixes: { deprecated: "8.3", advice: "To set a static property, pass null as the first argument of setValue()." },
  methods: {
    setvalue(call, file) {
      const [first, second] = positionalArguments(call) ?? [];
      if (call.kind !== "methodCall" || !first || (second && file.typeOf(first).mayBe("object", "null"))) return;
      const method = file.methodOf(call);
      if (method && method.declaredIn.name !== "ReflectionProperty") return;
      if (!method && !isReflector(file, call.object)) {
        const isLikely = file.isInstance(tracedReceiverOf(file, call).type, "ReflectionProperty");
        return isLikely ? file.skip(call, "the receiver may be of another class") : undefined;
      }
      if (!file.receiverOf(call).isExact && isOverriddenInProject("ReflectionProperty", "setValue", file))
        return file.skip(call, "a subclass overrides setValue");
      const { start } = call.args[0]!;
      if (!second) return file.insertAt(start, startsLine(file.tree.source, start) ? "null,\n" : "null, ");
      if (!file.isPure(first)) return file.skip(call, "the first argument does work of its own");
      file.replace(first, php`null`);
    },
  },
});
