// One run, written out for a reader.

import { namesIn, sameHolding } from "../../market/holding.ts";
import { endowmentOf } from "../../market/market.ts";
import { writeValuation } from "../../market/notation.ts";
import type { MarketSpec } from "../../market/spec.ts";
import type { ValuationSpec } from "../../market/valuation.ts";
import type { Game } from "../../play/game.ts";
import type { Step } from "../../play/transcript.ts";
import type { World } from "../../play/worlds.ts";
import type { Play } from "../../results/witness.ts";

const MOST_STEPS = 120;
const MOST_AGENTS = 40;

/** Runs the game once. In a long run, the steps of the `featured` agents are the ones sure to be kept. */
export function showRun(game: Game, world: World, featured: readonly number[]): Play {
  const { ledger, market } = game;
  const steps = game.transcribe(world.coins, world);
  const involved = market.agents.filter((agent) => {
    const { index } = agent;
    const unmoved = ledger.payments[index] === 0 && sameHolding(ledger.holding(index), endowmentOf(agent));
    return featured.includes(index) || !unmoved;
  });
  const outcome = involved
    .filter(({ index }, position) => position < MOST_AGENTS || featured.includes(index))
    .map(({ id, index }) => ({
      agent: id,
      holds: namesIn(ledger.holding(index), market.itemNames),
      pays: ledger.payments[index],
      utility: game.utility(index),
    }));
  const ids = featured.map((agent) => market.agents[agent].id);
  return {
    steps: steps.length > MOST_STEPS ? abridged(steps, ids) : steps,
    outcome,
    ...(outcome.length < involved.length && { othersInvolved: involved.length - outcome.length }),
    surplus: ledger.surplus(),
  };
}

function abridged(steps: readonly Step[], ids: readonly string[]): Step[] {
  const concerns = (step: Step) => ids.some((id) => step.agent === id || step.text.includes(` from ${id} `));
  const kept = (ids.length > 0 ? steps.filter(concerns) : steps).slice(0, MOST_STEPS);
  return [...kept, { kind: "omitted", text: `${steps.length - kept.length} other steps` }];
}

export function firstDifference(first: readonly Step[], second: readonly Step[]): number | undefined {
  const at = first.findIndex((step, i) => JSON.stringify(step) !== JSON.stringify(second[i]));
  return at >= 0 ? at : second.length > first.length ? first.length : undefined;
}

export function writeTypes(market: MarketSpec, types: readonly ValuationSpec[]): Record<string, unknown> {
  return Object.fromEntries(
    market.agents.map(({ id }, agent) => [id, writeValuation(types[agent], market.items)]),
  );
}
