import type { Market } from "../../market/market.ts";
import { mix } from "../../numerics/random.ts";
import type { CoinMethod } from "../../play/coins.ts";
import {
  drawsOfEach,
  enumeratedWorld,
  sampledWorld,
  tossedWorld,
  type World,
  type worldInTurn,
} from "../../play/worlds.ts";
import { type DeviatorGroup, memberAt } from "./deviators.ts";
import { CROWD, edgeWorld } from "./edge-cases.ts";
import type { Simulator } from "./simulator.ts";

/** Where a stage's profiles come from, and how their coins are treated. */
export interface Source {
  kind: "exact" | "sampled" | "edges";
  seed: number;
  coins: CoinMethod;
  /** The pilot tries the exact method's work on drawn profiles, so it has that method's limits. */
  pilot?: boolean;
  /** For a sample in which few profiles recur: its markets. A shard is then of profiles, each weighted by its draws. */
  drawn?: Span;
}

export const EXACT: Source = { kind: "exact", seed: 0, coins: "every" };

export interface Span {
  from: number;
  to: number;
}

export interface Shard extends Span {
  source: Source;
}

/** Past this many outcomes of the coins, a sampled run gives up integrating them, and an edge case is skipped. */
const MOST_LEAVES = { sampled: 4096, edges: 128, crowded: 8 };

/** Each leaf takes time in proportion to the agents. */
function mostLeavesOfEdge({ agents }: Market): number {
  return Math.max(MOST_LEAVES.crowded, MOST_LEAVES.edges * Math.min(1, CROWD / agents.length));
}

/** Returns how many were visited to the end. */
export function forEachWorld(
  simulator: Simulator,
  { source, from, to, groups = [] }: Shard & { groups?: readonly DeviatorGroup[] },
  visit: (world: World, position: number) => void,
  draw: typeof worldInTurn = sampledWorld,
): number {
  const { limits, market, prepared } = simulator;
  const { leaves } = limits;
  let visited = 0;
  const { kind, seed, coins, drawn } = source;
  const draws = drawn && drawsOfEach(market, seed, drawn);
  if (kind !== "exact" && coins === "every" && !source.pilot)
    limits.leaves = kind === "edges" ? mostLeavesOfEdge(market) : MOST_LEAVES.sampled;
  try {
    for (let position = from; position < to; position++) {
      if (kind === "edges") {
        const world = edgeWorld(
          prepared,
          seed,
          position,
          coins,
          groups.map((group) => memberAt(group, position)),
        );
        if (!simulator.within(Infinity, () => [visit(world, position)])) continue;
      } else if (kind === "exact" || draws) {
        const { profile, weight } = enumeratedWorld(market, position);
        visit(tossedWorld(profile, draws ? draws[position] : weight, mix(seed, position), coins), position);
      } else visit(draw(market, seed, position, coins), position);
      visited++;
    }
  } finally {
    limits.leaves = leaves;
  }
  return visited;
}
