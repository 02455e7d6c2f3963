import { effortSpent } from "../../common/effort.ts";
import { Fault } from "../../common/errors.ts";
import type { Market } from "../../market/market.ts";
import type { Random } from "../../numerics/random.ts";
import { biddingBy } from "../../play/bid-function.ts";
import { TooManyBranches } from "../../play/branches.ts";
import { Game } from "../../play/game.ts";
import type { LargestAmounts } from "../../play/largest-amounts.ts";
import { type ByClaim, type Claim, postedAmounts } from "../../play/mechanism.ts";
import type { RarePath } from "../../play/rare-paths.ts";
import type { Deviation } from "../../play/strategy.ts";
import type { Move } from "../../results/evidence.ts";
import type { BidderClass } from "../../results/solution.ts";
import type { Limits } from "../../search/decision-problem.ts";
import { DEPTHS, type DepthName, type SearchSettings } from "../../search/depth.ts";
import { PosedBids } from "../../search/posed-bids.ts";
import { ScriptedPlay } from "../../search/script.ts";
import type { NamedDeviation, PreparedMechanism } from "./prepared-mechanism.ts";
import type { Property } from "./property.ts";

/** The games of one task. They are made afresh, so that no task depends on what its worker ran before. */
export class Simulator {
  readonly prepared: PreparedMechanism;
  readonly market: Market;
  readonly game: Game;
  readonly limits: Limits = { leaves: 2 ** 17, deadline: Infinity };
  readonly posedBids: PosedBids;
  readonly prices: number[];
  /** Shared by all its games. */
  readonly largest: LargestAmounts;
  /** For each claim, the largest breach that was met and not counted. */
  readonly forgiven: ByClaim<number> = {};
  readonly #joined = new Map<string, Game>();
  /** What tilted coins follow. Evidence that was found under them keeps a copy. */
  rarePaths: RarePath[] | undefined = undefined;
  /** What `baseline: solve` has found. */
  solution: readonly BidderClass[] = [];
  readonly #named: (readonly NamedDeviation[])[] = [];
  /** A test asks for the same one in every sample. */
  #lastNamed: { move: Move; agent: number; deviation: Deviation } | undefined = undefined;
  #discountsOverbids = true;

  constructor(prepared: PreparedMechanism) {
    this.prepared = prepared;
    this.market = prepared.market;
    this.largest = { plain: prepared.market.scale, tilted: prepared.market.scale };
    this.game = this.#gameFor(prepared);
    this.posedBids = new PosedBids(this.game, this.limits);
    this.prices = postedAmounts(prepared.posting);
  }

  gameJoinedBy(id: string, model: number): Game {
    const game = this.#joined.get(id) ?? this.#gameFor(this.prepared.joinedBy(id, model));
    game.hasFalseName = true;
    this.#joined.set(id, game);
    return game;
  }

  forgive(claim: Claim, breach: number): void {
    if (breach > 0 && breach > (this.forgiven[claim] ?? 0)) this.forgiven[claim] = breach;
  }

  get runs(): number {
    return [this.game, ...this.#joined.values()].reduce((sum, { runs }) => sum + runs, 0);
  }

  get refusals(): number {
    return [this.game, ...this.#joined.values()].reduce((sum, { refusals }) => sum + refusals, 0);
  }

  property(claim: Claim): Property {
    return this.prepared.code.claims[claim];
  }

  /** From now on agents play the scenario's baseline in place of the truth, if the claim is about it. */
  playUsually(claim: Claim): void {
    if (this.property(claim).needs === "baseline") this.playBaseline();
  }

  playBaseline(): void {
    const { players } = this.game;
    for (const player of players) player.setUsual(this.prepared.baseline(player.agent.index));
    for (const { agents, points } of this.solution) {
      const play = biddingBy(points);
      for (const agent of agents) players[agent].setUsual(play);
    }
    for (const { agent, usual } of players) this.game.adopt(agent.index, usual);
  }

  /** The result of some work, unless it meets too many branches or takes more than this effort. */
  within<Result>(effort: number, work: () => Result): Result | undefined {
    const { deadline } = this.limits;
    this.limits.deadline = Math.min(deadline, effortSpent() + effort);
    try {
      return work();
    } catch (error) {
      if (error instanceof TooManyBranches) return undefined;
      throw error;
    } finally {
      this.limits.deadline = deadline;
    }
  }

  /** Undefined when the scenario leaves the search out. */
  search(depth: DepthName, random: Random, finePoints = 0): SearchSettings | undefined {
    return this.prepared.code.search
      ? { depth: DEPTHS[depth], random, prices: this.prices, finePoints }
      : undefined;
  }

  /** Those that this task tries for her. */
  namedDeviations(agent: number): readonly NamedDeviation[] {
    return this.#named[agent] ?? this.prepared.namedDeviations(agent);
  }

  tryOnly(agent: number, wanted: (named: NamedDeviation) => boolean): void {
    this.#named[agent] = this.prepared.namedDeviations(agent).filter(wanted);
  }

  deviationFor(agent: number, move: Move): Deviation {
    if (!("strategy" in move)) return new ScriptedPlay(move);
    if (move === this.#lastNamed?.move && agent === this.#lastNamed.agent) return this.#lastNamed.deviation;
    const entry = this.prepared
      .namedDeviations(agent)
      .find(({ strategy, label }) => strategy === move.strategy && label === move.label);
    if (!entry) throw new Fault(`The strategy ${move.strategy} no longer has a deviation "${move.label}".`);
    this.#lastNamed = { move, agent, deviation: entry.deviation };
    return entry.deviation;
  }

  follow(paths: RarePath[] = []): void {
    this.rarePaths = paths.length > 0 ? paths : undefined;
    for (const game of [this.game, ...this.#joined.values()]) game.coinSource.follow(paths);
  }

  /** From now on deviations are measured and not searched for, so whatever they pay counts in full. */
  countOverbids(): void {
    this.#discountsOverbids = false;
    for (const game of [this.game, ...this.#joined.values()]) game.discountsOverbids = false;
  }

  #gameFor({ market, code, state, cost }: PreparedMechanism): Game {
    const game = new Game(market, code.mechanism, state, cost, this.largest);
    game.discountsOverbids = this.#discountsOverbids;
    game.coinSource.follow(this.rarePaths ?? []);
    return game;
  }
}
