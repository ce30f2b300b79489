import { argumentFor, defineTransform, literalInteger, type Argument, type TransformFile } from "phplift/transform";

export default defineTransform({
  id: "remove-ignored-arguments",
  since: "8.5",
  runsFrom: "8.0",
  summary: "Remove the arguments that `get_defined_functions`, `finfo_buffer` and `openssl_pkey_derive` ignore.",
  example: { before: "$functions = get_defined_functions(true);", after: "$functions = get_defined_functions();" },
  holdsBack: [
    "the argument does work of its own",
    "the length for `openssl_pkey_derive` is not 0, and may cut the key",
  ],
  fixes: { deprecated: "8.5", advice: "PHP is dropping this parameter; remove the argument." },
  calls: {
    get_defined_functions(call, file) {
      drop(argumentFor(call, 0, "exclude_disabled"), file);
    },
    finfo_buffer(call, file) {
      drop(argumentFor(call, 3, "context"), file);
    },
    openssl_pkey_derive(call, file) {
      const length = argumentFor(call, 2, "key_length");
      if (length && literalInteger(length.value) !== 0) return file.skip(length, "the length may cut the key short");
      drop(length, file);
    },
  },
  methods: {
    buffer(call, file) {
      const context = argumentFor(call, 2, "context");
      if (context && file.methodOf(call)?.declaredIn.name === "finfo") drop(context, file);
    },
  },
});

function drop(argument: Argument | null | undefined, file: TransformFile): void {
  if (!argument) return;
  if (!file.isPure(argument.value)) return file.skip(argument, "the argument does work of its own");
  file.remove(argument);
}
