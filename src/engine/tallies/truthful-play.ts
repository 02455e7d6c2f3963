import { EVERY_COIN } from "../../play/coins.ts";
import { QUERY_BITS } from "../../play/query.ts";
import type { World } from "../../play/worlds.ts";
import type { Coalition } from "../../results/evidence.ts";
import { walk } from "../../search/decision-problem.ts";
import { OutcomeOfBid } from "../../search/posed-bids.ts";
import type { Simulator } from "../simulation/simulator.ts";
import type { Watcher } from "../simulation/watcher.ts";

export class TruthfulOutcome extends OutcomeOfBid {
  /** Whether `PosedBids` may score her lies. */
  onlyBid = false;
  tossesNoCoin = false;
  /** As `QUERY_BITS`. */
  asked = 0;
}

/** One pass of truthful play serves every agent who is to deviate alone. It holds the figures of the latest market. */
export class TruthfulPlay {
  private readonly simulator: Simulator;
  /** By team. */
  private readonly outcomes: TruthfulOutcome[] = [];

  constructor(simulator: Simulator, teams: number) {
    this.simulator = simulator;
    while (this.outcomes.length < teams) this.outcomes.push(new TruthfulOutcome());
  }

  among(
    worlds: readonly World[],
    teams: readonly Coalition[],
    watcher?: Watcher,
  ): readonly TruthfulOutcome[] {
    const { outcomes } = this;
    const { game, limits } = this.simulator;
    for (let i = 0; i < teams.length; i++) {
      game.players[teams[i].agent].clearAsked();
      outcomes[i].utility = 0;
    }
    game.setTypes(worlds[0].profile);
    let runs = 0;
    for (const world of worlds) {
      walk(game, world, limits, (chance) => {
        runs++;
        watcher?.afterRun(chance);
        for (let i = 0; i < teams.length; i++) {
          const { agent } = teams[i];
          const worth = game.ledger.worth(agent, game.players[agent].type);
          outcomes[i].utility += (chance * (worth - game.paidBy(agent))) / worlds.length;
        }
      });
    }
    const integrated = worlds[0].coins === EVERY_COIN && !game.batching;
    for (let i = 0; i < teams.length; i++) {
      const { agent } = teams[i];
      const outcome = outcomes[i];
      outcome.asked = game.players[agent].asked;
      outcome.onlyBid =
        integrated && outcome.asked === QUERY_BITS.bid && game.market.agents[agent].budget === undefined;
      outcome.tossesNoCoin = runs === 1;
      if (outcome.onlyBid && outcome.tossesNoCoin) game.findLeeway(agent, outcome.leeway);
      else outcome.leeway.close();
    }
    return outcomes;
  }
}
