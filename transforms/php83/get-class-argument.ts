import {
  defineTransform,
  enclosingClass,
  enclosingFunction,
  php,
  type Call,
  type TransformFile,
} from "phplift/transform";

const NO_CLASS = "there is no class around it";

export default defineTransform({
  id: "get-class-argument",
  since: "8.3",
  runsFrom: "5.5",
  summary: "Write `self::class` and `parent::class` for `get_class()` and `get_parent_class()` with no argument.",
  description: `
    They name the class that holds the code, not the object's. In a trait, a closure or a class with no parent there may
    be no \`parent\`, so the function stays and is given \`self::class\`.`,
  example: {
    before: "class Job { function name() { return get_class(); } }",
    after: "class Job { function name() { return self::class; } }",
  },
  holdsBack: ["the call is outside any class, where it depends on who includes or binds the code"],
  fixes: { deprecated: "8.3", advice: "The call needs an argument; pass the object, or write self::class." },
  calls: {
    get_class(call, file) {
      if (call.args.length > 0) return;
      if (!enclosingClass(call)) return file.skip(call, NO_CLASS);
      replaceByName(call, "self", file);
    },
    get_parent_class(call, file) {
      if (call.args.length > 0) return;
      const owner = enclosingClass(call);
      if (!owner) return file.skip(call, NO_CLASS);
      if (owner.extends && enclosingFunction(call)?.kind === "method") replaceByName(call, "parent", file);
      else file.addArgument(call, php`self::class`);
    },
  },
});

/** Before `::`, PHP 7 needs the parentheses, and a plain `self::m()` would pass on the class that `static` means. */
function replaceByName(call: Call, word: string, file: TransformFile): void {
  const isBeforeColons = call.parent !== null && "class" in call.parent && call.parent.class === call && !call.parens;
  if (isBeforeColons) file.replaceRange(call, php`(${word}::class)`);
  else file.replace(call, php`${word}::class`);
}
