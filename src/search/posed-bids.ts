// For a cheap mechanism, adopting a lie and setting up its problem cost more than its run. These lies need neither.
import type { Game, Profile } from "../play/game.ts";
import { Leeway } from "../play/leeway.ts";
import type { Deviation, Play } from "../play/strategy.ts";
import { checkDeadline, checkLimits, type Limits } from "./decision-problem.ts";

/** What a run brings her, and the other bids for which it stands. */
export class OutcomeOfBid {
  utility = Number.NaN;
  readonly leeway = new Leeway();
}

/** Scores the plays that only pose as another number. It holds the figures of the latest agent. */
export class PosedBids {
  private readonly game: Game;
  private readonly limits: Limits;
  private readonly last = new OutcomeOfBid();
  private truth = Number.NaN;
  /** By position among her plays, of which there are `count`. */
  private bids = new Float64Array(0);
  utilities = new Float64Array(0);
  count = 0;
  /** Whether no other play could change her bid. */
  complete = false;
  /** The most that any of them brings, or the truth. */
  highest = -Infinity;

  constructor(game: Game, limits: Limits) {
    this.game = game;
    this.limits = limits;
  }

  /**
   * On every coin. She must have no budget, and truthful play must have asked her for a bid and nothing else. A lie is
   * then sure to be told, since the runs are the same until she is asked.
   */
  score(profile: Profile, agent: number, plays: readonly Play[], truthful: OutcomeOfBid): this {
    const { game, last } = this;
    game.setTypes(profile);
    const player = game.players[agent];
    const count = plays.length;
    if (this.bids.length < count) {
      this.bids = new Float64Array(count);
      this.utilities = new Float64Array(count);
    }
    const { bids, utilities } = this;
    this.count = count;
    this.truth = player.truthfulBid();
    this.complete = game.posedBids(agent, plays, bids);
    checkDeadline(this.limits);
    const { utility, leeway } = truthful;
    let highest = utility;
    let moved = false;
    let skipped = 0;
    try {
      for (let at = 0; at < count; at++) {
        const bid = bids[at];
        if (leeway.allows(bid)) {
          utilities[at] = utility;
          skipped++;
        } else if (bid >= 0) {
          if (moved && last.leeway.allows(bid)) skipped++;
          else {
            moved = true;
            this.play(agent, plays[at].deviation, at);
          }
          utilities[at] = last.utility;
          if (last.utility > highest) highest = last.utility;
        }
      }
    } finally {
      if (moved) game.pose(agent, undefined, this.truth);
      game.skipRuns(skipped);
    }
    this.highest = highest;
    return this;
  }

  has(at: number): boolean {
    return this.bids[at] >= 0;
  }

  /** As in a `Score`. */
  departed(at: number): boolean {
    return this.has(at) && this.bids[at] !== this.truth && this.utilities[at] > -Infinity;
  }

  private play(agent: number, deviation: Deviation, at: number): void {
    const { game, limits, last } = this;
    const { branches, coinSource, ledger } = game;
    const player = game.players[agent];
    game.pose(agent, deviation, this.bids[at]);
    branches.restart();
    let leaves = 0;
    let worth = 0;
    let paid = 0;
    do {
      checkLimits(++leaves, limits);
      game.runPosed(agent, last.leeway);
      if (game.refused) {
        last.utility = -Infinity;
        return;
      }
      worth += coinSource.chance * ledger.closingWorth(player.agent, player.type);
      paid += coinSource.chance * game.paidBy(agent);
    } while (branches.advance());
    last.utility = worth - paid;
  }
}
