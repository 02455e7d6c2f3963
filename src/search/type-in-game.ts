import { spend } from "../common/effort.ts";
import type { Holding } from "../market/holding.ts";
import { worthTo } from "../market/market.ts";
import type { Valuation } from "../market/valuation.ts";
import type { Player } from "../play/player.ts";
import { sameAnswer } from "../play/query.ts";
import type { GameNode, Question } from "./game-tree.ts";

/** The whole game as one type of one agent values it. */
export class TypeInGame {
  readonly agent: number;
  readonly type: Valuation;
  private readonly player: Player;
  readonly #truths = new Map<Question, number>();
  readonly #worths = new Map<Holding, number>();

  constructor(player: Player, type: Valuation) {
    this.agent = player.agent.index;
    this.type = type;
    this.player = player;
  }

  /** The position of her truthful answer. */
  truth(question: Question): number {
    let position = this.#truths.get(question);
    if (position === undefined) {
      const truth = this.player.truthfulAnswer(question.query, this.type);
      position = question.answers.findIndex((answer) => sameAnswer(answer, truth));
      this.#truths.set(question, position);
      spend(200 + 20 * position);
    }
    return position;
  }

  utility({ holds, pays }: NonNullable<GameNode["outcome"]>): number {
    const holding = holds[this.agent];
    const worth = this.#worths.get(holding) ?? worthTo(this.player.agent, this.type, holding);
    this.#worths.set(holding, worth);
    return worth - pays[this.agent];
  }

  /** No deviation may lead to an outcome past her budget. */
  canAfford({ pays }: NonNullable<GameNode["outcome"]>): boolean {
    return pays[this.agent] <= (this.player.agent.budget ?? Infinity) * (1 + 1e-11);
  }
}
