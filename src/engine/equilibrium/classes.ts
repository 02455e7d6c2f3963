// Who can share a bid function.

import { InputError } from "../../common/errors.ts";
import { firstItems } from "../../market/bundle.ts";
import { legalAmount } from "../../market/reports.ts";
import { largestAmount } from "../../market/tolerance.ts";
import { randomStream, seedFor } from "../../numerics/random.ts";
import { type BidFunction, withLargest } from "../../play/bid-function.ts";
import { type CoinMethod, EVERY_COIN } from "../../play/coins.ts";
import { coinWorlds, sampledWorld, worldOf } from "../../play/worlds.ts";
import { finish, inStep } from "../../search/steps.ts";
import { noLines } from "../../search/trace.ts";
import { EACH_AGENT } from "../simulation/deviators.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { Tracer } from "./tracer.ts";
import { ValueLaw } from "./value-law.ts";

const MOST_CLASSES = 8;
const TRIALS = 24;
const BIDS = 12;
const TOSSES = 64;

/** Agents whom their priors and the mechanism treat alike. */
export interface ValueClass {
  agents: number[];
  shares: BidFunction;
  atoms: number[] | undefined;
}

export function bidderClasses(simulator: Simulator, { coins }: { coins: CoinMethod }): ValueClass[] {
  const { market, prepared } = simulator;
  if (market.correlated)
    throw new InputError(
      "`baseline: solve` needs independent types, and these agents share a draw or come from a log.",
      ["baseline"],
    );
  const classes = EACH_AGENT.groups(prepared.spec, "identical").flatMap(({ agents }) =>
    areTreatedAlike(simulator, agents, coins) ? [agents] : agents.map((agent) => [agent]),
  );
  if (classes.length > MOST_CLASSES)
    throw new InputError(
      `\`baseline: solve\` takes up to ${MOST_CLASSES} kinds of agent, and the priors or the mechanism tell ${classes.length} apart.`,
      ["baseline"],
    );
  return classes.map((agents) => {
    const { shares, atoms } = ValueLaw.of(market.agents[agents[0]]);
    return { agents, shares, atoms };
  });
}

/** Whether two who swap their bids swap their outcomes. Bids are drawn apart, so that a rule for ties is no difference. */
function areTreatedAlike(simulator: Simulator, [first, ...others]: number[], coins: CoinMethod): boolean {
  const { market } = simulator;
  const random = randomStream(seedFor("alike"));
  const { high } = ValueLaw.of(market.agents[first]);
  const amounts = firstItems(BIDS).map((at) => (high * (at + random())) / (BIDS - 2));
  const own = new Tracer(simulator, first, amounts);
  const trials = Math.max(TRIALS, Math.min(others.length, 8 * TRIALS));
  return firstItems(others.length > 0 ? trials : 0).every((trial) => {
    const other = others[others.length - 1 - (trial % others.length)];
    const { profile } = sampledWorld(market, 1, trial);
    const bid = high * random();
    const linesOf = (tracer: Tracer, rival: number) => {
      const bids = profile.with(rival, withLargest(ValueLaw.of(market.agents[rival]).unit, bid));
      const worlds =
        coins === "every" ? [worldOf(bids, 1, EVERY_COIN)] : coinWorlds(bids, trial, TOSSES, "plain");
      const total = noLines(BIDS);
      finish(inStep(worlds.map((world) => tracer.add(total, world, 1 / worlds.length))));
      return total;
    };
    const [hers, theirs] = [linesOf(own, other), linesOf(new Tracer(simulator, other, amounts), first)];
    const slack = coins === "every" ? 1e-5 : 4 / TOSSES;
    const tied = (amount: number) =>
      [bid, ...profile.map((type) => largestAmount([type]))].some(
        (said) => legalAmount(market.reports, said) === legalAmount(market.reports, amount),
      );
    return amounts.every(
      (amount, at) =>
        tied(amount) ||
        Math.abs(hers.slopes[at] - theirs.slopes[at]) +
          Math.abs(hers.intercepts[at] - theirs.intercepts[at]) / market.scale <=
          slack,
    );
  });
}
