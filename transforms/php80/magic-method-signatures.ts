import { defineTransform, foldCase, Type, type Method, type TransformFile } from "phplift/transform";
import { byEachName } from "../shared/findings.js";

interface Contract {
  /** The type that each leading parameter must accept. */
  takes?: ("string" | "array")[];
  /** The widest return type. */
  returns?: string;
}

const CONTRACTS = byEachName<Contract>({
  "__call __callstatic": { takes: ["string", "array"] },
  "__clone __wakeup": { returns: "void" },
  __debuginfo: { returns: "array|null" },
  __get: { takes: ["string"] },
  __isset: { takes: ["string"], returns: "bool" },
  "__serialize __sleep": { returns: "array" },
  "__set __unset": { takes: ["string"], returns: "void" },
  __set_state: { takes: ["array"], returns: "object" },
  __tostring: { returns: "string" },
  __unserialize: { takes: ["array"], returns: "void" },
});

export default defineTransform({
  id: "magic-method-signatures",
  since: "8.0",
  summary: "Report a magic method whose declared types or `static` modifier PHP now refuses.",
  example: { before: "class Bag { public function __isset(int $name): string {} }" },
  visit: {
    method(method, file) {
      const { name } = method.name;
      const contract = name.startsWith("__") ? CONTRACTS.get(foldCase(name)) : undefined;
      const fault = contract && faultIn(method, contract, file);
      if (fault) file.report(method.name, `${name}() has a signature that PHP refuses; ${fault}.`, { removed: "8.0" });
    },
  },
});

function faultIn(method: Method, { takes = [], returns }: Contract, file: TransformFile): string | undefined {
  const mustBeStatic = /^__(callstatic|set_state)$/i.test(method.name.name);
  if (mustBeStatic !== method.modifiers.some(({ name }) => name === "static")) {
    return mustBeStatic ? "make it static" : "drop `static`";
  }
  for (const [position, kind] of takes.entries()) {
    const { type, variable } = method.parameters[position] ?? {};
    if (type && !Type.declared(file.typeText(type)).mayBe(kind)) return `let $${variable!.name} accept ${kind}`;
  }
  if (!returns || !method.returnType) return undefined;
  const declared = Type.declared(file.typeText(method.returnType));
  return declared.isNever || declared.is(...Type.declared(returns).kinds)
    ? undefined
    : `declare the return type ${returns}`;
}
