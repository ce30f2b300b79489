import {
  defineTransform,
  join,
  php,
  positionalArguments,
  type Call,
  type Piece,
  type TransformFile,
} from "phplift/transform";

export default defineTransform({
  id: "replaced-calls",
  since: "8.0",
  runsFrom: "5.4",
  summary: "Rewrite calls that PHP 8.0 refuses or complains of, where another call or a constant does the same.",
  description: `
    \`get_magic_quotes_gpc()\` and \`get_magic_quotes_runtime()\` become \`false\`, \`restore_include_path()\` uses
    \`ini_restore\`, \`hebrevc\` is \`hebrev\` inside \`nl2br\`, \`mktime()\` and \`gmmktime()\` with no argument are \`time()\`,
    \`mb_strrpos\` gets an offset before its encoding, and \`spl_autoload_register\` is no longer asked not to throw.`,
  example: { before: "$now = mktime(); restore_include_path();", after: "$now = time(); ini_restore('include_path');" },
  calls: {
    get_magic_quotes_gpc: (call, file) => file.replace(call, "false"),
    get_magic_quotes_runtime: (call, file) => file.replace(call, "false"),
    restore_include_path: (call, file) =>
      file.replace(call, builtinCall("ini_restore", ["'include_path'"], call, file)),
    hebrevc: (call, file) =>
      file.replace(call, builtinCall("nl2br", [builtinCall("hebrev", call.args, call, file)], call, file)),
    mktime: useTime,
    gmmktime: useTime,
    mb_strrpos(call, file) {
      const [, , third, fourth] = positionalArguments(call) ?? [];
      const text = third && !fourth ? file.typeOf(third).value : undefined;
      if (typeof text === "string" && /^[a-z]/i.test(text)) file.insertAt(call.args[2]!.start, "0, ");
    },
    spl_autoload_register(call, file) {
      const [, throws, prepends] = positionalArguments(call) ?? [];
      if (file.target < "8.0" || throws?.kind !== "boolean" || throws.value) return;
      if (prepends) file.replace(throws, "true");
      else file.remove(call.args[1]!);
    },
  },
});

function builtinCall(name: string, args: readonly Piece[], place: Call, file: TransformFile): Piece {
  return php`${file.spellBuiltin(name, place)!}(${join(args, ", ")})`;
}

function useTime(call: Call, file: TransformFile): void {
  if (call.args.length === 0) file.replaceText(call.callee, file.spellBuiltin("time", call)!);
}
