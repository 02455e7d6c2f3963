// The solver's work on a worker: what each of some bids wins and pays on average, and how rivals' bids move that.

import { effortSpent, spend } from "../../common/effort.ts";
import type { Agent } from "../../market/market.ts";
import { mix, stratifiedStream, stratumAt } from "../../numerics/random.ts";
import { bidAt, withLargest } from "../../play/bid-function.ts";
import type { CoinMethod } from "../../play/coins.ts";
import { tossedWorld } from "../../play/worlds.ts";
import type { BidderClass } from "../../results/solution.ts";
import { finish, inStep, type Steps } from "../../search/steps.ts";
import { addLines, type Lines, noLines } from "../../search/trace.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { addAgainstOneRival } from "./one-rival.ts";
import { RivalShares } from "./rival-shares.ts";
import { Tracer } from "./tracer.ts";
import { ValueLaw } from "./value-law.ts";

export interface Bidders extends BidderClass {
  /** The bids that they choose among, ascending. */
  bids: number[];
  /** Whether they have had a reason to leave the truth. */
  moves: boolean;
}

export interface ResponseInput {
  classes: Bidders[];
  /** The position of the class that responds. */
  own: number;
  markets: number;
  /** Markets for each cell between two bids of a rival. With none, there are no effects. */
  marketsACell: number;
  /** From 0 to 1. It moves the markets, so that the noise of one round is not that of the next. */
  offset: number;
  coins: CoinMethod;
}

/** For her bids from the position `from` on. */
export interface Stretch {
  from: number;
  slopes: number[];
  intercepts: number[];
}

export interface ClassResponse {
  lines: Stretch;
  /** By class and by its bid: what is added to her lines for each further share of them who bid under that. */
  effects: Stretch[][];
  /** The effort of tracing one market. */
  cost: number;
}

const IN_STEP = 512;

export function responses(
  simulator: Simulator,
  { classes, own, markets, marketsACell, offset, coins }: ResponseInput,
): ClassResponse {
  const { market } = simulator;
  const {
    agents: [agent],
    bids,
  } = classes[own];
  const tracer = new Tracer(simulator, agent, bids);
  const curves = market.agents.map(
    ({ index }) => classes.find(({ agents }) => agents.includes(index))?.points ?? [],
  );
  const bidding = (rival: Agent, bid: number) => withLargest(ValueLaw.of(rival).unit, bid);
  const onlyRival =
    coins === "every" && market.agents.length === 2 && market.agents[1 - agent].strategic !== false;

  /** With `fixed`, that rival makes that bid. */
  function* average(count: number, fixed?: { rival: Agent; bid: number }): Steps<Lines> {
    const rivals = new RivalShares(market, [agent, fixed?.rival.index], count, offset);
    const total = noLines(bids.length);
    /** Into `alone` at full weight, or else into the total. */
    function add(position: number, alone?: Lines): Steps<void> {
      const { shares, weight } = rivals.at(position);
      const profile = market.agents.map((rival) => {
        const { index, strategic, prior } = rival;
        if (strategic === false)
          return prior.draw(stratifiedStream(mix(index, offset * 2 ** 32), stratumAt(position)));
        if (rival === fixed?.rival) return bidding(rival, fixed.bid);
        return bidding(rival, bidAt(curves[index], ValueLaw.of(rival).quantile(shares[index])));
      });
      spend(300 * profile.length);
      const world = tossedWorld(profile, 1, mix(1, offset * 2 ** 32), coins, stratumAt(position));
      return alone ? tracer.add(alone, world, 1) : tracer.add(total, world, weight);
    }
    function* all() {
      for (let position = 0; position < count; position++) yield add(position);
    }
    if (onlyRival && !fixed) yield* addAgainstOneRival(total, count, add, market);
    else yield* inStep(all(), IN_STEP);
    return total;
  }

  const start = effortSpent();
  const lines = stretchOf(finish(average(markets), 0));
  const cost = (effortSpent() - start) / markets;
  const effects = classes.map(({ agents, moves, bids: theirs }) => {
    const others = agents.filter((other) => other !== agent);
    if (!moves || others.length === 0 || marketsACell === 0) return [];
    const rival = market.agents[others[0]];
    const count = onlyRival ? 1 : marketsACell;
    const cells = finish(
      inStep(
        theirs.slice(1).map((high, at) => average(count, { rival, bid: (theirs[at] + high) / 2 })),
        Math.ceil(IN_STEP / count),
      ),
      0,
    );
    return theirs.map((_, at) => {
      const effect = noLines(bids.length);
      if (cells[at - 1] && cells[at]) {
        addLines(effect, cells[at - 1], others.length);
        addLines(effect, cells[at], -others.length);
      }
      return stretchOf(effect, 1e-12 * market.scale);
    });
  });
  return { lines, effects, cost };
}

/** With `dust`, the ends that are no larger are left out. */
function stretchOf({ slopes, intercepts }: Lines, dust = -1): Stretch {
  const matters = (_: number, at: number) => Math.abs(slopes[at]) > 1e-12 || Math.abs(intercepts[at]) > dust;
  const from = Math.max(0, slopes.findIndex(matters));
  const to = slopes.findLastIndex(matters) + 1;
  return { from, slopes: [...slopes.subarray(from, to)], intercepts: [...intercepts.subarray(from, to)] };
}
