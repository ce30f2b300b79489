import { memberName, type MethodCall, type StaticCall, type Tree } from "../../syntax/index.js";
import { foldCase } from "../names.js";
import { scratchMap } from "../scratch.js";

type MethodCalls = Map<string, (MethodCall | StaticCall)[]>;

const known = scratchMap<Tree, MethodCalls>();

/** The file's calls to methods, by name in lower case. */
export function methodCallsByName(tree: Tree): MethodCalls {
  let groups = known.get(tree);
  if (groups) return groups;
  known.set(tree, (groups = new Map()));
  for (const calls of [tree.all("methodCall"), tree.all("staticCall")]) {
    for (const call of calls) {
      const name = foldCase(memberName(call) ?? "");
      const group = groups.get(name);
      if (group) group.push(call);
      else groups.set(name, [call]);
    }
  }
  return groups;
}

export function methodCallsNamed(tree: Tree, ...names: string[]): (MethodCall | StaticCall)[] {
  const groups = methodCallsByName(tree);
  let found: (MethodCall | StaticCall)[] = [];
  for (const name of names) if (groups.has(name)) found = found.concat(groups.get(name)!);
  return found;
}

/** The pattern meets each name once, in lower case. */
export function methodCallsMatching(tree: Tree, pattern: RegExp): (MethodCall | StaticCall)[] {
  let found: (MethodCall | StaticCall)[] = [];
  methodCallsByName(tree).forEach((calls, name) => {
    if (pattern.test(name)) found = found.concat(calls);
  });
  return found;
}
