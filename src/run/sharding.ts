import { hashKey } from "../analysis/index/segment.js";
import type { Planner } from "./planner.js";
import type { Plan } from "./results.js";

/**
 * The plan for one of several CI jobs. Files are dealt out by a hash of their path, except that the files of a change
 * across files all go to the job that has the first of them.
 */
export async function planShard(
  planner: Planner,
  targets: ReadonlyMap<string, number>,
  shard: { index: number; count: number },
): Promise<Plan> {
  const share = (leaderOf: (path: string) => string): Map<string, number> =>
    new Map([...targets].filter(([path]) => (hashKey(leaderOf(path)) >>> 8) % shard.count === shard.index - 1));
  const alone = await planner.plan(share((path) => path));
  if (!alone.files.some(({ hasUnmetOffer }) => hasUnmetOffer)) return alone;
  return planner.plan(share(leadersIn(await planner.plan(targets))));
}

function leadersIn({ files }: Plan): (path: string) => string {
  const parents = new Map<string, string>();
  const leaderOf = (path: string): string => (parents.has(path) ? leaderOf(parents.get(path)!) : path);
  const firstWithKey = new Map<string, string>();
  for (const { path, changes } of files) {
    for (const { jointKey } of changes) {
      if (jointKey === undefined) continue;
      if (!firstWithKey.has(jointKey)) firstWithKey.set(jointKey, path);
      const [first, second] = [leaderOf(firstWithKey.get(jointKey)!), leaderOf(path)].sort();
      if (first !== second) parents.set(second!, first!);
    }
  }
  return leaderOf;
}
