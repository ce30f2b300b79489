import {
  contains,
  defineTransform,
  isSameName,
  join,
  memberName,
  php,
  startsLine,
  verbatim,
  type Code,
  type Method,
  type StaticCall,
  type TransformFile,
} from "phplift/transform";
import { constructorUse, hasUse, isConstructor, namesakeOf, returnsValue } from "./php4-constructors/recognise.js";

export default defineTransform({
  id: "php4-constructors",
  since: "8.0",
  runsFrom: "5.6",
  summary: "Rename a constructor that is named for its class to `__construct`, and call it so from subclasses.",
  description: `
    A method of the old name stays and calls the new one, for \`$this->Vehicle()\`, for callables and for code outside
    the project. Without \`--from\`, the method counts as a constructor if \`new\` passes arguments that nothing else
    takes, if it has the class's capitalised name, or if the class uses \`var\`.`,
  example: {
    before: `
      class Vehicle {
          public function Vehicle($wheels) {
              $this->wheels = $wheels;
          }
      }`,
    after: `
      class Vehicle {
          public function __construct($wheels) {
              $this->wheels = $wheels;
          }

          public function Vehicle($wheels) {
              self::__construct($wheels);
          }
      }`,
  },
  holdsBack: [
    "the code may run on PHP 8 already, where the method is no constructor",
    "the method is abstract, reads its own name, or mixes references with `func_get_args`",
  ],
  fixes: {
    deprecated: "7.0",
    changed: "8.0",
    advice:
      "`new` no longer calls a method named for its class, so rename it to `__construct` if it is the constructor.",
  },
  facts: [constructorUse],
  visit: {
    class(owner, file) {
      const method = namesakeOf(owner, file);
      if (!method) return;
      const info = file.classInfoOf(owner);
      if (
        info.own("method", "__construct") ||
        file.project.memberOf(info.name, "method", "__construct")?.owner === info
      )
        return;
      const verdict = isConstructor(method, owner, file);
      if (verdict === false) return;
      if (!verdict) return file.skip(method, "without --from, it may be an ordinary method of PHP 8 code");
      if (!canMove(method, file)) return file.skip(method, "its body cannot move to another method");
      file.replaceText(method.name, "__construct");
      file.insertAfter(method, forwarder(method, file));
    },
    staticCall(call, file) {
      if (reachesConstructor(call, file)) file.replaceText(call.name, "__construct");
    },
  },
});

function canMove(method: Method, file: TransformFile): boolean {
  if (!method.body || method.byRef) return false;
  if (file.scopeOfFunction(method).readsArguments && method.parameters.some(({ byRef }) => byRef)) return false;
  return !contains(method, (node) => node.kind === "magicConstant" && /FUNCTION|METHOD/.test(node.name));
}

function forwarder(method: Method, file: TransformFile): Code {
  const names = method.parameters.map(({ variadic, variable }) => `${variadic ? "..." : ""}$${variable.name}`);
  const given = file.scopeOfFunction(method).readsArguments ? "...func_get_args()" : join(names, ", ");
  const head = verbatim(file.text({ start: method.start, end: method.parameterList.end }));
  const gap = startsLine(file.tree.source, method.body!.start) ? "\n" : " ";
  return php`${head}${gap}{\n    ${returnsValue(method) ? "return " : ""}self::__construct(${given});\n}`;
}

/** `parent::Vehicle()`, once `Vehicle` has its `__construct`; also `parent::SoapClient()`. */
function reachesConstructor(call: StaticCall, file: TransformFile): boolean {
  const name = memberName(call);
  if (!name || call.class.kind !== "name" || call.class.text.toLowerCase() === "static") return false;
  if (!isSameName(call.class.text, "parent") && !isSameName(call.class.text, name)) return false;
  const { project } = file;
  const called = project.findClass(file.resolveClass(call.class));
  if (called && project.builtins.method(name, name)?.removed) return isSameName(called.name, name);
  const constructor = called && !called.name.includes("\\") && project.memberOf(called.name, "method", "__construct");
  if (!constructor || !hasUse(constructor.owner.name, "forwards", file)) return false;
  const method = project.findMember(called, "method", name);
  // PHP 7 also took the name of a class for the old-style constructor that it inherits.
  if (method === "absent") return isSameName(name, called.name);
  return method !== "unknown" && method.owner === constructor.owner && isSameName(name, method.owner.name);
}
