import { effortSpent } from "../common/effort.ts";
import { keepShapeOf } from "../common/shapes.ts";
import { countOf } from "../common/wording.ts";
import type { Market } from "../market/market.ts";
import { isEven, toleranceAmong } from "../market/tolerance.ts";
import type { Valuation } from "../market/valuation.ts";
import { TooManyBranches } from "../play/branches.ts";
import type { Game, Profile } from "../play/game.ts";
import type { Player } from "../play/player.ts";
import type { Deviation } from "../play/strategy.ts";
import type { World } from "../play/worlds.ts";
import { LeafMemory } from "./leaf-memory.ts";
import type { OutcomeMenu } from "./outcome-menu.ts";
import type { Payoff } from "./payoff.ts";

export interface Limits {
  /** The most leaves of one world's tree. */
  leaves: number;
  /** The reading of the effort clock at which to give up. */
  deadline: number;
}

/** Plays every leaf of a world's tree, once its types are set, and calls `visit` after each with the chance of its coins. For `agent`, see `Game.run`. */
export function walk(
  game: Game,
  world: World,
  limits: Limits,
  visit: (chance: number) => void,
  agent = -1,
): void {
  let leaves = 0;
  game.branches.restart();
  do {
    checkLimits(++leaves, limits);
    game.run(world.coins, world, agent, game.branches.shared);
    visit(game.coinSource.chance);
  } while (game.branches.advance());
}

export function checkLimits(leaves: number, limits: Limits): void {
  if (leaves > limits.leaves) throw tooManyLeaves(limits);
  checkDeadline(limits);
}

function tooManyLeaves({ leaves }: Limits): TooManyBranches {
  return new TooManyBranches(`one profile has more than ${countOf(leaves, "outcome")} of the coins`);
}

export function checkDeadline({ deadline }: Limits): void {
  if (effortSpent() > deadline)
    throw new TooManyBranches("the coins, answers and runs of one profile are too much work");
}

function budgetOf({ agents, tolerance }: Market, payers: readonly number[]): number {
  return payers.length > 0
    ? payers.reduce((sum, payer) => sum + (agents[payer].budget ?? Infinity), tolerance)
    : Infinity;
}

/** What one way of playing brings her. */
export interface Score {
  utility: number;
  /** The part of it that comes from items, and not from money. It tells outcomes apart. */
  worth: number;
  /** Whether it is open to her, and has an untruthful answer. */
  departed: boolean;
}

export function noScore(): Score {
  return { utility: -Infinity, worth: 0, departed: false };
}

const LAST = noScore();
keepShapeOf({ utility: 0.5, worth: 0.5, departed: false } satisfies Score);

export interface Circumstances {
  /** Her type in every world. When absent, there is one profile and it holds hers. */
  type?: Valuation;
  payoff?: Payoff;
  /** Those who do not play as usual. */
  rivals?: readonly { agent: number; deviation: Deviation }[];
}

/** An agent who is to choose how to play, and the worlds that she may be in. */
export class DecisionProblem {
  readonly game: Game;
  readonly agent: number;
  readonly player: Player;
  readonly worlds: readonly World[];
  readonly limits: Limits;
  private readonly ownType: Valuation | undefined;
  readonly payoff: Payoff | undefined;
  private readonly rivals: Circumstances["rivals"];
  /** Utilities this close are equal. */
  readonly tolerance: number;
  /** The most that any play has brought, even by less than the tolerance. */
  highest = -Infinity;
  /** Whether any play that was open to her has had an untruthful answer. */
  departed = false;
  /** While this is set, it is told what each way of playing wins and pays. */
  menu: OutcomeMenu | undefined = undefined;
  private memory: LeafMemory | undefined = undefined;
  /** The one that `forEachRun` is in. */
  world: World | undefined = undefined;
  private nesting = 0;
  /** With room for rounding. */
  readonly budget: number;

  constructor(game: Game, agent: number, worlds: readonly World[], limits: Limits, given?: Circumstances) {
    this.game = game;
    this.agent = agent;
    this.player = game.players[agent];
    this.worlds = worlds;
    this.limits = limits;
    this.ownType = given?.type;
    this.payoff = given?.payoff;
    this.rivals = given?.rivals;
    const { market } = game;
    this.budget = this.payoff
      ? budgetOf(market, this.payoff.payers)
      : (market.agents[agent].budget ?? Infinity) + market.tolerance;
    this.tolerance = isEven(market) ? market.tolerance : this.unevenTolerance();
  }

  private unevenTolerance(): number {
    return this.meanOver((profile) => toleranceAmong(this.game.market, profile));
  }

  /** After a run: whether the play is closed to her, since it was refused or would take her past her budget. */
  isClosed(): boolean {
    const { game } = this;
    if (game.refused || this.budget === Infinity) return game.refused;
    return (
      this.paidNow() > this.budget &&
      this.holders.some((holder) => game.players[holder].deviation !== game.players[holder].usual)
    );
  }

  meanOver(measure: (profile: Profile) => number): number {
    const { agent, ownType } = this;
    let [sum, weights] = [0, 0];
    for (const { profile, weight } of this.worlds) {
      sum += weight * measure(ownType ? profile.with(agent, ownType) : profile);
      weights += weight;
    }
    return sum / weights;
  }

  /** For `Game.run`: the agent, if her own outcome is all that counts. */
  get only(): number {
    return this.payoff ? -1 : this.agent;
  }

  get holders(): readonly number[] {
    return this.payoff?.holders ?? [this.agent];
  }

  get type(): Valuation {
    return this.ownType ?? this.worlds[0].profile[this.agent];
  }

  /** Whether the worlds only stand in for the real ones, so that a deviation could fit their noise. */
  get sampled(): boolean {
    return this.worlds[0].stratum !== undefined;
  }

  /** Until `forget`, runs may be recalled. Every play must then read her history, and nobody else may change hers. */
  remember(): void {
    const { game } = this;
    if (!this.payoff && this.budget === Infinity && !game.batching && !game.countsRuns)
      this.memory = new LeafMemory(game, this.player);
  }

  forget(): void {
    this.memory = undefined;
  }

  /** Her expected utility, or -Infinity if the play is ever closed to her. */
  expect(deviation: Deviation | undefined): number {
    this.score(deviation, LAST);
    return LAST.utility;
  }

  score(deviation: Deviation | undefined, into: Score): void {
    const usual = this.begin(deviation);
    try {
      this.play(into);
    } finally {
      this.end(usual);
    }
  }

  /** The same for several, with no return to her usual play between them. */
  scoreEach(plays: readonly { deviation: Deviation }[], into: readonly (Score | undefined)[]): void {
    const usual = this.begin(undefined);
    try {
      for (let i = 0; i < plays.length; i++) {
        const score = into[i];
        if (!score) continue;
        this.enter(this.worlds[0]);
        this.game.adopt(this.agent, plays[i].deviation);
        this.play(score);
      }
    } finally {
      this.end(usual);
    }
  }

  /** This is the hot loop, so it does without `walk`. */
  private play(into: Score): void {
    const { game, worlds, limits, menu, memory, player } = this;
    const { branches, coinSource } = game;
    const { only } = this;
    player.departed = false;
    memory?.begin();
    let worth = 0;
    let paid = 0;
    let weight = 0;
    for (let i = 0; i < worlds.length; i++) {
      const world = worlds[i];
      let entered = i === 0;
      branches.restart();
      let leaves = 0;
      do {
        checkLimits(++leaves, limits);
        const known = memory?.recall(i);
        if (known) {
          menu?.note(known.chance, known.holding);
          worth += known.chance * known.worth;
          paid += known.chance * known.paid;
          continue;
        }
        if (!entered) game.setTypes(world.profile, this.agent, this.ownType);
        entered = true;
        game.run(world.coins, world, only, branches.shared);
        if (this.isClosed()) {
          menu?.close(Infinity, 1);
          into.utility = -Infinity;
          into.departed = player.departed = false;
          return;
        }
        const chance = world.weight * coinSource.chance;
        menu?.note(chance, game.ledger.holding(this.agent));
        const worthNow = this.worthNow();
        const paidNow = this.paidNow();
        memory?.keep(chance, worthNow, paidNow);
        worth += chance * worthNow;
        paid += chance * paidNow;
      } while (branches.advance());
      weight += world.weight;
    }
    menu?.close(paid, weight);
    const utility = (worth - paid) / weight;
    if (utility > this.highest) this.highest = utility;
    this.departed ||= player.departed;
    into.utility = utility;
    into.worth = worth / weight;
    into.departed = player.departed;
  }

  /** Calls `visit` after every run that she may meet, with its chance. For `only`, see `Game.run`. */
  forEachRun(
    deviation: Deviation | undefined,
    visit: (chance: number) => void,
    limits = this.limits,
    only = -1,
  ): void {
    const weight = this.worlds.reduce((total, world) => total + world.weight, 0);
    this.playing(deviation, () => {
      for (const world of this.worlds) {
        this.enter(world);
        walk(this.game, world, limits, (chance) => visit((chance * world.weight) / weight), only);
      }
    });
  }

  playing<Result>(deviation: Deviation | undefined, work: () => Result): Result {
    const usual = this.begin(deviation);
    try {
      return work();
    } finally {
      this.end(usual);
    }
  }

  enter(world: World): void {
    this.world = world;
    this.game.setTypes(world.profile, this.agent, this.ownType);
  }

  /** After a run: what she makes of the items held. */
  worthNow(): number {
    const { game, payoff, agent } = this;
    return payoff ? payoff.worth(game) : game.ledger.worth(agent, game.players[agent].type);
  }

  paidNow(): number {
    return this.payoff ? this.payoff.paid(this.game) : this.game.paidBy(this.agent);
  }

  private begin(deviation: Deviation | undefined): Deviation | undefined {
    const usual = this.player.deviation;
    this.enter(this.worlds[0]);
    this.game.adopt(this.agent, deviation);
    if (this.rivals && this.nesting++ === 0)
      for (const rival of this.rivals) this.game.adopt(rival.agent, rival.deviation);
    return usual;
  }

  private end(usual: Deviation | undefined): void {
    this.game.adopt(this.agent, usual);
    if (this.rivals && --this.nesting === 0)
      for (const { agent } of this.rivals) this.game.adopt(agent, undefined);
  }
}
