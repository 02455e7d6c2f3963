import type { World } from "../../play/worlds.ts";
import type { Coalition } from "../../results/evidence.ts";
import { walk } from "../../search/decision-problem.ts";
import type { Simulator } from "../simulation/simulator.ts";

/** One pass of truthful play serves every agent who is to deviate alone. It holds the figures of the latest market. */
export class TruthfulPlay {
  private readonly simulator: Simulator;
  /** By team. */
  readonly utilities: Float64Array;
  readonly asked: Int32Array;

  constructor(simulator: Simulator, teams: number) {
    this.simulator = simulator;
    this.utilities = new Float64Array(teams);
    this.asked = new Int32Array(teams);
  }

  among(worlds: readonly World[], teams: readonly Coalition[]): this {
    const { utilities, asked } = this;
    const { game, limits } = this.simulator;
    for (let i = 0; i < teams.length; i++) {
      game.players[teams[i].agent].clearAsked();
      utilities[i] = 0;
    }
    game.setTypes(worlds[0].profile);
    for (const world of worlds) {
      walk(game, world, limits, (chance) => {
        for (let i = 0; i < teams.length; i++)
          utilities[i] += (chance * game.utility(teams[i].agent)) / worlds.length;
      });
    }
    for (let i = 0; i < teams.length; i++) asked[i] = game.players[teams[i].agent].asked;
    return this;
  }
}
