import type { ValuationSpec } from "../market/spec.ts";
import type { Bench } from "./bench.ts";
import { edgeWorld } from "./edges.ts";
import { enumeratedWorld, sampledWorld, type World } from "./worlds.ts";

/** Where a stage's profiles come from. `everyCoin` integrates the coins, in place of tossing them. */
export type Source = { kind: "exact" } | { kind: "sampled" | "edges"; seed: number; everyCoin: boolean };

export interface Span {
  from: number;
  to: number;
}

export interface Shard extends Span {
  source: Source;
}

export function* worldsOf(bench: Bench, { source, from, to }: Shard): Generator<World> {
  for (let position = from; position < to; position++) {
    if (source.kind === "exact") yield enumeratedWorld(bench.market, position);
    else if (source.kind === "edges") yield edgeWorld(bench.setup, source.seed, position, source.everyCoin);
    else yield sampledWorld(bench.market, source.seed, position, source.everyCoin);
  }
}

export function plainTypes(types: readonly ValuationSpec[]): ValuationSpec[] {
  return types.map(({ kind, bundles, numbers }) => ({ kind, bundles, numbers }));
}
