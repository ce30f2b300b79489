import { literalString, type Call, type Expression, type TransformFile, type Visitor } from "phplift/transform";

/** The builtins that take a callback, by its position. */
const TAKERS = [
  `array_map call_user_func call_user_func_array ob_start register_shutdown_function set_error_handler
  set_exception_handler spl_autoload_register`,
  "array_filter array_reduce array_walk array_walk_recursive preg_replace_callback uasort uksort usort",
];

type Check = (callback: Expression, className: string, methodName: string, file: TransformFile) => void;

/** The `calls` that hand `check` each callback which spells out a class and a method. */
export function visitStaticCallbacks(check: Check): Record<string, Visitor<Call>> {
  const visitorAt =
    (position: number): Visitor<Call> =>
    ({ args }, file) => {
      const callback = args[position]?.value;
      const [className, name] = callback ? partsOf(callback, file) : [];
      if (className && name) check(callback!, className, name, file);
    };
  return Object.fromEntries(
    TAKERS.flatMap((names, position) => names.split(/\s+/).map((name) => [name, visitorAt(position)])),
  );
}

function partsOf(callback: Expression, file: TransformFile): (string | undefined)[] {
  if (callback.kind === "string") return file.classNamedBy(callback)!.split("::");
  const [owner, name] = callback.kind === "array" ? callback.items : [];
  return owner && name ? [file.classNamedBy(owner.value), literalString(name.value)] : [];
}
