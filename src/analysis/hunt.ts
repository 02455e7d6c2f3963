import { DEFINITIONS } from "../claims/index.ts";
import { InputError } from "../common/errors.ts";
import type { MarketClass } from "../engine/counterexamples/generate.ts";
import type { HuntTally } from "../engine/counterexamples/hunt.ts";
import { isSimpler } from "../engine/counterexamples/simplifications.ts";
import { type Executor, runAll } from "../engine/tasks/executor.ts";
import { seedFor } from "../numerics/random.ts";
import type { Claim } from "../play/mechanism.ts";

export interface HuntPlan {
  claim: Claim;
  family: MarketClass;
  seed: string;
  /** The most markets to generate. */
  markets: number;
}

const SHARD = 25;
const SHARDS_A_WAVE = 8;
/** Shrinking can get stuck, so several counterexamples are shrunk and the simplest is kept. */
const FINDS = 8;

export async function hunt(
  { claim, family, seed, markets }: HuntPlan,
  executor: Executor,
): Promise<HuntTally> {
  const total: HuntTally = { generated: 0, checked: 0 };
  const own = seedFor(seed, "hunt");
  let finds = 0;
  for (let start = 0; start < markets && finds < FINDS; start += SHARD * SHARDS_A_WAVE) {
    const inputs = Array.from({ length: SHARDS_A_WAVE }, (_, shard) => start + shard * SHARD)
      .filter((from) => from < markets)
      .map((from) => ({ claim, family, seed: own, from, to: Math.min(markets, from + SHARD) }));
    for (const { generated, checked, refusal, found } of await runAll(executor, "hunt", inputs)) {
      total.generated += generated;
      total.checked += checked;
      total.refusal ??= refusal;
      if (found) finds++;
      if (found && (!total.found || isSimpler(found.market, total.found.market))) total.found = found;
    }
  }
  if (total.checked === 0) {
    const reason =
      total.refusal ??
      (DEFINITIONS[claim].needs === "ratio"
        ? "The mechanism declares no ratio for them."
        : "They are too large.");
    throw new InputError(`None of the ${total.generated} markets generated could be checked. ${reason}`);
  }
  return total;
}
