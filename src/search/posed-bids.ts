// For a cheap mechanism, adopting a lie and setting up its problem cost more than its run. These lies need neither.
import type { Game, Profile } from "../play/game.ts";
import { Leeway } from "../play/leeway.ts";
import type { Deviation, Play } from "../play/strategy.ts";
import {
  checkDeadline,
  checkLimits,
  type DecisionProblem,
  type Limits,
  type Score,
} from "./decision-problem.ts";
import type { OutcomeMenu } from "./outcome-menu.ts";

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
  /** Of the last run: her bid, and the worth of what she won. */
  private bid = Number.NaN;
  private worth = Number.NaN;
  private readonly bidding: Deviation;
  /** False for good once a run of `open` or `probe` has asked her for more than one bid. */
  askedOnce = true;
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
    const posed = this;
    this.bidding = {
      get label() {
        return `bidding ${posed.bid}`;
      },
    };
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
            this.bid = bid;
            this.play(agent, plays[at].deviation, undefined);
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

  /** Begins a search of her bids, on the terms of `score`, with a run of her truthful one. Returns that bid. */
  open(problem: DecisionProblem): number {
    this.game.setTypes(problem.worlds[0].profile);
    this.truth = problem.player.truthfulBid();
    this.bid = this.truth;
    this.play(problem.agent, this.bidding, problem.menu);
    return this.truth;
  }

  /** As `problem.score` would for this legal bid, so long as she is `askedOnce`. */
  probe(problem: DecisionProblem, bid: number, into: Score): void {
    if (!this.askedOnce) return;
    const { game, last } = this;
    const { agent, menu } = problem;
    if (last.leeway.allows(bid)) {
      game.skipRuns(1);
      menu?.repeat();
    } else {
      this.bid = bid;
      this.play(agent, this.bidding, menu);
    }
    const { utility } = last;
    into.utility = utility;
    into.departed = utility > -Infinity && bid !== this.truth;
    if (this.askedOnce && utility > -Infinity) menu?.label(bid);
    if (utility === -Infinity) return;
    into.worth = this.worth;
    if (utility > problem.highest) problem.highest = utility;
    problem.departed ||= into.departed;
  }

  close(agent: number): void {
    this.game.pose(agent, undefined, this.truth);
  }

  private play(agent: number, deviation: Deviation, menu: OutcomeMenu | undefined): void {
    const { game, limits, last } = this;
    const { branches, coinSource, ledger } = game;
    const player = game.players[agent];
    game.pose(agent, deviation, this.bid);
    branches.restart();
    let leaves = 0;
    let worth = 0;
    let paid = 0;
    do {
      checkLimits(++leaves, limits);
      game.runPosed(agent, last.leeway);
      if (deviation === this.bidding && !game.askedOnce(agent)) this.askedOnce = false;
      if (game.refused) {
        menu?.close(Infinity, 1);
        last.utility = -Infinity;
        return;
      }
      if (menu) {
        ledger.catchUp(agent);
        menu.note(coinSource.chance, ledger.holding(agent));
      }
      worth += coinSource.chance * ledger.closingWorth(player.agent, player.type);
      paid += coinSource.chance * game.paidBy(agent);
    } while (branches.advance());
    menu?.close(paid, 1);
    this.worth = worth;
    last.utility = worth - paid;
  }
}
