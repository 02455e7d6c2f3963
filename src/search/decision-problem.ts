import { effortSpent } from "../common/effort.ts";
import { countOf } from "../common/wording.ts";
import { union } from "../market/bundle.ts";
import type { Valuation } from "../market/valuation.ts";
import { TooManyBranches } from "../play/branches.ts";
import type { Game } from "../play/game.ts";
import type { Player } from "../play/player.ts";
import type { Deviation } from "../play/strategy.ts";
import type { World } from "../play/worlds.ts";

export interface Limits {
  /** The most leaves of one world's tree. */
  leaves: number;
  /** The reading of the effort clock at which to give up. */
  deadline: number;
}

/** Plays every leaf of the current world's tree, and calls `visit` after each with the chance of its coins. */
export function walk(game: Game, coins: number, limits: Limits, visit: (chance: number) => void): void {
  let leaves = 0;
  game.branches.restart();
  do {
    checkLimits(++leaves, limits);
    game.run(coins);
    visit(game.coinSource.chance);
  } while (game.branches.advance());
}

function checkLimits(leaves: number, limits: Limits): void {
  if (leaves > limits.leaves) {
    throw new TooManyBranches(`one profile has more than ${countOf(limits.leaves, "outcome")} of the coins`);
  }
  if (effortSpent() > limits.deadline)
    throw new TooManyBranches("one profile alone has too many coins and answers");
}

/** The agent whose utility counts together with hers. An alias is herself: its items join hers. */
export interface Ally {
  agent: number;
  alias: boolean;
}

/** An agent who is to choose how to play, and the worlds that she may be in. */
export class DecisionProblem {
  readonly game: Game;
  readonly agent: number;
  readonly worlds: readonly World[];
  readonly limits: Limits;
  private readonly ally: Ally | undefined;
  /** Her type in every world. When absent, there is one profile and it holds hers. */
  private readonly ownType: Valuation | undefined;
  /** What the last `expect` put down to items, and not to money. It tells outcomes apart. */
  worth = 0;

  constructor(
    game: Game,
    agent: number,
    worlds: readonly World[],
    limits: Limits,
    type?: Valuation,
    ally?: Ally,
  ) {
    this.game = game;
    this.agent = agent;
    this.worlds = worlds;
    this.limits = limits;
    this.ally = ally;
    this.ownType = type;
  }

  get type(): Valuation {
    return this.ownType ?? this.worlds[0].profile[this.agent];
  }

  get player(): Player {
    return this.game.players[this.agent];
  }

  /** Her expected utility when she plays this way. This is the hot loop, so it does without `walk`. */
  expect(deviation: Deviation | undefined): number {
    const { game, worlds, limits } = this;
    const { branches, coinSource } = game;
    const usual = this.begin(deviation);
    let worth = 0;
    let paid = 0;
    let weight = 0;
    try {
      for (let i = 0; i < worlds.length; i++) {
        const world = worlds[i];
        game.setTypes(world.profile, this.agent, this.ownType);
        branches.restart();
        let leaves = 0;
        do {
          checkLimits(++leaves, limits);
          game.run(world.coins);
          worth += world.weight * coinSource.chance * this.worthNow();
          paid += world.weight * coinSource.chance * this.paidNow();
        } while (branches.advance());
        weight += world.weight;
      }
    } finally {
      game.adopt(this.agent, usual);
    }
    this.worth = worth / weight;
    return (worth - paid) / weight;
  }

  /** Calls `visit` after every run that she may meet, with its chance. */
  forEachRun(deviation: Deviation | undefined, visit: (chance: number) => void, limits = this.limits): void {
    const weight = this.worlds.reduce((total, world) => total + world.weight, 0);
    this.playing(deviation, () => {
      for (const world of this.worlds) {
        this.enter(world);
        walk(this.game, world.coins, limits, (chance) => visit((chance * world.weight) / weight));
      }
    });
  }

  playing<Result>(deviation: Deviation | undefined, work: () => Result): Result {
    const usual = this.begin(deviation);
    try {
      return work();
    } finally {
      this.game.adopt(this.agent, usual);
    }
  }

  enter(world: World): void {
    this.game.setTypes(world.profile, this.agent, this.ownType);
  }

  /** After a run: what she, with any ally, makes of the items held. */
  worthNow(): number {
    const { ledger, players } = this.game;
    const ally = this.ally;
    const { type } = players[this.agent];
    if (!ally) return ledger.worth(this.agent, type);
    if (ally.alias) return type.value(union(ledger.holdings(this.agent), ledger.holdings(ally.agent)));
    return ledger.worth(this.agent, type) + ledger.worth(ally.agent, players[ally.agent].type);
  }

  paidNow(): number {
    const { payments } = this.game.ledger;
    return payments[this.agent] + (this.ally ? payments[this.ally.agent] : 0);
  }

  private begin(deviation: Deviation | undefined): Deviation | undefined {
    const usual = this.player.deviation;
    this.enter(this.worlds[0]);
    this.game.adopt(this.agent, deviation);
    return usual;
  }
}
