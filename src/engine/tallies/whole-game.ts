// Claims against any play of her rivals, decided in the whole game for one own type after another.
import { effortSpent } from "../../common/effort.ts";
import { firstItems } from "../../market/bundle.ts";
import type { Valuation } from "../../market/valuation.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import { type Moments, noMoments, record } from "../../numerics/statistics/moments.ts";
import type { Claim } from "../../play/mechanism.ts";
import { checkDeadline } from "../../search/decision-problem.ts";
import { type GameTree, gameTree } from "../../search/game-tree.ts";
import { TypeInGame } from "../../search/type-in-game.ts";
import { breachOf } from "../regret/breach-in-game.ts";
import type { Candidate } from "../regret/candidate.ts";
import { oddNumbers } from "../simulation/edge-cases.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** The worst breach for each type or market that was tried. */
export interface DominanceTally {
  regret: Moments;
  worst?: Candidate;
}

export interface WholeGame {
  /** By agent, in the order asked for. `types` is absent where all of hers were tried. */
  tallies: (DominanceTally & { types?: number })[];
  outcomes: number;
  /** No breach can pass this. */
  ceiling: number;
}

export interface WholeGameInput {
  claim: Claim;
  agents: number[];
  seed: number;
  effort: number;
}

const TYPES = { listed: 4096, fewest: 128, most: 4096, edges: 32 };
const MOST_LEAVES = 2 ** 21;

/** Undefined where the game or its search is too large. */
export function wholeGame(simulator: Simulator, input: WholeGameInput): WholeGame | undefined {
  const { game, limits, market } = simulator;
  const tree = simulator.within(input.effort / 4, () =>
    gameTree(game, { leaves: MOST_LEAVES, deadline: limits.deadline }),
  );
  if (!tree) return undefined;
  const outcomes = tree.nodes.flatMap(({ outcome }) => outcome ?? []);
  const paid = outcomes.reduce(
    (most, { pays }) => pays.reduce((own, amount) => Math.max(own, Math.abs(amount)), most),
    0,
  );
  return simulator.within(input.effort, () => ({
    tallies: input.agents.map((agent) => examine(simulator, tree, input, agent)),
    outcomes: outcomes.length,
    ceiling: market.scale + 2 * paid,
  }));
}

function examine(simulator: Simulator, tree: GameTree, input: WholeGameInput, agent: number) {
  const { claim, seed, effort, agents } = input;
  const { prior } = simulator.market.agents[agent];
  const { allowance } = simulator.prepared;
  const tally: DominanceTally = { regret: noMoments() };
  const add = (type: Valuation, weight: number) => {
    checkDeadline(simulator.limits);
    const rounding = Math.max(
      allowance.roundingAt([type]),
      allowance.digitsLostTo(simulator.market.reports?.max ?? 0),
    );
    const { gain = 0, evidence } =
      breachOf(simulator, tree, claim, new TypeInGame(simulator.game.players[agent], type)) ?? {};
    if (weight > 0) record(tally.regret, gain > rounding ? gain : 0, weight);
    if (gain <= allowance.given + rounding)
      simulator.forgive(claim, gain > allowance.noise(rounding) ? gain : 0);
    else if (evidence && gain > (tally.worst?.gain ?? 0) + rounding)
      tally.worst = { gain, evidence: evidence() };
  };
  if (prior.size <= TYPES.listed) {
    for (const { type, chance } of prior.types()) add(type, chance);
    return tally;
  }
  const random = randomStream(mix(seed, agent));
  const deadline = effortSpent() + effort / 8 / agents.length;
  let types = 0;
  for (; types < TYPES.fewest || (types < TYPES.most && effortSpent() < deadline); types++)
    add(prior.draw(random), 1);
  const prices = tree.nodes
    .slice(0, TYPES.most)
    .flatMap(({ outcome }) => (outcome ? Math.abs(outcome.pays[agent]) : []));
  for (const at of firstItems(Math.min(TYPES.most, Math.max(TYPES.edges, prior.components.length))))
    add(prior.typeOf(at % prior.components.length, oddNumbers(1, [...new Set(prices)], random)), 0);
  return { ...tally, types };
}
