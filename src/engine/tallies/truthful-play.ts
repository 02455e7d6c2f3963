import { EVERY_COIN } from "../../play/coins.ts";
import { Leeway } from "../../play/leeway.ts";
import { QUERY_BITS } from "../../play/query.ts";
import type { World } from "../../play/worlds.ts";
import type { Coalition } from "../../results/evidence.ts";
import { type UsualOutcome, walk } from "../../search/decision-problem.ts";
import type { Simulator } from "../simulation/simulator.ts";

class TruthfulOutcome implements UsualOutcome {
  utility = Number.NaN;
  worth = Number.NaN;
  readonly leeway = new Leeway();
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

  among(worlds: readonly World[], teams: readonly Coalition[]): readonly TruthfulOutcome[] {
    const { outcomes } = this;
    const { game, limits } = this.simulator;
    for (let i = 0; i < teams.length; i++) {
      game.players[teams[i].agent].clearAsked();
      outcomes[i].utility = outcomes[i].worth = 0;
    }
    game.setTypes(worlds[0].profile);
    let runs = 0;
    for (const world of worlds) {
      walk(game, world, limits, (chance) => {
        runs++;
        for (let i = 0; i < teams.length; i++) {
          const { agent } = teams[i];
          const worth = game.ledger.worth(agent, game.players[agent].type);
          outcomes[i].utility += (chance * (worth - game.paidBy(agent))) / worlds.length;
          outcomes[i].worth += (chance * worth) / worlds.length;
        }
      });
    }
    const certain = runs === 1 && worlds[0].coins === EVERY_COIN;
    for (let i = 0; i < teams.length; i++) {
      const { agent } = teams[i];
      const outcome = outcomes[i];
      outcome.asked = game.players[agent].asked;
      if (certain && outcome.asked === QUERY_BITS.bid) game.findLeeway(agent, outcome.leeway);
      else outcome.leeway.close();
    }
    return outcomes;
  }
}
