import type { Layer } from "../analysis/index/summary-store.js";
import { compareText } from "../project/paths.js";
import { jointProposals, singleProposals, type Proposal } from "./offers.js";
import type { Target } from "./open-file.js";
import type { Pool } from "./pool.js";
import type { Batch, Step, Verdict } from "./protocol.js";
import type { FileResult } from "./results.js";

/** Says whether a change is to be made. */
export type Reviewer = (proposal: Proposal) => Promise<boolean>;

export interface Rounds {
  files: FileResult[];
  failures: Step["failures"];
  /** The stamps of the installed packages' files that the result rests on. */
  touched: [path: string, stamp: string][];
}

/**
 * Runs rounds until nothing changes. In a round each file sees the index as the last round left it, so the result
 * does not depend on which shard has which file.
 */
export async function runRounds(
  pool: Pool,
  layers: Layer[],
  targets: Target[][],
  runningOrder: string[],
  review?: Reviewer,
): Promise<Rounds> {
  await pool.all("begin", (shard) => [layers, targets[shard]!, review !== undefined]);
  const failures: Step["failures"] = [];
  let steps: Step[] = [];
  const isBusyAfter = async (work: Promise<Step[]>): Promise<boolean> => {
    steps = await work;
    failures.push(...steps.flatMap((step) => step.failures));
    return steps.some(({ isBusy }) => isBusy);
  };
  for (;;) {
    if (await isBusyAfter(pool.all("advance", () => [steps]))) continue;
    const offers = (await pool.all("offers", () => [])).flat();
    const singles = singleProposals(offers);
    const verdicts = await verdictsOn(singles.length > 0 ? singles : jointProposals(offers, runningOrder), review);
    if (verdicts.length > 0) await isBusyAfter(pool.all("settle", () => [verdicts]));
    else if (!(await isBusyAfter(pool.all("reprint", () => [])))) break;
  }
  const shares: Batch[] = [];
  do shares.push(...(await pool.all("finish", () => [])));
  while (!shares.slice(-pool.size).every(({ isLast }) => isLast));
  return {
    files: shares.flatMap(({ files }) => files).sort((a, b) => compareText(a.path, b.path)),
    failures: [...failures, ...shares.flatMap((share) => share.failures)],
    touched: shares.flatMap(({ touched }) => touched),
  };
}

async function verdictsOn(proposals: readonly Proposal[], review: Reviewer | undefined): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const proposal of proposals) {
    const isAccepted = review ? await review(proposal) : true;
    for (const { path, index } of proposal) verdicts.push({ path, index, isAccepted });
  }
  return verdicts;
}
