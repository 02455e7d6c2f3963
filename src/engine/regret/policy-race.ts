// Makes policies out of what single types do best, and picks the one that gains most on other markets.
import { effortSpent } from "../../common/effort.ts";
import { mix, randomStream } from "../../numerics/random.ts";
import { average } from "../../numerics/statistics/moments.ts";
import type { CoinMethod } from "../../play/coins.ts";
import type { Claim } from "../../play/mechanism.ts";
import { stratifiedWorld } from "../../play/worlds.ts";
import type { Policy } from "../../results/evidence.ts";
import type { Schedule } from "../../search/schedule.ts";
import { type DeviatorGroup, drawCoalition } from "../simulation/deviators.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { Examined } from "./best-response-by-type.ts";
import { orLoss, policyGainsIn } from "./policy.ts";
import { race } from "./race.ts";

export interface RaceInput {
  claim: Claim;
  group: DeviatorGroup;
  seed: number;
  coins: CoinMethod;
  effort: number;
}

const SHARED_MOVES = 4;
const COSTED_WORLDS = 48;

export function policiesFrom(
  simulator: Simulator,
  { claim, group }: RaceInput,
  common: readonly Examined[],
  rare: readonly Examined[],
  schedule: Schedule | undefined,
): Policy[] {
  const examined = [...common, ...rare];
  const anchors = examined.map(({ type, move }) => ({ type, move }));
  if (!simulator.property(claim).deviators) return [{ anchors, proportional: false }];
  const asked = simulator.game.players[group.agents[0]].asked || -1;
  const named = simulator.prepared
    .namedDeviations(group.agents[0])
    .filter(({ queries }) => queries & asked)
    .map(({ strategy, label }) => ({ type: anchors[0].type, move: { strategy, label } }));
  // One rule that suits every type is learnt once, and so with less noise than one for each.
  const shared = examined
    .filter(({ move }) => move && !("strategy" in move))
    .sort((a, b) => average(b.gains) - average(a.gains))
    .slice(0, SHARED_MOVES)
    .map(({ type, move }) => [{ type, move }]);
  // What suits a type at a tie or at the end of a range may suit none of its neighbours.
  const typical = anchors.slice(0, common.length);
  return [
    ...(schedule ? [{ schedule }] : []),
    ...[anchors, typical, ...shared].flatMap((some) =>
      [false, true].map((proportional) => ({ anchors: some, proportional })),
    ),
    ...named.map((anchor) => ({ anchors: [anchor], proportional: false })),
  ];
}

export function bestPolicy(
  simulator: Simulator,
  { claim, group, seed, coins, effort }: RaceInput,
  policies: Policy[],
) {
  const random = randomStream(mix(seed, 5));
  const gainsOn = (left: Policy[], from: number, to: number) => {
    const totals = left.map(() => 0);
    for (let position = from; position < to; position++) {
      const world = stratifiedWorld(simulator.market, mix(seed, 6), position, coins, "pick");
      const gains = policyGainsIn(simulator, claim, left, drawCoalition(group, random).agent, world);
      for (const [i, gain] of gains.entries()) totals[i] += orLoss(simulator, gain);
    }
    return totals;
  };
  const costOf = (policy: Policy) => {
    const start = effortSpent();
    gainsOn([policy], 0, COSTED_WORLDS);
    return (effortSpent() - start) / COSTED_WORLDS;
  };
  // The first may seldom move, and so cost far less than its rivals. The last always moves.
  const cost = Math.max(...[...new Set([policies[0], policies[policies.length - 1]])].map(costOf));
  const worlds = Math.min(2 ** 16, Math.max(256, Math.ceil(effort / cost / 2)));
  const policy = race(policies, worlds, gainsOn)?.winner ?? policies[0];
  return { policy, cost: costOf(policy) };
}
