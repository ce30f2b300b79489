import { defineTransform, enclosingFunction, isThis, isWritable, php, positionalArguments } from "phplift/transform";
import { isDereferenced, isPassedByReference } from "../shared/evaluation.js";

export default defineTransform({
  id: "class-on-object",
  since: "8.0",
  summary: "Write `$object::class` for `get_class($object)`.",
  description: "In a method, `get_class($this)` becomes `static::class`. The result of a call keeps its `get_class`.",
  example: { before: "echo get_class($error);", after: "echo $error::class;" },
  holdsBack: ["the name is indexed, called or passed by reference"],
  calls: {
    get_class(call, file) {
      const [object] = positionalArguments(call) ?? [];
      if (!object || call.args.length > 1 || !isWritable(object) || isDereferenced(call)) return;
      if (isPassedByReference(call, file)) return file.skip(call, "the result is passed by reference");
      const isOwnClass = isThis(object) && enclosingFunction(call)?.kind === "method";
      file.replace(call, isOwnClass ? php`static::class` : php`${object}::class`);
    },
  },
});
