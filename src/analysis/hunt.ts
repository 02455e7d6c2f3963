import { InputError } from "../common/errors.ts";
import { countOf } from "../common/wording.ts";
import type { MarketClass } from "../engine/counterexamples/generate.ts";
import type { HuntTally } from "../engine/counterexamples/hunt.ts";
import type { Skip } from "../engine/counterexamples/inspect.ts";
import { isSimpler } from "../engine/counterexamples/simplifications.ts";
import { type Executor, runAll, runOne } from "../engine/tasks/executor.ts";
import { seedFor } from "../numerics/random.ts";
import type { Claim } from "../play/mechanism.ts";

export interface HuntPlan {
  claim: Claim;
  family: MarketClass;
  seed: string;
  /** The most markets to generate. */
  markets: number;
}

/** The markets of one task. */
export const SHARD = 25;
const SHARDS_A_WAVE = 8;
/** Shrinking can get stuck, so several counterexamples are shrunk and the simplest is kept. */
const FINDS = 8;

/** `skipped` says in sentences why the other markets were not checked. */
export type HuntResult = Omit<HuntTally, "skipped"> & { skipped: string };

export async function hunt(
  { claim, family, seed, markets }: HuntPlan,
  executor: Executor,
): Promise<HuntResult> {
  const total: Omit<HuntTally, "skipped"> = { generated: 0, checked: 0, sampled: 0, searched: 0 };
  const reasons = new Map<string, { count: number; first: Skip }>();
  const own = seedFor(seed, "hunt");
  let finds = 0;
  for (let start = 0; start < markets && finds < FINDS; start += SHARD * SHARDS_A_WAVE) {
    const inputs = Array.from({ length: SHARDS_A_WAVE }, (_, shard) => start + shard * SHARD)
      .filter((from) => from < markets)
      .map((from) => ({ claim, family, seed: own, from, to: Math.min(markets, from + SHARD) }));
    for (const { generated, checked, sampled, searched, skipped, found } of await runAll(
      executor,
      "hunt",
      inputs,
    )) {
      total.generated += generated;
      total.checked += checked;
      total.sampled += sampled;
      total.searched += searched;
      for (const skip of skipped) {
        const key = "reason" in skip ? skip.reason : "";
        const { count = 0, first = skip } = reasons.get(key) ?? {};
        reasons.set(key, { count: count + 1, first });
      }
      if (found) finds++;
      if (found && (!total.found || isSimpler(found.market, total.found.market))) total.found = found;
    }
  }
  const evidence = total.found?.witness.evidence;
  if (
    total.found &&
    evidence?.sample &&
    !(await runOne(executor, "scanFind", { market: total.found.market, evidence }))
  )
    throw new InputError(
      `A deviation looked profitable, but the mechanism also makes rare large payments, which a hunt's samples cannot weigh. ${claim} is neither refuted nor supported: check one market at length with \`deviations run\`.`,
      [],
    );
  const skipped = [...reasons.values()]
    .sort((a, b) => b.count - a.count)
    .map(({ count, first }) =>
      "reason" in first
        ? `${countOf(count, "market")} could not be checked: ${first.reason}.`
        : `The mechanism refused ${countOf(count, "market")}, the first thus: ${first.refusal}`,
    )
    .join(" ");
  if (total.checked === 0)
    throw new InputError(`None of the ${total.generated} markets generated could be checked. ${skipped}`);
  // Finding nothing in a few of the markets asked for is no pass.
  if (!total.found && total.checked < total.generated / 2) {
    const few = `Only ${total.checked} of the ${total.generated} markets generated could be checked, and none of those breaks ${claim}.`;
    throw new InputError(`${few} ${skipped}`);
  }
  return { ...total, skipped };
}
