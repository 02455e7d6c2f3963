import { enumeratedWorld, sampledWorld, type World } from "../../play/worlds.ts";
import { edgeWorld } from "./edge-cases.ts";
import type { Simulator } from "./simulator.ts";

/** Where a stage's profiles come from. `everyCoin` integrates the coins, in place of tossing them. */
export type Source =
  | { kind: "exact" }
  /** A `pilot` tries the exact method's work on drawn profiles, so it has that method's limits. */
  | { kind: "sampled" | "edges"; seed: number; everyCoin: boolean; pilot?: boolean };

export interface Span {
  from: number;
  to: number;
}

export interface Shard extends Span {
  source: Source;
}

/** Past this many outcomes of the coins, a sampled run gives up integrating them, and an edge case is skipped. */
const MOST_LEAVES = { sampled: 4096, edges: 128 };

/** Returns how many were visited to the end. */
export function forEachWorld(
  simulator: Simulator,
  { source, from, to }: Shard,
  visit: (world: World) => void,
): number {
  const { limits, market, prepared } = simulator;
  const { leaves } = limits;
  let visited = 0;
  if (source.kind !== "exact" && source.everyCoin && !source.pilot) limits.leaves = MOST_LEAVES[source.kind];
  try {
    for (let position = from; position < to; position++) {
      if (source.kind === "edges") {
        const world = edgeWorld(prepared, source.seed, position, source.everyCoin);
        if (!simulator.within(Infinity, () => [visit(world)])) continue;
      } else if (source.kind === "exact") visit(enumeratedWorld(market, position));
      else visit(sampledWorld(market, source.seed, position, source.everyCoin));
      visited++;
    }
  } finally {
    limits.leaves = leaves;
  }
  return visited;
}
