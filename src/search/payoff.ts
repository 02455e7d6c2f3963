// What a deviation is judged by, where that is more than one agent's own utility.
import { NOTHING, union } from "../market/bundle.ts";
import { combined, type Holding } from "../market/holding.ts";
import { worthTo } from "../market/market.ts";
import type { Game } from "../play/game.ts";

/** Read after a run. */
export interface Payoff {
  /** The agents whose items count. */
  holders: readonly number[];
  worth(game: Game): number;
  paid(game: Game): number;
  /** The agents whose budgets are pooled. */
  payers: readonly number[];
}

export function heldBy({ ledger }: Game, holders: readonly number[]): Holding {
  if (ledger.divided)
    return holders.reduce<Holding>((all, holder) => combined(all, ledger.holding(holder)), { items: [] });
  return { items: holders.reduce((all, holder) => union(all, ledger.holdings(holder)), NOTHING) };
}

/** Two agents, who can settle up afterwards. */
export function jointPayoff(first: number, second: number): Payoff {
  return {
    holders: [first, second],
    payers: [first, second],
    worth: ({ ledger, players }) =>
      ledger.worth(first, players[first].type) + ledger.worth(second, players[second].type),
    paid: (game) => game.paidBy(first) + game.paidBy(second),
  };
}

/** What is won and paid under the other name is hers. */
export function payoffUnderTwoNames(agent: number, other: number): Payoff {
  const { holders, paid } = jointPayoff(agent, other);
  return {
    holders,
    paid,
    payers: [agent],
    worth: (game) => worthTo(game.market.agents[agent], game.players[agent].type, heldBy(game, holders)),
  };
}

/** She values nothing, and what her own shill pays her is no gain. */
export function auctioneersPayoff(shill?: number): Payoff {
  return {
    holders: shill === undefined ? [] : [shill],
    payers: [],
    worth: () => 0,
    paid(game) {
      const { payments } = game.ledger;
      const takings = payments.reduce((sum, paid, agent) => (agent === shill ? sum : sum + paid), 0);
      return game.noted(-takings, shill !== undefined && game.players[shill].overbid);
    },
  };
}
