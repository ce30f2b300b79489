import { defineFact, defineTransform, isReflector, isSameName, type TransformFile } from "phplift/transform";
import { isOverriddenInProject } from "../shared/builtin-overrides.js";
import { dropIdleCall } from "../shared/idle-calls.js";

const ownSetAccessible = defineFact<true>({
  name: "ownSetAccessible",
  collect(file, emit) {
    if (file.tree.all("method").some(({ name }) => name.name.length === 13 && isSameName(name.name, "setAccessible")))
      emit("", true);
  },
});

export default defineTransform({
  id: "remove-set-accessible",
  since: "8.5",
  runsFrom: "8.1",
  summary: "Remove calls to Reflection's `setAccessible`, which has done nothing since PHP 8.1.",
  description: `
    The receiver is followed back through variables, arrays, private properties and private methods to a \`new\`, a
    declared type, or a method such as \`ReflectionClass::getProperties\`. An \`if\` that held only the call goes too.`,
  example: {
    before: `
      $property = (new ReflectionClass($order))->getProperty('total');
      $property->setAccessible(true);`,
    after: "$property = (new ReflectionClass($order))->getProperty('total');",
  },
  holdsBack: [
    "the receiver may be of another class",
    "a subclass in the project overrides the method",
    "the argument does work of its own",
  ],
  assumes: "A receiver of unknown class is a reflector, if no class in the project has a `setAccessible`.",
  fixes: { deprecated: "8.5", advice: "Reflection's setAccessible() does nothing; remove the call." },
  facts: [ownSetAccessible],
  methods: {
    setaccessible(call, file) {
      if (call.makesClosure || call.args.length !== 1) return;
      const method = file.methodOf(call);
      if (method && method.declaredIn.origin !== "builtin") return;
      if (call.kind === "staticCall") return method && dropIdleCall(call, "null", file);
      const receiver = file.receiverOf(call);
      if (!method && !isReflector(file, call.object)) {
        if (receiver.classes || file.project.facts(ownSetAccessible, "").length > 0) return;
        file.assume("a receiver of unknown class is a reflector");
      }
      if (!receiver.isExact && isOverridden(file)) return file.skip(call, "a subclass overrides setAccessible");
      dropIdleCall(call, "null", file);
    },
  },
});

function isOverridden(file: TransformFile): boolean {
  return ["ReflectionMethod", "ReflectionProperty"].some((name) => isOverriddenInProject(name, "setAccessible", file));
}
