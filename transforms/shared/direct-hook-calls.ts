import { defineFact, memberName } from "phplift/transform";

const ENGINE_HOOKS = /^__(debuginfo|sleep|wakeup)$/i;

/** By lower-case name, the magic methods for dumping and serializing that code calls itself. */
export const directHookCalls = defineFact<true>({
  name: "directHookCalls",
  collect({ tree }, emit) {
    for (const calls of [tree.all("methodCall"), tree.all("staticCall")]) {
      for (const call of calls) {
        const name = memberName(call);
        if (name?.[0] === "_" && ENGINE_HOOKS.test(name)) emit(name.toLowerCase(), true);
      }
    }
  },
});
