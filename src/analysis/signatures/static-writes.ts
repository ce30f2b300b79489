import { isInside, memberName } from "../../syntax/index.js";
import { isRead, localAccessOf } from "../access.js";
import { defineFact } from "../index/summarise.js";
import { literalString } from "../literals.js";
import { methodCallsNamed } from "../properties/calls.js";
import { rebindingsIn } from "../properties/rebinding.js";

/** The names of static properties that are written in spite of their visibility, as a test resets a singleton. */
export const forcedStaticWrites = defineFact<1>({
  name: "forcedStaticWrites",
  collect(file, emit) {
    for (const { args } of methodCallsNamed(file.tree, "setstaticpropertyvalue")) {
      const name = literalString(args[0]?.value);
      if (name) emit(name, 1);
    }
    const accesses = file.tree.all("staticProperty");
    const closures = accesses.length > 0 ? rebindingsIn(file).flatMap((rebinding) => rebinding.closures) : [];
    for (const access of closures.length > 0 ? accesses : []) {
      const name = memberName(access);
      if (name && !isRead(localAccessOf(access)) && closures.some((closure) => isInside(access, closure)))
        emit(name, 1);
    }
  },
});
